"""The dates and numbers that scheduling programs write into their files."""

from __future__ import annotations

import math
import re
from datetime import date

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.predecessors import LONGEST_DAYS, Counted, Span
from sitesupply.logistics.tables.dates import parse_date

_PART = r"(?:(\d{1,12}(?:[.,]\d+)?)%s)?"
_ISO_DURATION = re.compile(
    "(-?)P" + "".join(_PART % c for c in "YMWD") + "(?:T" + "".join(_PART % c for c in "HMS") + ")?"
)


def stated_day(text: str | None) -> date | None:
    if not text or text.strip() in ("", "NA"):
        return None
    typed = parse_date(text)
    if typed is None or typed.ambiguous:
        raise InputError(f"'{text.strip()}' is not a date such as 2027-03-24")
    return typed.day_first


def stated_number(text: str | None, default: float = 0.0) -> float:
    """Primavera writes the decimal mark of the computer that it runs on."""
    if not text or not text.strip():
        return default
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"'{text.strip()}' is not a number")
    return number


def span_of(days: float, elapsed: bool = False) -> Span:
    if abs(days) > LONGEST_DAYS:
        raise InputError(f"a lag or duration of {days:,.0f} days is too long")
    return Span(days, Counted.CALENDAR_DAYS if elapsed else Counted.WORKING_DAYS)


def iso_duration(
    text: str | None, hours_per_day: float, days_a_week: int = 5, elapsed: bool = False
) -> Span | None:
    """An ISO 8601 duration, such as P5D or PT40H0M0S."""
    if not text:
        return None
    match = _ISO_DURATION.fullmatch(text.strip().upper())
    if not match:
        raise InputError(f"'{text}' is not a duration such as P5D")
    years, months, weeks, days, hours, minutes, seconds = map(stated_number, match.groups()[1:])
    week = 7 if elapsed else days_a_week
    days += weeks * week + round((years * 365 + months * 30) * week / 7)
    days += (hours + minutes / 60 + seconds / 3600) / (24 if elapsed else hours_per_day)
    return span_of(-days if match.group(1) else days, elapsed)


def milestone_at(moment: str | None) -> str:
    """Whether a milestone with this date and time falls at the start or the finish of its day."""
    clock = re.search(r"[T ](\d\d):", moment or "")
    return "finish" if clock and int(clock.group(1)) >= 12 else "start"
