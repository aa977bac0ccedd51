"""The delivery calendar: a small grid for each month, darker on days with more trips."""

from __future__ import annotations

import calendar
import math
from dataclasses import dataclass

import pandas as pd

SHADES = 4
# Not the `calendar` module's, which follow the machine's language.
_MONTHS = "January February March April May June July August September October November December"


@dataclass(frozen=True)
class Day:
    number: int
    """0 for a place in the grid that belongs to another month."""
    trips: int
    shade: int
    """From 0 (no trips) to SHADES."""


@dataclass(frozen=True)
class Month:
    name: str
    trips: int
    weeks: list[list[Day]]


def delivery_months(dates: pd.Series) -> list[Month]:
    """Only the months that have deliveries."""
    trips = {(day.year, day.month, day.day): n for day, n in dates.value_counts().items()}
    peak = max(trips.values(), default=1)
    months = []
    for year, month in sorted({day[:2] for day in trips}):
        weeks = [
            [_day(number, trips.get((year, month, number), 0), peak) for number in week]
            for week in calendar.Calendar().monthdayscalendar(year, month)
        ]
        total = sum(day.trips for week in weeks for day in week)
        months.append(Month(f"{_MONTHS.split()[month - 1]} {year}", total, weeks))
    return months


def _day(number: int, trips: int, peak: int) -> Day:
    return Day(number, trips, math.ceil(SHADES * trips / peak))
