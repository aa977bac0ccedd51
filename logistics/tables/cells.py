"""Turning one cell into its column's value, or saying why that cannot be done."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from sitesupply.logistics.tables.dates import parse_date
from sitesupply.logistics.tables.names import INVISIBLE, header_key, name_key
from sitesupply.logistics.tables.numbers import parse_number
from sitesupply.logistics.tables.raw import MergedNumber, Percentage, Unreadable, is_blank
from sitesupply.logistics.tables.schema import ROW_UNIT, Column, Kind
from sitesupply.logistics.tables.stated_units import factor_to_column, names_a_unit

_NOTHING = frozenset(("-", "--", "–", "—", "n/a", "n.a.", "na", "null", "none", "nan", "nat"))
_YES = frozenset(
    ("yes", "y", "true", "t", "1", "1.0", "x", "✓", "✔", "on", "ja", "j", "wahr", "sí", "si", "sim",
     "verdadero", "oui", "vrai", "waar", "tak", "да", "-1", "sì", "vero")
)  # fmt: skip
_NO = frozenset(
    ("no", "n", "false", "f", "0", "0.0", "off", "nein", "falsch", "falso", "non", "faux", "nee",
     "onwaar", "não", "nao", "nie", "нет", "✗", "✘")
)  # fmt: skip
_KEPT_AS_TEXT = re.compile(r"""^(?:="([^"]*)"|'(\d+))$""")
_FORMULA_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]+[!?])|Err:\d+")


class CellError(Exception):
    """What is wrong with a cell, and the remedy."""


@dataclass(frozen=True)
class CellReader:
    """Reads the cells of one column, by the conventions that its table was found to have."""

    column: Column
    header_note: str = ""
    decimal_mark: str | None = None
    day_first: bool | None = None
    dots_mean_day_first: bool = True

    def read(self, cell: Any, row_unit: str | None = None) -> Any:
        """The value, or the column's default for an empty cell."""
        kind = self.column.kind
        if isinstance(cell, Unreadable):
            raise CellError(cell.reason)
        if isinstance(cell, str) and _FORMULA_ERROR.fullmatch(cell.strip()):
            raise CellError(f"its formula gives {cell.strip()}. Correct it, or type the value.")
        if is_blank(cell) if kind is Kind.TEXT else says_nothing(cell):
            if self.column.required:
                what = "the cell is empty" if is_blank(cell) else f"'{cell}' is no value"
                raise CellError(f"{what}. Fill it in, or delete the row.")
            return self.column.default
        if kind is Kind.TEXT:
            return self._text(cell)
        if kind is Kind.DATE:
            return self._date(cell)
        if kind is Kind.FLAG:
            return _flag(cell)
        return self._within_range(self._number(cell, row_unit))

    def _text(self, cell: Any) -> str:
        text = cell_text(cell)
        if not self.column.choices:
            return text
        for choice in self.column.choices:
            if header_key(choice) == header_key(text):
                return choice
        raise CellError(f"'{text}' is not known. Use one of: {', '.join(self.column.choices)}.")

    def _date(self, cell: Any) -> date:
        typed = parse_date(cell)
        if typed is None:
            raise CellError(f"'{cell_text(cell)}' is not a date. Write it like 2027-03-24.")
        if not typed.ambiguous or (typed.dotted and self.dots_mean_day_first):
            return typed.day_first
        if self.day_first is None:
            raise CellError(
                f"'{cell}' could be {typed.day_first:%d %B %Y} or {typed.month_first:%d %B %Y}. "
                "Set DATE_ORDER (an advanced parameter), or write dates like 2027-03-24."
            )
        return typed.day_first if self.day_first else typed.month_first

    def _number(self, cell: Any, row_unit: str | None) -> float:
        stated = ""
        if isinstance(cell, MergedNumber) and self.column.unit != "°":
            raise CellError("it is merged with the number above. Give each row its own number.")
        if isinstance(cell, Percentage):
            value, stated = round(cell * 100, 10), "%"
        elif isinstance(cell, int | float) and not isinstance(cell, bool) and -1e300 < cell < 1e300:
            value = float(cell)
        else:
            typed = parse_number(str(cell))
            if typed is None:
                raise CellError(f"'{cell_text(cell)}' is not a number. Write one like 1250.5.")
            if typed.ambiguous and self.decimal_mark is None:
                raise CellError(
                    f"'{cell.strip()}' could be {typed.with_point:g} or {typed.with_comma:g}. "
                    "Set DECIMAL_MARK (an advanced parameter), or write it another way."
                )
            value, stated = typed.value(self.decimal_mark), typed.suffix
        stated = stated or self._header_unit
        if not stated:
            return value
        factor = factor_to_column(stated, self.column.unit, row_unit)
        if factor is None:
            wanted = self.column.unit.replace(ROW_UNIT, row_unit or "").replace("/", " per ")
            remedy = f"Give it as: {wanted.strip()}." if wanted else "Give a plain number."
            if ROW_UNIT in self.column.unit and not row_unit:
                remedy = "Give a plain number, and name the unit in a column 'unit'."
            raise CellError(f"'{cell_text(cell)}' is in '{stated}', which does not fit. {remedy}")
        return value * factor

    @cached_property
    def _header_unit(self) -> str:
        return self.header_note if self.header_note and names_a_unit(self.header_note) else ""

    def _within_range(self, value: float) -> float:
        column = self.column
        if column.positive and value <= 0:
            empty = "" if column.required else ", or leave the cell empty"
            raise CellError(f"{value:g} is not above zero. Give a positive number{empty}.")
        if column.minimum is not None and value < column.minimum:
            what = "negative" if column.minimum == 0 else "too small"
            raise CellError(f"{value:g} is {what}. Give {column.minimum:g} or more.")
        if column.maximum is not None and value > column.maximum:
            raise CellError(f"{value:g} is too large. Give {column.maximum:g} or less.")
        if abs(value) > 1e15:
            raise CellError(f"{value:g} is too large to calculate with. Correct it.")
        if column.kind is Kind.INTEGER and abs(value - round(value)) > 1e-9:
            raise CellError(f"{value:g} is not a whole number. Round it.")
        return round(value) if column.kind is Kind.INTEGER else value


def says_nothing(cell: Any) -> bool:
    """Whether a cell for a number, a date or a flag is empty, or holds a dash or "n/a"."""
    return is_blank(cell) or (isinstance(cell, str) and name_key(cell) in _NOTHING)


def cell_text(cell: Any) -> str:
    """A cell as the user sees it: 7.0 is "7", and spaces are single."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    text = " ".join(unicodedata.normalize("NFC", str(cell)).split()).strip(f" {INVISIBLE}")
    # Both are ways to make Excel keep the zeros of 007.
    return _KEPT_AS_TEXT.sub(r"\1\2", text)


def _flag(cell: Any) -> bool:
    key = name_key(cell)
    if key not in _YES and key not in _NO:
        raise CellError(f"'{cell_text(cell)}' is neither yes nor no. Write one of those.")
    return key in _YES
