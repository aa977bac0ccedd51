"""Days, weeks and months: putting dates into them, and spreading dated demand over them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.schedule.working_days import WorkCalendar

_A_MONDAY = np.datetime64("1970-01-05")


class Period(IntEnum):
    DAY = 0
    WEEK = 1
    MONTH = 2

    @property
    def noun(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Periods:
    """Consecutive periods, numbered from 1. Methods take a date or an array of dates (no NaT)."""

    length: Period
    first_day: np.datetime64
    count: int

    def __post_init__(self) -> None:
        if self.count > limits.PERIODS:
            raise InputError(
                f"The plan would run for {self.count:,} {self.length.noun}s from {self.first_day}, "
                f"and the limit is {limits.PERIODS:,}. Look for a mistyped date or period, or "
                "choose a longer PERIOD."
            )

    @classmethod
    def starting(cls, day: Any, count: int, length: Period) -> Periods:
        """Period 1 begins on this very day, whichever day of the week or month it is."""
        return cls(Period(length), _days(day)[()], int(count))

    @classmethod
    def covering(cls, first: Any, last: Any, length: Period, start: Any = None) -> Periods:
        """Calendar weeks or months from the earliest of `first` to the latest of `last`.

        With `start`, period 1 begins on that day instead, which may not be after any of `first`.
        """
        earliest = _days(first).min()
        if start is not None and _days(start) > earliest:
            raise InputError(
                f"START is {_days(start)}, but the dates begin on {earliest}. Choose that day or "
                "an earlier one, or leave START empty."
            )
        first_day = period_start(earliest, length) if start is None else start
        count = cls.starting(first_day, 1, length).number_of(_days(last).max())
        return cls.starting(first_day, count, length)

    def number_of(self, days: Any) -> Any:
        """Below 1 or above `count` for a day outside the periods."""
        days = _days(days)
        if self.length is not Period.MONTH:
            return (days - self.first_day).astype(int) // self._step_days + 1
        months = (_months(days) - _months(self.first_day)).astype(int)
        return months + (days >= self.start_of(months + 1))

    def start_of(self, numbers: Any) -> Any:
        steps = np.asarray(numbers, dtype=int) - 1
        if self.length is not Period.MONTH:
            return self.first_day + steps * self._step_days
        months = _months(self.first_day) + steps
        into_month = self.first_day - _days(_months(self.first_day))
        return np.minimum(_days(months) + into_month, _days(months + 1) - 1)

    def finish_of(self, numbers: Any) -> Any:
        """The last day that belongs to each period."""
        return self.start_of(np.asarray(numbers) + 1) - 1

    @cached_property
    def starts(self) -> np.ndarray:
        return self.start_of(np.arange(1, self.count + 1))

    @cached_property
    def finishes(self) -> np.ndarray:
        return self.finish_of(np.arange(1, self.count + 1))

    @property
    def _step_days(self) -> int:
        return 7 if self.length is Period.WEEK else 1


def period_start(days: Any, length: Period) -> Any:
    """The day itself, the Monday of its week, or the 1st of its month."""
    days = _days(days)
    if length == Period.MONTH:
        return _days(_months(days))
    return days - (days - _A_MONDAY).astype(int) % (7 if length == Period.WEEK else 1)


def is_dated(needs: pd.DataFrame) -> bool:
    """Whether a table of needs goes by `start` and `finish`, and not by `period`."""
    return bool(needs["period"].isna().all())


def check_timing(needs: pd.DataFrame, problems: Problems) -> None:
    """Every row has a period, or every row has both dates."""
    if not is_dated(needs):
        for row in needs[needs["period"].isna()].itertuples():
            problems.at(
                row, "period", "the cell is empty. Give every row a period, or none of them."
            )
        for row in needs[needs["period"] > limits.PERIODS].itertuples():
            text = f"{row.period:.0f} is too large: the limit is {limits.PERIODS:,}."
            problems.at(row, "period", f"{text} Count the periods from 1.")
    elif needs[["start", "finish"]].isna().all(axis=None):
        text = "the needs do not say when. Add a column 'period', or 'start' and 'finish'."
        problems.add(needs["source_file"].iloc[0], text)
    else:
        for column in ("start", "finish"):
            for row in needs[needs[column].isna()].itertuples():
                problems.at(row, column, "the cell is empty. Give a date.")


def spread(
    demand: pd.DataFrame, periods: Periods, calendar: WorkCalendar | None = None
) -> pd.DataFrame:
    """A copy of each row for each period that it is worked in, with `period` and its `quantity`.

    A row is used evenly over its working days from `start` to `finish`, both included. Without a
    calendar, or if it has no working day, every day counts. Rows keep their index labels.
    """
    start, finish = _days(demand["start"]), _days(demand["finish"])
    first, last = periods.number_of(start), periods.number_of(finish)
    if len(demand) and (first.min() < 1 or last.max() > periods.count):
        raise ValueError("The periods do not cover the demand.")
    counts = last - first + 1
    if counts.sum() > limits.ROWS_BY_PERIOD:
        raise InputError(
            f"By {periods.length.noun}, the demand has more than {limits.ROWS_BY_PERIOD:,} rows, "
            "which is the limit. Choose a longer PERIOD."
        )
    row, later = ragged(counts)
    number = first[row] + later
    begins = np.maximum(start[row], periods.start_of(number))
    ends = np.minimum(finish[row], periods.finish_of(number))
    days = (ends - begins).astype(int) + 1
    if calendar is not None:
        is_worked = calendar.count(start, finish) > 0
        days = np.where(is_worked[row], calendar.count(begins, ends), days)
    share = days / np.bincount(row, days)[row]
    quantity = demand["quantity"].to_numpy()[row] * share
    return demand.iloc[row].assign(period=number, quantity=quantity)[days > 0]


def _days(dates: Any) -> np.ndarray:
    return np.asarray(dates).astype("datetime64[D]")


def _months(days: Any) -> np.ndarray:
    return np.asarray(days).astype("datetime64[M]")
