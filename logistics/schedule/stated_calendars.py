"""Calendars as schedule files state them: each may build on another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.predecessors import HOURS_PER_DAY
from sitesupply.logistics.schedule.working_days import LONGEST_BREAK_DAYS, WorkCalendar, days_from


@dataclass
class StatedCalendar:
    base: str | None = None
    weekdays: dict[int, bool] = field(default_factory=dict)
    """Whether each weekday that it mentions is worked. Monday is 0."""
    exceptions: dict[date, bool] = field(default_factory=dict)
    """Whether each date that it mentions is worked."""
    hours_per_day: float = HOURS_PER_DAY

    def add_exception(self, first: date, last: date, worked: bool) -> None:
        if (last - first).days > LONGEST_BREAK_DAYS:
            raise InputError(f"a calendar's exception from {first} to {last} is too long")
        self.exceptions.update(dict.fromkeys(days_from(first, last), worked))


def work_calendars(stated: Mapping[str, StatedCalendar]) -> dict[str, WorkCalendar]:
    """One that names no working day is left out, so that its tasks get the usual week."""
    calendars = {}
    for key in stated:
        chain = [key]
        while (base := stated[chain[-1]].base) and base in stated and base not in chain:
            chain.append(base)
        weekdays: dict[int, bool] = {}
        exceptions: dict[date, bool] = {}
        for each in reversed(chain):
            weekdays |= stated[each].weekdays
            exceptions |= stated[each].exceptions
        if any(weekdays.values()):
            week = "".join("1" if weekdays.get(day, day < 5) else "0" for day in range(7))
            holidays = sorted(day for day, worked in exceptions.items() if not worked)
            calendars[key] = WorkCalendar(week, tuple(holidays))
    return calendars
