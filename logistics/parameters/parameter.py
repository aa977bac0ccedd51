"""A parameter outside QGIS, and reading its value as it is typed."""

from __future__ import annotations

import difflib
import math
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum, auto
from numbers import Real
from typing import Any

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.schema import Table

_FLAG_WORDS = dict.fromkeys(("yes", "true", "on", "1"), True)
_FLAG_WORDS |= dict.fromkeys(("no", "false", "off", "0"), False)
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0")
_POINT = re.compile(r"\s*([-+\d.]+)\s*,\s*([-+\d.]+)\s*(?:\[(.+)\])?\s*")


class Takes(Enum):
    TEXT = auto()
    NUMBER = auto()
    WHOLE = auto()
    CHOICE = auto()
    FLAG = auto()
    DATE = auto()
    POINT = auto()
    FILE = auto()
    """A table, a layer, a model or a raster. Python may give a frame in place of the first two."""
    FILES = auto()


@dataclass(frozen=True)
class Parameter:
    name: str
    takes: Takes
    help: str = ""
    default: Any = None
    choices: tuple[str, ...] = ()
    """A word for each of the plugin's numbers."""
    minimum: float = 0
    maximum: float = math.inf
    table: Table | None = None

    def picker_name(self, column: str) -> str:
        return f"{self.name}_{column.upper()}_FIELD"

    def read(self, value: Any) -> Any:
        """The value in its proper type, from text or from Python. None if it is empty."""
        if value is None or (isinstance(value, str) and not value.strip()):
            return None
        try:
            return self._read(value.strip() if isinstance(value, str) else value)
        except ValueError as remedy:
            raise InputError(f"{self.name} is '{value!s:.80}'. {remedy}") from None

    def _read(self, value: Any) -> Any:
        readers = {
            Takes.TEXT: _text,
            Takes.NUMBER: self._number,
            Takes.WHOLE: self._number,
            Takes.CHOICE: self._choice,
            Takes.FLAG: _flag,
            Takes.DATE: _date,
            Takes.POINT: _point,
            Takes.FILES: _files,
        }
        return readers[self.takes](value) if self.takes in readers else value

    def _number(self, value: Any) -> float:
        if isinstance(value, str) and _MAYBE_THOUSANDS.fullmatch(value):
            raise ValueError(f"Write {float(value):g} or {value.replace('.', '')}, as you mean it.")
        number = plain_number(value)
        if number is None:
            raise ValueError("Give a number such as 2500 or 1.5, with no comma and no unit.")
        if not self.minimum <= number <= self.maximum:
            upper = f"to {self.maximum:g}" if self.maximum < math.inf else "or more"
            raise ValueError(f"Give {self.minimum:g} {upper}.")
        if self.takes is Takes.WHOLE and not number.is_integer():
            raise ValueError("Give a whole number.")
        return int(number) if self.takes is Takes.WHOLE else number

    def _choice(self, value: Any) -> int:
        for number, word in enumerate(self.choices):
            if plain_number(value) == number or header_key(value) == header_key(word):
                return number
        raise ValueError(f"Give one of {', '.join(self.choices)}.")


def with_pickers(*parameters: Parameter) -> dict[str, Parameter]:
    """By name, with a parameter for each table's column that names the header which holds it."""
    pickers = [
        Parameter(each.picker_name(column), Takes.TEXT)
        for each in parameters
        for column in (each.table.names if each.table else ())
    ]
    return {each.name: each for each in (*parameters, *pickers)}


def unknown_name(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), 1)
    remedy = f"Did you mean {close[0]}?" if close else "Correct its name, or remove it."
    return f"There is no option {name}. {remedy}"


def plain_number(value: Any) -> float | None:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        return None
    try:
        return float(value) if math.isfinite(float(value)) else None
    except ValueError:
        return None


def _text(value: Any) -> str | None:
    is_list = isinstance(value, list | tuple | set)
    return ("; ".join(map(str, value)) if is_list else str(value)) or None


def _flag(value: Any) -> bool:
    if str(value).lower() not in _FLAG_WORDS:
        raise ValueError("Give yes or no.")
    return _FLAG_WORDS[str(value).lower()]


def _date(value: Any) -> date:
    try:
        return date.fromisoformat(str(value.date() if isinstance(value, datetime) else value))
    except ValueError:
        raise ValueError("Give a date as year-month-day, such as 2027-03-24.") from None


def _point(value: Any) -> tuple[float, float, str]:
    """(x, y, CRS)"""
    parts: tuple[Any, ...] = ()
    if isinstance(value, str) and (typed := _POINT.fullmatch(value)):
        parts = typed.groups()
    elif isinstance(value, tuple | list):
        parts = (*value, None)[:3] if len(value) in (2, 3) else ()
    x, y = map(plain_number, parts[:2] or (None, None))
    if x is None or y is None:
        raise ValueError(
            "Give longitude and latitude, such as -8.61,41.15, or x and y with their CRS, such "
            "as 532700,4555500 [EPSG:32629]."
        )
    return x, y, str(parts[2] or "EPSG:4326")


def _files(value: Any) -> list[str] | None:
    paths = value.split(";") if isinstance(value, str) else value
    paths = paths if isinstance(paths, list | tuple) else [paths]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise ValueError("Give the paths of files.")
    return [os.fspath(path).strip() for path in paths if os.fspath(path).strip()] or None
