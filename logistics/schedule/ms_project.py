"""The tasks of a Microsoft Project XML file (MSPDI)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.predecessors import Counted, Link, Span
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar, work_calendars
from sitesupply.logistics.schedule.stated_values import (
    iso_duration,
    milestone_at,
    span_of,
    stated_day,
    stated_number,
)
from sitesupply.logistics.schedule.tasks import Task
from sitesupply.logistics.schedule.working_days import days_from
from sitesupply.logistics.schedule.xml_files import fields
from sitesupply.logistics.wording import listing

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element  # nosec B405

_NAMES = (
    "MinutesPerDay CalendarUID Calendars Calendar UID Name BaseCalendarUID WeekDays WeekDay "
    "DayType DayWorking TimePeriod FromDate ToDate Exceptions Exception Type Period Tasks Task ID "
    "IsNull Active OutlineLevel Start Finish Duration DurationFormat Milestone PredecessorLink "
    "PredecessorUID LinkLag LagFormat"
)
TAGS = frozenset(_NAMES.split())
_LINK_KINDS = {"0": "FF", "1": "FS", "2": "SF", "3": "SS"}
_TRUE = ("1", "true")
# Formats of a duration or lag. An estimate ("5 days?") has the same number plus 32.
_ELAPSED_FORMATS = (4, 6, 8, 10, 12)
_PERCENT_FORMATS = (19, 20)
_DAILY_EXCEPTIONS = ("1", "7", "9")
_YEARLY_EXCEPTION = "2"


def read_ms_project(root: Element, file: str, progress: Progress) -> list[Task]:
    """Ids are the tasks' Unique IDs, which stay the same when rows are inserted."""
    project = fields(root)
    minutes_per_day = stated_number(project.get("MinutesPerDay")) or 480
    calendars = work_calendars(_calendars(root, file, progress))
    tasks: list[Task] = []
    outline: list[tuple[float, str]] = []
    inactive = []
    renumbered = False
    for element in root.iterfind("Tasks/Task"):
        checkpoint(progress)
        stated = fields(element)
        if stated.get("IsNull") in _TRUE:
            continue
        task = _task(element, stated, minutes_per_day)
        if stated.get("Active", "1") not in _TRUE:
            inactive.append(task.name or task.code)
            continue
        own = calendars.get(stated.get("CalendarUID", ""))
        task.calendar = own or calendars.get(project.get("CalendarUID", ""))
        level = stated_number(stated.get("OutlineLevel"), 1)
        while outline and outline[-1][0] >= level:
            outline.pop()
        task.parent = outline[-1][1] if outline else None
        outline.append((level, task.key))
        renumbered |= stated.get("ID", task.key) != task.key
        tasks.append(task)
    if inactive:
        progress.warning(f"{file}: inactive tasks are left out: {listing(inactive)}.")
    if renumbered:
        progress.message(f"{file}: an activity's id is its Unique ID, not its row number.")
    return tasks


def _task(element: Element, stated: dict[str, str], minutes_per_day: float) -> Task:
    key = stated.get("UID") or stated.get("ID")
    if key is None:
        raise InputError(f"the task '{stated.get('Name', '')}' has no UID")
    elapsed = stated_number(stated.get("DurationFormat")) % 32 in _ELAPSED_FORMATS
    task = Task(
        key,
        key,
        stated.get("Name", ""),
        stated_day(stated.get("Start")),
        stated_day(stated.get("Finish")),
        iso_duration(stated.get("Duration"), minutes_per_day / 60, elapsed=elapsed),
        links=[_link(fields(x), minutes_per_day) for x in element.iterfind("PredecessorLink")],
    )
    instant = not task.duration.amount if task.duration else stated.get("Milestone") in _TRUE
    if instant and task.finish in (None, task.start):
        task.milestone = milestone_at(stated.get("Start"))
    return task


def _link(stated: dict[str, str], minutes_per_day: float) -> Link:
    kind = _LINK_KINDS.get(stated.get("Type", "1"))
    if kind is None:
        raise InputError(f"'{stated['Type']}' is not a type of link")
    amount = stated_number(stated.get("LinkLag"))
    shown_as = stated_number(stated.get("LagFormat")) % 32
    if shown_as in _PERCENT_FORMATS:
        lag = Span(amount, Counted.PERCENT)
    else:  # in tenths of a minute
        elapsed = shown_as in _ELAPSED_FORMATS
        lag = span_of(amount / 10 / (1440 if elapsed else minutes_per_day), elapsed)
    return Link(stated.get("PredecessorUID", ""), kind, lag)


def _calendars(root: Element, file: str, progress: Progress) -> dict[str, StatedCalendar]:
    calendars = {}
    skipped = []
    for element in root.iterfind("Calendars/Calendar"):
        checkpoint(progress)
        calendar = StatedCalendar(element.findtext("BaseCalendarUID"))
        calendars[element.findtext("UID", "").strip()] = calendar
        for entry in (*element.iterfind("WeekDays/WeekDay"), *element.iterfind("Exceptions/*")):
            stated = fields(entry)
            if weekday := int(stated_number(stated.get("DayType"))):  # Sunday is 1
                calendar.weekdays[(weekday - 2) % 7] = stated.get("DayWorking") in _TRUE
            elif not _add_exception(calendar, entry):
                skipped.append(stated.get("Name", "unnamed"))
    if skipped:
        progress.warning(
            f"{file}: these recurring calendar exceptions were not read: {listing(skipped)}. "
            "Give their days in HOLIDAYS when you apply delays."
        )
    return calendars


def _add_exception(calendar: StatedCalendar, entry: Element) -> bool:
    """The period of a recurring exception spans all its occurrences, and is not all days off."""
    stated = fields(entry)
    first, last = (stated_day(entry.findtext(f"TimePeriod/{x}")) for x in ("FromDate", "ToDate"))
    if first is None or last is None:
        return False
    worked, kind = stated.get("DayWorking") in _TRUE, stated.get("Type", "1")
    if first == last or (kind in _DAILY_EXCEPTIONS and stated_number(stated.get("Period")) <= 1):
        calendar.add_exception(first, last, worked)
    elif kind == _YEARLY_EXCEPTION:
        for day in days_from(first, last):
            if (day.month, day.day) == (first.month, first.day):
                calendar.add_exception(day, day, worked)
    else:
        return False
    return True
