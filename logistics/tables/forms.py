"""Tables that SiteSupply wrote for someone to fill in, who need not answer every row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.cells import says_nothing
from sitesupply.logistics.tables.headers import Header
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.raw import RawTable, is_blank
from sitesupply.logistics.tables.schema import FORMAT_VERSION, Table
from sitesupply.logistics.wording import listing

_Rows = list[list[Any]]


def as_answered(raw: RawTable, header: Header, table: Table, progress: Progress) -> RawTable:
    """A form with its unanswered rows emptied, and what was said once put in every row.

    Any other table, which has no format version, comes back as it is.
    """
    form, columns = table.form, {name: cell.position for name, cell in header.columns.items()}
    if form is None or FORMAT_VERSION.name not in columns or header.missing(table):
        return raw
    first, width = header.index + 1, max(columns.values()) + 1
    body = [[*row, *[None] * (width - len(row))] for row in raw.rows[first:]]
    name = columns[form.respondent]
    _repeat_if_single(body, [name])
    if "lon" in columns and "lat" in columns:
        by_name: dict[str, _Rows] = {}
        for row in body:
            by_name.setdefault(name_key(row[name]), []).append(row)
        for rows in by_name.values():
            _repeat_if_single(rows, [columns["lon"], columns["lat"]])

    answers = [columns[column] for column in form.answers if column in columns]
    unanswered = [i for i, row in enumerate(body) if all(says_nothing(row[a]) for a in answers)]
    if skipped := [i for i in unanswered if not _all_blank(body[i], range(width))]:
        numbers = listing(raw.first_row + first + index for index in skipped)
        if len(unanswered) == len(body):
            progress.warning(f"{raw.file}: no {form.answers[0]} is filled in, so it is not used.")
        else:
            progress.message(f"{raw.file}: row {numbers} has no {form.answers[0]}: not offered.")
    geometry = None if raw.geometry is None else list(raw.geometry)
    for index in unanswered:
        body[index] = []
        if geometry is not None:
            geometry[first + index] = None
    return replace(raw, rows=[*raw.rows[:first], *body], geometry=geometry)


def _repeat_if_single(rows: _Rows, positions: Sequence[int]) -> None:
    """With two different values, nobody can tell which an empty cell stands for."""
    stated = {
        tuple(name_key(row[position]) for position in positions): row
        for row in rows
        if not _all_blank(row, positions)
    }
    if len(stated) == 1:
        (source,) = stated.values()
        for row in rows:
            if _all_blank(row, positions) and not _all_blank(row, range(len(row))):
                for position in positions:
                    row[position] = source[position]


def _all_blank(row: Sequence[Any], positions: Sequence[int]) -> bool:
    return all(is_blank(row[position]) for position in positions)
