"""Finding the header row, and which of its cells is which column."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.raw import RawTable, is_blank
from sitesupply.logistics.tables.schema import Column, Table
from sitesupply.logistics.tables.units import known_unit

_ROWS_SEARCHED = 50
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)
_TRAILING = re.compile(r"(.+?)(?:,\s*|\s+in\s+|[\s_]+)([^\s_]+)", re.DOTALL)
_MONEY = re.compile(r"(?:[€$£¥]|eur|usd|gbp|chf)(?:/.+)?", re.IGNORECASE)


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
    candidates = [
        _match(index, row, claims)
        for index, row in enumerate(raw.rows[:_ROWS_SEARCHED])
        if not all(is_blank(cell) for cell in row)
    ]
    return max(candidates, key=lambda header: len(header.columns), default=Header(0))


def _claims(table: Table, picked: Mapping[str, str]) -> dict[str, tuple[int, str]]:
    """Spelling -> (rank, column). A pick beats a name, a name a label, and a label an alias."""
    claims: dict[str, tuple[int, str]] = {}
    free = [column for column in table.stored_columns if column.name not in picked]
    ranked: list[list[tuple[str, str]]] = [
        [(header, name) for name, header in picked.items()],
        [(column.name, column.name) for column in free],
        [(column.label, column.name) for column in free],
        [(column.label.split(" (")[0], column.name) for column in free],
        [(alias, column.name) for column in free for alias in column.aliases],
    ]
    for rank, pairs in enumerate(ranked):
        for spelling, name in pairs:
            claims.setdefault(header_key(spelling), (rank, name))
    # A Shapefile keeps ten characters of a field's name.
    short = [header_key(column.name[:10]) for column in free]
    for key, column in zip(short, free, strict=True):
        if short.count(key) == 1:
            claims.setdefault(key, (len(ranked), column.name))
    return claims


def _match(index: int, row: Sequence[Any], claims: dict[str, tuple[int, str]]) -> Header:
    header = Header(index)
    contenders: dict[str, list[tuple[int, HeaderCell]]] = {}
    for position, cell in enumerate(row):
        if is_blank(cell):
            continue
        text = str(cell).strip()
        name, note = _name_and_note(text)
        claim = claims.get(header_key(text)) or claims.get(header_key(name))
        if note and re.search(r"[\s_]per$", name, re.IGNORECASE):
            note = f"/{note}"  # the km of fee_per_km is a divisor
        if claim:
            contenders.setdefault(claim[1], []).append((claim[0], HeaderCell(position, text, note)))
        else:
            header.unused.append(text)
    for column, cells in contenders.items():
        (best_rank, best), *others = sorted(cells, key=lambda ranked: ranked[0])
        header.columns[column] = best
        header.rivals += [(best, cell) for rank, cell in others if rank == best_rank]
        header.unused += [cell.text for rank, cell in others if rank != best_rank]
    return header


def _name_and_note(text: str) -> tuple[str, str]:
    if match := _BRACKETED.fullmatch(text[:200]):
        return match.group(1), match.group(2).strip()
    match = _TRAILING.fullmatch(text[:200])
    if match and _reads_as_unit(match.group(2)):
        return match.group(1), match.group(2)
    return text, ""


def _reads_as_unit(word: str) -> bool:
    # "Site no" and "Start day" end in words that are also units.
    if word.casefold().rstrip(".") in ("no", "nr", "min", "day"):
        return False
    return word == "%" or bool(known_unit(word) or _MONEY.fullmatch(word))
