"""The help beside an algorithm's dialog, made from its declarations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape

from sitesupply.logistics.tables.schema import Table
from sitesupply.processing_algorithms.support.dialog_order import is_result
from sitesupply.processing_algorithms.support.parameters import Declaration, Output, TableInput
from sitesupply.ui.translation import tr, translation_note

MOST_OPTIONAL_COLUMNS = 20
"""A table with more is another algorithm's result, which nobody types."""


def help_html(summary: str, declarations: Sequence[Declaration]) -> str:
    inputs = [each for each in declarations if not is_result(each) and not each.advanced]
    parts = [f"<p>{escape(paragraph)}</p>" for paragraph in tr(summary).split("\n\n")]
    parts += [f"<h3>{tr('Inputs')}</h3>", *map(_entry, inputs)]
    parts.append(f"<p>{tr('Rest the pointer on an advanced parameter to read its help.')}</p>")
    parts.append(f"<h3>{tr('Results')}</h3>")
    parts += [_entry(each) for each in declarations if is_result(each)]
    if note := translation_note():
        parts.append(f"<p><i>{escape(note)}</i></p>")
    return "".join(parts)


def names_in_dialog(message: str, declarations: Iterable[Declaration]) -> list[str]:
    """A line for each parameter that a message names as scripts do, with its label."""
    named = set(re.findall(r"\b[A-Z][A-Z0-9_]+\b", message))
    plain = tr("{name} is '{label}' in the dialog.")
    advanced = tr("{name} is '{label}' under the dialog's advanced parameters.")
    return [
        (advanced if each.advanced else plain).format(name=each.name, label=tr(each.label))
        for each in declarations
        if each.name in named and _is_asked(each)
        if each.advanced or tr(each.label).upper() != each.name
    ]


def _is_asked(declared: Declaration) -> bool:
    return isinstance(declared, Output) or not is_result(declared)


def _entry(declared: Declaration) -> str:
    columns = _columns(declared.table) if isinstance(declared, TableInput) else ""
    return f"<p><b>{escape(tr(declared.label))}</b>: {escape(tr(declared.help))}{columns}</p>"


def _columns(table: Table) -> str:
    typed = table.but(format_version=None).stored_columns
    optional = [column.name for column in typed if not column.required]
    if len(optional) > MOST_OPTIONAL_COLUMNS:
        return ""
    required = [column.name for column in typed if column.required]
    lists = ((tr("Columns"), required), (tr("Optional") if required else tr("Columns"), optional))
    return "".join(f"<br><i>{title}:</i> {', '.join(names)}" for title, names in lists if names)
