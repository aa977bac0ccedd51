"""The activities of a Primavera P6 XML file. Its baselines, which repeat them, are not read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.primavera import Export
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar
from sitesupply.logistics.schedule.stated_values import stated_day, stated_number
from sitesupply.logistics.schedule.xml_files import fields

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element  # nosec B405

_STARTS = ("ActualStartDate", "StartDate", "RemainingEarlyStartDate", "PlannedStartDate")
_FINISHES = ("ActualFinishDate", "FinishDate", "RemainingEarlyFinishDate", "PlannedFinishDate")
_NAMES = (
    "Project Id Name ObjectId Calendar BaseCalendarObjectId HoursPerDay StandardWorkWeek "
    "StandardWorkHours DayOfWeek WorkTime Start HolidayOrExceptions HolidayOrException Date WBS "
    "ParentObjectId Activity Type CalendarObjectId WBSObjectId PlannedDuration Relationship Lag "
    "PredecessorActivityObjectId SuccessorActivityObjectId"
)
TAGS = frozenset((*_NAMES.split(), *_STARTS, *_FINISHES))
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def read_primavera_xml(root: Element, progress: Progress) -> Export:
    export = Export({x.findtext("ObjectId", ""): _calendar(x) for x in root.iter("Calendar")})
    for heading in map(fields, root.iter("WBS")):
        export.headings[heading.get("ObjectId", "")] = (
            heading.get("Name", ""),
            heading.get("ParentObjectId"),
        )
    for project in root.iterfind("Project"):
        stated = fields(project)
        name = stated.get("Id") or stated.get("Name", "")
        export.titles[name] = stated.get("Name", "")
        for activity in map(fields, project.iter("Activity")):
            checkpoint(progress)
            export.add_activity(
                key=activity.get("ObjectId") or activity.get("Id", ""),
                code=activity.get("Id", ""),
                name=activity.get("Name", ""),
                project=name,
                kind=activity.get("Type", ""),
                starts=[activity.get(tag) for tag in _STARTS],
                finishes=[activity.get(tag) for tag in _FINISHES],
                hours=activity.get("PlannedDuration"),
                calendar=activity.get("CalendarObjectId", ""),
                heading=activity.get("WBSObjectId"),
            )
    for link in map(fields, root.iter("Relationship")):
        export.add_link(
            link.get("PredecessorActivityObjectId", ""),
            link.get("SuccessorActivityObjectId", ""),
            link.get("Type", "Finish to Start"),
            link.get("Lag"),
        )
    return export


def _calendar(element: Element) -> StatedCalendar:
    calendar = StatedCalendar(element.findtext("BaseCalendarObjectId"))
    calendar.hours_per_day = stated_number(element.findtext("HoursPerDay")) or 8
    for hours in element.iter("StandardWorkHours"):
        if (name := hours.findtext("DayOfWeek")) in _WEEKDAYS:
            calendar.weekdays[_WEEKDAYS.index(name)] = bool(hours.findtext("WorkTime/Start"))
    for exception in element.iter("HolidayOrException"):
        if day := stated_day(exception.findtext("Date")):
            calendar.exceptions[day] = bool(exception.findtext("WorkTime/Start"))
    return calendar
