"""Finding the header row, and which of its cells is which column."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.numbers import split_currency
from sitesupply.logistics.tables.raw import RawTable, is_blank
from sitesupply.logistics.tables.schema import Column, Kind, Table
from sitesupply.logistics.tables.units import known_unit

ROWS_SEARCHED = 100
_COLUMNS_SEARCHED = 2000
_LETTER = re.compile(r"[^\W\d]")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)
_PER = re.compile(r"(.+?)(?:\s*/\s*|[\s_]+(?:per|pro|je|por)[\s_]+)(.+)", re.DOTALL | re.IGNORECASE)
_TRAILING = re.compile(
    r"(.+?)(?:,\s*|[\s_]+in[\s_]+|[\s_]+|(?=[%€$£]$))([^\s_]+)", re.DOTALL | re.I
)


class _Rank(IntEnum):
    """How strong a header's claim to a column is, the strongest first."""

    PICKED = 0
    NAME = 1
    LABEL = 2
    SHORT_LABEL = 3
    ALIAS = 4
    CUT_NAME = 5


_Claims = dict[str, tuple[_Rank, Column]]


@dataclass(frozen=True)
class HeaderCell:
    position: int
    text: str
    note: str = ""
    """What followed the name, which may be a unit: the "t" of "Capacity (t)"."""


@dataclass
class Header:
    index: int
    """Which of the raw table's rows it is."""
    columns: dict[str, HeaderCell] = field(default_factory=dict)
    rivals: list[tuple[HeaderCell, HeaderCell]] = field(default_factory=list)
    """Pairs that have an equal claim to one column."""
    unused: list[str] = field(default_factory=list)

    def missing(self, table: Table) -> list[Column]:
        return [c for c in table.columns if c.required and c.name not in self.columns]


def find_header(raw: RawTable, table: Table, picked: Mapping[str, str] | None = None) -> Header:
    """The first row that names the most columns. `picked` maps columns to the user's headers."""
    claims = _claims(table, picked or {})
    candidates, most = [], 0
    for index, row in enumerate(raw.rows[:ROWS_SEARCHED]):
        # Matching is slow, and a row with too few words cannot win.
        filled = [cell for cell in row if not is_blank(cell)]
        words = filled if picked or not most else list(filter(_LETTER.search, map(str, filled)))
        if len(words) >= max(most, 1):
            candidates.append(_match(index, row, claims))
            most = max(most, len(candidates[-1].columns))
    best = max(candidates, key=lambda header: len(header.columns), default=Header(0))
    # Primavera's spreadsheets have two header rows: its own names, then those that users see.
    below = [x for x in candidates if x.index == best.index + 1 and len(x.columns) > 2]
    return below[0] if below and below[0].columns.keys() == best.columns.keys() else best


def _claims(table: Table, picked: Mapping[str, str]) -> _Claims:
    free = [column for column in table.stored_columns if column.name not in picked]
    # A Shapefile keeps ten characters of a field's name.
    cut = [header_key(column.name[:10]) for column in free]
    spellings = [
        *((_Rank.PICKED, picked[c.name], c) for c in table.stored_columns if c.name in picked),
        *((_Rank.NAME, c.name, c) for c in free),
        *((_Rank.LABEL, c.label, c) for c in free),
        *((_Rank.SHORT_LABEL, c.label.split(" (")[0], c) for c in free),
        *((_Rank.ALIAS, alias, c) for c in free for alias in c.aliases),
        *((_Rank.CUT_NAME, k, c) for k, c in zip(cut, free, strict=True) if cut.count(k) == 1),
    ]
    claims: _Claims = {}
    for rank, spelling, column in spellings:
        claims.setdefault(header_key(spelling), (rank, column))
        claims.setdefault(_percent_key(spelling), (rank, column))
    return claims


def _match(index: int, row: Sequence[Any], claims: _Claims) -> Header:
    header = Header(index)
    contenders: dict[str, list[tuple[tuple[bool, int], HeaderCell]]] = {}
    for position, cell in enumerate(row[:_COLUMNS_SEARCHED]):
        if is_blank(cell):
            continue
        text = str(cell).strip()
        if claim := _claim(text[:200], claims):
            column, rank, note = claim
            contenders.setdefault(column, []).append((rank, HeaderCell(position, text, note)))
        else:
            header.unused.append(text)
    for column, cells in contenders.items():
        (best_rank, best), *others = sorted(cells, key=lambda ranked: ranked[0])
        header.columns[column] = best
        header.rivals += [(best, cell) for rank, cell in others if rank == best_rank]
        header.unused += [cell.text for rank, cell in others if rank != best_rank]
    return header


def _claim(text: str, claims: _Claims) -> tuple[str, tuple[bool, int], str] | None:
    """The column that a header names, the strength of its claim, and its note."""
    if "%" in text and (claim := claims.get(_percent_key(text))):
        return claim[1].name, (False, claim[0]), "%" if claim[1].unit else ""
    readings = list(_readings(text))
    for name, note, is_rate in readings:
        if not (claim := claims.get(header_key(name))):
            continue
        rank, column = claim
        if is_rate and "/" not in column.unit:
            continue  # "Quantity per day" is not the quantity
        if note and column.kind is Kind.TEXT and not _BRACKETED.fullmatch(text):
            continue  # "Supplier %" is not the supplier
        whole_note = readings[-1][1]
        if rank in (_Rank.PICKED, _Rank.ALIAS) or not header_key(whole_note):
            note = whole_note
        elif not note:
            # The units in our own names and labels, as in fee_per_km, are the column's already.
            note = split_currency(whole_note)[0]
        return column.name, (is_rate, rank), note
    return None


def _readings(text: str) -> Iterator[tuple[str, str, bool]]:
    """Ever shorter names, each with its note and whether "per ..." was cut off.

    "Price per t (EUR)" gives itself, then "Price per t" and "EUR", then "Price" and "EUR/t".
    """
    name, top, divisor = text, "", ""
    yield name, "", False
    if match := _BRACKETED.fullmatch(name):
        name, top = match.group(1), match.group(2).strip()
        yield name, top, False
    if (match := _TRAILING.fullmatch(name)) and not top and _is_money(match.group(2)):
        name, top = match.groups()
        yield name, top, False
    if match := _PER.fullmatch(name):
        name, divisor = match.group(1), "/" + match.group(2).replace("_", " ")
        yield name, top + divisor, True
    if (match := _TRAILING.fullmatch(name)) and not top and _reads_as_unit(match.group(2)):
        yield match.group(1), match.group(2) + divisor, bool(divisor)


def _percent_key(text: str) -> str:
    """A table may have both a "Margin" and a "Margin (%)"."""
    return header_key(text.replace("%", "percent"))


def _is_money(word: str) -> bool:
    currency, rest = split_currency(word)
    return bool(currency) and not rest


def _reads_as_unit(word: str) -> bool:
    # "Site no" and "Start day" end in words that are also units.
    if word.casefold().rstrip(".") in ("no", "nr", "min", "day"):
        return False
    return word == "%" or bool(known_unit(word)) or _is_money(word)
