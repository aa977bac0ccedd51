"""The checks that look at more than one cell."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.cells import cell_text
from sitesupply.logistics.tables.headers import HeaderCell
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.numbers import may_be_same_currency, parse_number, split_currency
from sitesupply.logistics.tables.schema import Kind, Table
from sitesupply.logistics.wording import listing


def check_order(frame: pd.DataFrame, table: Table, problems: Problems, progress: Progress) -> None:
    for first, second in table.ordered:
        relation = "before" if table[first].kind is Kind.DATE else "below"
        for row in paced(frame[frame[second] < frame[first]].itertuples(), progress):
            low, high = (cell_text(getattr(row, name)) for name in (second, first))
            problems.at(
                row, second, f"{low} is {relation} the {first}, {high}. Correct one of them."
            )


def check_unique(frame: pd.DataFrame, table: Table, problems: Problems, progress: Progress) -> None:
    for file, number, where, cells in _repeats(frame, table, table.unique, progress):
        same = ", ".join(
            f"{name} '{cell_text(cell)}'"
            for name, cell in zip(table.unique, cells, strict=True)
            if name != "geometry" and not pd.isna(cell)
        )
        problems.add(file, f"it is a duplicate of {where} ({same}). Keep one of them.", number)


def note_repeats(frame: pd.DataFrame, table: Table, problems: Problems, progress: Progress) -> None:
    """Identical rows stop no run, but are listed with the faults of one that stops anyway."""
    if not table.warn_of_repeats:
        return
    repeats = list(_repeats(frame, table, table.names, progress))
    if repeats and not problems.found:
        places = listing(f"{file}, row {number} (as {where})" for file, number, where, _ in repeats)
        progress.warning(f"These rows are duplicates, and each of them counts: {places}.")
        return
    for file, number, where, _ in repeats:
        problems.add(file, f"it is a duplicate of {where}. Delete it, unless both count.", number)


def _repeats(
    frame: pd.DataFrame, table: Table, names: Sequence[str], progress: Progress
) -> Iterator[tuple[str, int, str, list[Any]]]:
    """The file and number of each row that repeats another, where that one is, and the cells."""
    if not names:
        return
    # A row that lacks a required cell has been reported already.
    required = [name for name in names if name != "geometry" and table[name].required]
    rows = frame.dropna(subset=required)[[*names, "source_file", "source_row"]]
    first_seen: dict[tuple[str, ...], tuple[str, int]] = {}
    key_of = lru_cache(maxsize=4096)(name_key)
    # Only rows that share all their numbers with another can repeat it.
    if numbers := list(rows[list(names)].select_dtypes("number")):
        rows = rows[rows.duplicated(numbers, keep=False)]
    for *cells, file, number in paced(rows.itertuples(index=False, name=None), progress):
        key = tuple(key_of(cell) if isinstance(cell, str) else str(cell) for cell in cells)
        if key in first_seen:
            first_file, first_number = first_seen[key]
            where = f"row {first_number}" + ("" if first_file == file else f" of {first_file}")
            yield file, number, where, cells
        else:
            first_seen[key] = (file, number)


def check_format_version(file: str, table: Table, versions: Iterable[int | None]) -> None:
    latest = max((version for version in versions if version is not None), default=0)
    if table.format_version is not None and latest > table.format_version:
        raise InputError(
            f"{file}: a later SiteSupply wrote this table (format {latest}; this one reads up to "
            f"{table.format_version}). Update the plugin."
        )


class Currencies:
    """Amounts are added as they stand, so two currencies in one table would give a wrong sum."""

    def __init__(self) -> None:
        self._first_use: dict[str, tuple[str, int | None, str]] = {}

    def note(self, file: str, header: HeaderCell, cells: Iterable[tuple[Any, int]]) -> None:
        """`cells` are those of a column of numbers, each with the number of its row."""
        if currency := split_currency(header.note)[0]:
            self._first_use.setdefault(currency, (file, None, header.text))
        for cell, number in cells:
            if (
                isinstance(cell, str)
                and cell.strip("0123456789.,-")
                and (typed := parse_number(cell))
            ):
                self._first_use.setdefault(typed.currency, (file, number, header.text))
        self._first_use.pop("", None)

    def check(self, problems: Problems) -> None:
        names = list(self._first_use)
        for count, currency in enumerate(names):
            if others := [x for x in names[:count] if not may_be_same_currency(x, currency)]:
                file, number, column = self._first_use[currency]
                text = f"this is in {currency}, and others in {others[0]}. Use one currency."
                problems.add(file, text, number, column)
