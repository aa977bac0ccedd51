"""The help beside an algorithm's dialog, made from its declarations."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from sitesupply.logistics.tables.schema import Table
from sitesupply.processing_algorithms.support.parameters import (
    Declaration,
    Output,
    TableInput,
    ValueOutput,
)
from sitesupply.ui.translation import tr


def help_html(summary: str, declarations: Sequence[Declaration]) -> str:
    results = [each for each in declarations if isinstance(each, Output | ValueOutput)]
    inputs = [each for each in declarations if each not in results and not each.advanced]
    parts = [f"<p>{escape(paragraph)}</p>" for paragraph in tr(summary).split("\n\n")]
    for heading, group in ((tr("Inputs"), inputs), (tr("Results"), results)):
        parts.append(f"<h3>{heading}</h3>")
        for each in group:
            columns = _columns(each.table) if isinstance(each, TableInput) else ""
            parts.append(
                f"<p><b>{escape(tr(each.label))}</b>: {escape(tr(each.help))}{columns}</p>"
            )
    return "".join(parts)


def _columns(table: Table) -> str:
    lists = (
        (tr("Columns"), [column.name for column in table.stored_columns if column.required]),
        (tr("Optional"), [column.name for column in table.stored_columns if not column.required]),
    )
    return "".join(f"<br><i>{title}:</i> {', '.join(names)}" for title, names in lists if names)
