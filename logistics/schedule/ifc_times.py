"""The dates, durations and calendars of an IFC model's tasks, in IFC2X3 and later."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.predecessors import HOURS_PER_DAY, Counted, Span
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar
from sitesupply.logistics.schedule.stated_values import (
    iso_duration,
    milestone_at,
    span_of,
    stated_day,
)
from sitesupply.logistics.schedule.tasks import Task
from sitesupply.logistics.schedule.working_days import days_from

_DAY_SECONDS = 86_400


class TimeReader:
    def __init__(self, model: Any, use_early_dates: bool) -> None:
        from ifcopenshell.util.unit import calculate_unit_scale

        stated_in_numbers = model.schema == "IFC2X3" and model.by_type("IfcUnitAssignment")
        self._seconds = calculate_unit_scale(model, "TIMEUNIT") if stated_in_numbers else 1.0
        self._use_early_dates = use_early_dates
        self._counts_nights = model.schema == "IFC2X3" and self._are_whole_days(model)

    def date_task(self, task: Task, times: Any, is_milestone: bool, hours_per_day: float) -> None:
        """Scheduled dates come first, then calculated early ones, then actual ones."""
        pairs = [
            (_moment(getattr(times, f"{kind}Start")), _moment(getattr(times, f"{kind}Finish")))
            for kind in ("Schedule", "Early", "Actual")
        ]
        if self._use_early_dates and all(pairs[1]):
            pairs[0] = pairs[1]
        start, finish = next((pair for pair in pairs if any(pair)), (None, None))
        task.start, task.finish = stated_day(start), stated_day(finish)
        if task.start and not task.finish and stated_day(pairs[1][0]) == task.start:
            task.finish = stated_day(pairs[1][1])
        if task.start and task.finish and task.finish < task.start:
            raise InputError("it finishes before it starts")
        kind = getattr(times, "DurationType", None)
        task.duration = self._span(times.ScheduleDuration, kind, task, hours_per_day)
        instant = not task.duration.amount if task.duration else is_milestone
        if instant and (task.start == task.finish or not (task.start and task.finish)):
            task.milestone = milestone_at(start or finish)

    def lag(self, stated: Any, successor: Task, hours_per_day: float) -> Span:
        """From IFC2X3's number, or from an IfcLagTime."""
        if stated is None or isinstance(stated, int | float):
            return self._span(stated, None, successor, hours_per_day) or Span()
        value = getattr(stated.LagValue, "wrappedValue", None)
        if isinstance(value, int | float):
            return Span(100 * value, Counted.PERCENT)
        return self._span(value, stated.DurationType, successor, hours_per_day) or Span()

    def _span(self, value: Any, kind: str | None, task: Task, hours_per_day: float) -> Span | None:
        if not isinstance(value, int | float):
            week = task.calendar.days_a_week if task.calendar else 5
            return iso_duration(value, hours_per_day, week, elapsed=kind == "ELAPSEDTIME")
        day_seconds = _DAY_SECONDS if self._counts_nights else 3600 * hours_per_day
        return span_of(value * self._seconds / day_seconds, self._counts_nights and value != 0)

    def _are_whole_days(self, model: Any) -> bool:
        """IFC2X3 does not say whether spans count the nights. If all are days of 24 h, they do."""
        spans = [each.ScheduleDuration for each in model.by_type("IfcScheduleTimeControl")]
        spans += [each.TimeLag for each in model.by_type("IfcRelSequence")]
        return all(span * self._seconds % _DAY_SECONDS == 0 for span in spans if span)


def only_early_dates_are_calculated(successors: Sequence[Any]) -> bool:
    """Whether most of these times, of tasks with predecessors, still have one default start."""
    days = [
        [(_moment(start) or "")[:10] for start in (times.ScheduleStart, times.EarlyStart)]
        for times in successors
    ]
    first = min((scheduled for scheduled, _ in days if scheduled), default=None)
    return sum(first == scheduled < early for scheduled, early in days) > max(len(days) / 2, 1)


def read_calendar(entity: Any) -> StatedCalendar:
    """An IfcWorkCalendar's weekly working times, and its days off."""
    calendar = StatedCalendar()
    # Some programs leave out the attribute Identification, which moves the others up by one.
    first_list = 5 if isinstance(entity[5], tuple) else 6
    for times in entity[first_list] or ():
        pattern = times.RecurrencePattern
        if pattern and pattern.RecurrenceType in ("WEEKLY", "DAILY"):
            worked = pattern.WeekdayComponent or range(1, 8)
            for day in range(7):
                calendar.weekdays[day] = calendar.weekdays.get(day, False) or day + 1 in worked
            calendar.hours_per_day = _hours(pattern) or HOURS_PER_DAY
    for times in entity[first_list + 1] or ():
        first, last = stated_day(times[4]), stated_day(times[5])  # renamed in IFC4X3
        if times.RecurrencePattern:
            days = days_from(first or date(2000, 1, 1), last or date(2060, 1, 1))
            off = (day for day in days if _recurs(times.RecurrencePattern, day, first))
            calendar.exceptions.update(dict.fromkeys(off, False))
        elif first:
            calendar.add_exception(first, last or first, worked=False)
    return calendar


def _recurs(pattern: Any, day: date, first: date | None) -> bool:
    """An exception with working hours of its own is a short day, not a day off."""
    parts = (
        (pattern.DayComponent, day.day),
        (pattern.WeekdayComponent, day.isoweekday()),
        (pattern.MonthComponent, day.month),
        (pattern.Position and [pattern.Position], (day.day + 6) // 7),
    )
    stated = [value in allowed for allowed, value in parts if allowed]
    regular = (pattern.Interval or 1) == 1 and not pattern.TimePeriods
    return regular and all(stated) and bool(stated or first)


def _hours(pattern: Any) -> float:
    """The hours between a shift's start and end, breaks between its periods left out."""
    hours = 0.0
    for period in pattern.TimePeriods or ():
        start, end = (str(x).rpartition("T")[2] for x in (period.StartTime, period.EndTime))
        if start[:2].isdecimal() and end[:2].isdecimal():
            hours += (_clock_hours(end) - _clock_hours(start)) % 24
    return hours


def _clock_hours(text: str) -> float:
    return int(text[:2]) + (int(text[3:5]) / 60 if text[3:5].isdecimal() else 0)


def _moment(value: Any) -> str | None:
    """As ISO text, which is how IFC4 states it. IFC2X3 has entities for date and time."""
    if value is None or isinstance(value, str):
        return value
    if value.is_a("IfcDateAndTime"):
        hour = value.TimeComponent.HourComponent if value.TimeComponent else 0
        return f"{_moment(value.DateComponent)}T{hour:02}:00"
    if value.is_a("IfcCalendarDate"):
        return f"{value.YearComponent}-{value.MonthComponent:02}-{value.DayComponent:02}"
    return None
