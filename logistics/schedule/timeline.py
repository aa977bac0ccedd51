"""Activities placed in working time.

A day is its ordinal number. A moment is the morning of a day, so that work which ends on day 10
ends at moment 11. A position counts the working days of one calendar before a moment.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from functools import cache

import numpy as np

from sitesupply.logistics.schedule.working_days import WorkCalendar

_ORIGIN = np.datetime64("1970-01-01")
_ORIGIN_DAY = date(1970, 1, 1).toordinal()


class Timeline:
    def __init__(self, calendar: WorkCalendar) -> None:
        self.calendar = calendar
        # Long before any schedule, as NumPy's count backwards differs between its versions.
        self._zero = calendar.on_or_after(np.datetime64("1800-01-01"))
        self.position = cache(self._position)
        self.day = cache(self._day)

    def is_worked(self, day: int) -> bool:
        return self.position(day + 1) > self.position(day)

    def moved(self, day: int, working_days: int) -> int:
        """A first day so much later. Unmoved it stays as it is, even on a day off."""
        return self.day(self.position(day) + working_days) if working_days else day

    def moved_end(self, day: int, working_days: int) -> int:
        """A last day so much later."""
        return self.day(self.position(day + 1) + working_days - 1) if working_days else day

    def _position(self, moment: int) -> int:
        return int(self.calendar.count(self._zero, _ORIGIN + (moment - _ORIGIN_DAY - 1)))

    def _day(self, position: int) -> int:
        """The working day that begins at this position."""
        return int((self.calendar.add(self._zero, position) - _ORIGIN).astype(int)) + _ORIGIN_DAY


@dataclass(frozen=True)
class Work:
    """When an activity takes place. Its two ends are "S" and "F", as in the kinds of link."""

    timeline: Timeline
    first: int
    last: int
    milestone: str | None = None
    follows: bool = False
    """A level of effort: it stretches with its predecessors, and holds nothing up."""

    def at_morning(self, end: str) -> bool:
        return self.milestone == "start" if self.milestone else end == "S"

    def moment(self, end: str) -> int:
        return self.first if self.at_morning(end) else self.last + 1

    def position(self, end: str) -> int:
        return self.timeline.position(self.moment(end))

    @property
    def days(self) -> int:
        return self.position("F") - self.position("S")

    def moved(self, start_by: int, finish_by: int) -> Work:
        first = self.timeline.moved(self.first, start_by)
        last = self.timeline.moved_end(self.last, finish_by)
        if self.milestone:
            first = last = first if self.milestone == "start" else last
        elif (
            not self.days and start_by
        ):  # wholly on days off: it takes the working day that it must
            first = self.timeline.moved_end(self.last, start_by)
        return replace(self, first=first, last=max(first, last))

    def room_until(self, end: str, moment: int) -> int:
        """By how many working days this end can move without passing the moment."""
        timeline = self.timeline
        latest = (
            timeline.position(moment + 1) - 1 if self.at_morning(end) else timeline.position(moment)
        )
        return max(latest - self.position(end), 0)
