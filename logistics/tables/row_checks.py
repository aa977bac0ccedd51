"""The checks that look at more than one cell."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.tables.cells import cell_text
from sitesupply.logistics.tables.headers import HeaderCell
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.numbers import parse_number, split_currency
from sitesupply.logistics.tables.schema import Column, Kind, Table


def check_order(frame: pd.DataFrame, table: Table, problems: Problems) -> None:
    for first, second in table.ordered:
        relation = "before" if table[first].kind is Kind.DATE else "below"
        for _, row in frame[frame[second] < frame[first]].iterrows():
            problems.at(
                row,
                second,
                f"{cell_text(row[second])} is {relation} the {first}, {cell_text(row[first])}. "
                "Correct one of them.",
            )


def check_unique(frame: pd.DataFrame, table: Table, problems: Problems) -> None:
    if not table.unique:
        return
    required = [name for name in table.unique if name != "geometry" and table[name].required]
    # A row that lacks a required cell has been reported already.
    rows = frame.dropna(subset=required)[[*table.unique, "source_file", "source_row"]]
    first_seen: dict[tuple[str, ...], tuple[str, int]] = {}
    for *cells, file, number in rows.itertuples(index=False, name=None):
        key = tuple(name_key(cell) for cell in cells)
        if key not in first_seen:
            first_seen[key] = (file, number)
            continue
        first_file, first_number = first_seen[key]
        where = f"row {first_number}" + ("" if first_file == file else f" of {first_file}")
        same = ", ".join(
            f"{name} '{cell_text(cell)}'"
            for name, cell in zip(table.unique, cells, strict=True)
            if name != "geometry" and not pd.isna(cell)
        )
        problems.add(file, f"it is a duplicate of {where} ({same}). Keep one of them.", number)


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

    def note(
        self,
        file: str,
        column: Column,
        header: HeaderCell,
        cells: Sequence[Any],
        numbers: Sequence[int],
    ) -> None:
        if column.kind is not Kind.NUMBER:
            return
        if currency := split_currency(header.note)[0]:
            self._first_use.setdefault(currency, (file, None, header.text))
        for cell, number in zip(cells, numbers, strict=True):
            if isinstance(cell, str) and (typed := parse_number(cell)) and typed.currency:
                self._first_use.setdefault(typed.currency, (file, number, header.text))

    def check(self, problems: Problems) -> None:
        names = list(self._first_use)
        for currency in names[1:]:
            file, number, column = self._first_use[currency]
            text = f"this is in {currency}, and others in {names[0]}. Convert all to one currency."
            problems.add(file, text, number, column)
