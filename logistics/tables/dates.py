"""Dates as people and programs write them. The time of day is dropped."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache

from sitesupply.logistics.tables.names import header_key, visible

# English, German, Spanish, French, Dutch, Portuguese and Italian, without accents.
_MONTHS = (
    "january januar janner enero janvier januari janeiro gennaio",
    "february februar febrero fevrier februari fevereiro febbraio",
    "march marz maerz mrz marzo mars maart mrt marco",
    "april abril avril aprile",
    "may mai mayo mei maio maggio",
    "june juni junio juin junho giugno",
    "july juli julio juillet julho luglio",
    "august agosto aout augustus",
    "september septiembre septembre setembro settembre",
    "october oktober octubre octobre outubro ottobre",
    "november noviembre novembre novembro",
    "december dezember diciembre decembre dezembro dicembre",
)
_TIME = re.compile(
    r"[T\s,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.? ?m\.?)?"
    r"\s*(?:Z|UTC|GMT|Uhr|h|[+-]\d\d:?\d*)?$",
    re.I,
)
# Primavera marks actual dates with A and constrained ones with a star.
_STATUS = re.compile(r"(?:\s+A|\s*\*)$")
_WEEKDAY = re.compile(r"^[^\W\d]{2,12}\.?,?\s+(?=\d+[./-]|.*[^\W\d]{3})")
_NUMERIC = re.compile(r"(\d{1,4})\s*([./-])\s*(\d{1,2})\s*\2\s*(\d{1,4})\.?")
# Excel's day numbers from 1954 to 2119. A smaller number is more likely a year or a duration.
_SERIALS = (20_000, 80_000)


@dataclass(frozen=True)
class TypedDate:
    day_first: date
    month_first: date
    proves_day_first: bool | None = None
    dotted: bool = False
    """Written as 03.04.2026, which by custom has the day first."""

    @property
    def ambiguous(self) -> bool:
        return self.day_first != self.month_first


def parse_date(cell: object) -> TypedDate | None:
    """None if the cell is no date."""
    if isinstance(cell, date):
        day = cell.date() if isinstance(cell, datetime) else cell
        return _certain(_date(day.year, day.month, day.day))
    return _parse_text(visible(str(cell)).strip().lstrip("'")[:100])


def day_orders_shown(cells: Iterable[object]) -> set[bool]:
    dates = (parse_date(cell) for cell in cells if isinstance(cell, str))
    return {d.proves_day_first for d in dates if d and d.proves_day_first is not None}


def day_order_noted(note: str) -> bool | None:
    """Whether a header's note, such as "dd/mm/yyyy" or "TT.MM.JJ", puts the day first."""
    match = re.fullmatch(r"(dd?|tt|jj|mm?)\W(?:dd?|mm?)\W[yja]{2,4}", note.strip().lower())
    return not match.group(1).startswith("m") if match else None


@lru_cache(maxsize=8192)
def _parse_text(text: str) -> TypedDate | None:
    text = _TIME.sub("", _STATUS.sub("", " ".join(text.split())))
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        serial = int(text[:5])
        inside = _SERIALS[0] <= serial <= _SERIALS[1]
        return _certain(date(1899, 12, 30) + timedelta(serial) if inside else None)
    if re.fullmatch(r"\d{8}(?:\.0|T\d{4,6}Z?)?", text):
        return _certain(_date(int(text[:4]), int(text[4:6]), int(text[6:8])))
    text = re.sub("[年月]", "-", _WEEKDAY.sub("", text).removesuffix("日"))
    if match := _NUMERIC.fullmatch(text):
        return _numeric(*match.groups())
    return _certain(_with_month_name(text))


def _numeric(first: str, separator: str, second: str, third: str) -> TypedDate | None:
    if len(first) == 4:
        return _certain(_date(int(first), int(second), int(third)))
    if len(third) not in (2, 4):
        return None
    day_first = _date(_year(third), int(second), int(first))
    month_first = _date(_year(third), int(first), int(second))
    if day_first and month_first:
        return TypedDate(day_first, month_first, dotted=separator == ".")
    only = day_first or month_first
    return TypedDate(only, only, proves_day_first=day_first is not None) if only else None


def _with_month_name(text: str) -> date | None:
    words = [header_key(word) for word in re.findall(r"[^\W\d]+", text)]
    words = [word for word in words if word not in ("st", "nd", "rd", "th", "of", "de", "er")]
    numbers = re.findall(r"\d+", text)
    if len(words) != 1 or len(words[0]) < 3 or len(numbers) != 2:
        return None
    months = [
        month
        for month, names in enumerate(_MONTHS, start=1)
        if any(name.startswith(words[0]) for name in names.split())
    ]
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(months) != 1 or len(year) not in (2, 4):
        return None
    return _date(_year(year), months[0], int(day))


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 80 else 1900)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if 1950 <= year <= 2200 else None
    except (ValueError, OverflowError):
        return None


def _certain(day: date | None) -> TypedDate | None:
    return TypedDate(day, day) if day else None
