"""Which days are worked, and counting in them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.dates import day_orders_shown, parse_date
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.wording import count_of

# English, German and Spanish, without accents.
_DAY_NAMES = (
    "monday montag lunes",
    "tuesday dienstag martes",
    "wednesday mittwoch miercoles",
    "thursday donnerstag jueves",
    "friday freitag viernes",
    "saturday samstag sabado",
    "sunday sonntag domingo",
)
_WEEK_NAMES = {"all": "7", "everyday": "7", "daily": "7", "calendardays": "7", "weekdays": "5"}
_THROUGH = r"\s*(?:-|–|\.\.|\bto\b|\bbis\b|\ba\b)\s*"
LONGEST_BREAK_DAYS = 3660


@dataclass(frozen=True)
class WorkCalendar:
    """Methods take a date or an array of dates (no NaT), and give `datetime64[D]` or integers."""

    week: str = "1111100"
    """A 1 for each working day, from Monday to Sunday."""
    holidays: tuple[date, ...] = ()

    def __post_init__(self) -> None:
        if not re.fullmatch("[01]{7}", self.week) or "1" not in self.week:
            raise InputError(f"The week '{self.week}' has no working day. Write it like Mon-Fri.")

    @classmethod
    def parse(cls, week: str | None = None, holidays: str | None = None) -> WorkCalendar:
        """From texts such as "Mon-Sat" and "2027-05-01; 2027-12-24..2028-01-02"."""
        return cls(parse_week(week or "Mon-Fri"), parse_holidays(holidays or ""))

    def is_working(self, days: Any) -> Any:
        return np.is_busday(_days(days), busdaycal=self._numpy)

    def count(self, first: Any, last: Any) -> Any:
        """The working days from `first` to `last`, both included."""
        return np.busday_count(_days(first), _days(last) + 1, busdaycal=self._numpy)

    def between(self, first: Any, last: Any) -> np.ndarray:
        """Each working day from one date to another, both included."""
        days = np.arange(_days(first)[()], _days(last)[()] + 1)
        return days[self.is_working(days)]

    def add(self, days: Any, working_days: Any) -> Any:
        """So many working days later, or earlier. A day off counts as the next working day."""
        return np.busday_offset(_days(days), working_days, "forward", busdaycal=self._numpy)

    def on_or_after(self, days: Any) -> Any:
        return self.add(days, 0)

    def on_or_before(self, days: Any) -> Any:
        return np.busday_offset(_days(days), 0, "backward", busdaycal=self._numpy)

    @property
    def days_a_week(self) -> int:
        return self.week.count("1")

    @property
    def week_text(self) -> str:
        """Such as "Mon-Fri" or "Mon-Tue, Thu"."""
        names = [day[:3].title() for day in _DAY_NAMES]
        runs = [(run.start(), run.end() - 1) for run in re.finditer("1+", self.week)]
        return ", ".join(names[a] if a == b else f"{names[a]}-{names[b]}" for a, b in runs)

    def __str__(self) -> str:
        holidays = f" less {count_of(len(self.holidays), 'holiday')}" if self.holidays else ""
        return self.week_text + holidays

    @cached_property
    def _numpy(self) -> np.busdaycalendar:
        return np.busdaycalendar(self.week, _days(self.holidays))


FIVE_DAY_WEEK = WorkCalendar()


def parse_week(text: str) -> str:
    """The 1s and 0s for "Mon-Fri", "Sun-Thu", "Mon, Wed", "1111100" or a count such as "6"."""
    text = _WEEK_NAMES.get(header_key(text), text.strip().lower())
    if re.fullmatch("[01]{7}", text) and "1" in text:
        return text
    if count := re.fullmatch(r"([1-7])(?:\.0)?(?:[ -]?days?(?: week)?)?", text):
        return ("1" * int(count.group(1))).ljust(7, "0")
    worked: set[int] = set()
    for part in re.split(r"[,;\s]+", re.sub(_THROUGH, "-", text[:200]).strip(",; ")):
        ends = [_weekday(word) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise InputError(
                f"'{text}' is not a working week. Write it like Mon-Fri, Mon-Sat or Mon-Sun."
            )
        worked.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return "".join("1" if day in worked else "0" for day in range(7))


def parse_holidays(text: str) -> tuple[date, ...]:
    """The days of a list such as "2027-05-01; 2027-12-24..2028-01-02"."""
    parts = re.split(r"[;\n]|,(?!\s*\d{4}\s*(?:$|[;,]|\.\.|to\b))", text)
    spans = [re.split(r"\.\.+|\sto\s|\s-\s|–", part) for part in parts if part.strip()]
    orders = day_orders_shown(end for span in spans for end in span)
    days: set[date] = set()
    for span in spans:
        first, last = _holiday(span[0], orders), _holiday(span[-1], orders)
        if len(span) > 2 or not 0 <= (last - first).days <= LONGEST_BREAK_DAYS:
            raise InputError(
                f"'{'..'.join(span).strip()}' is not a break. Write it like 2027-12-24..2028-01-02."
            )
        days.update(days_from(first, last))
    return tuple(sorted(days))


def holidays_text(days: Iterable[date]) -> str:
    """What `parse_holidays` reads."""
    spans: list[list[date]] = []
    for day in sorted(set(days)):
        if spans and (day - spans[-1][1]).days == 1:
            spans[-1][1] = day
        else:
            spans.append([day, day])
    return "; ".join(f"{first}" if first == last else f"{first}..{last}" for first, last in spans)


def days_from(first: date, last: date) -> list[date]:
    return [first + timedelta(step) for step in range((last - first).days + 1)]


def _holiday(text: str, orders: set[bool]) -> date:
    typed = parse_date(text)
    if typed is None or (typed.ambiguous and not typed.dotted and len(orders) != 1):
        raise InputError(f"'{text.strip()}' is not a clear date. Write holidays like 2027-12-24.")
    return typed.month_first if orders == {False} else typed.day_first


def _weekday(word: str) -> int | None:
    key = header_key(word)
    days = [
        day
        for day, names in enumerate(_DAY_NAMES)
        if len(key) > 1 and any(name.startswith(key) for name in names.split())
    ]
    return days[0] if len(days) == 1 else None


def _days(dates: Any) -> np.ndarray:
    return np.asarray(dates, dtype="datetime64[D]")
