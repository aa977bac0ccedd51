"""What Primavera's two formats, XER and XML, have in common."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.predecessors import HOURS_PER_DAY, Link
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar, work_calendars
from sitesupply.logistics.schedule.stated_values import span_of, stated_day, stated_number
from sitesupply.logistics.schedule.tasks import Task

_LINK_KINDS = {
    "PR_FS": "FS", "PR_SS": "SS", "PR_FF": "FF", "PR_SF": "SF",
    "Finish to Start": "FS", "Start to Start": "SS",
    "Finish to Finish": "FF", "Start to Finish": "SF",
}  # fmt: skip
_MILESTONES = {
    "TT_Mile": "start", "Start Milestone": "start",
    "TT_FinMile": "finish", "Finish Milestone": "finish",
}  # fmt: skip
_TYPES = {
    "TT_LOE": "level of effort", "Level of Effort": "level of effort",
    "TT_WBS": "WBS summary", "WBS Summary": "WBS summary",
}  # fmt: skip


class Export:
    """The projects of one file. Headings come first, then activities, then links."""

    def __init__(self, calendars: Mapping[str, StatedCalendar]) -> None:
        self._stated_calendars = calendars
        self._calendars = work_calendars(calendars)
        self._hours_per_day: dict[str, float] = {}
        self.tasks: dict[str, Task] = {}
        self.titles: dict[str, str] = {}
        """The projects' names, by their ids."""
        self.headings: dict[str, tuple[str, str | None]] = {}
        """The work breakdown: key -> (name, parent's key)."""

    def add_activity(
        self,
        *,
        key: str,
        code: str,
        name: str,
        project: str,
        kind: str,
        starts: Iterable[str | None],
        finishes: Iterable[str | None],
        hours: str | None,
        calendar: str,
        heading: str | None,
    ) -> None:
        """The first date given counts: as in P6, actual before forecast before planned."""
        if key in self.tasks:
            raise InputError(f"the activity {code} is there twice")
        day_hours = self._stated_calendars.get(calendar, StatedCalendar()).hours_per_day
        self._hours_per_day[key] = day_hours
        task = self.tasks[key] = Task(
            key,
            code,
            name,
            stated_day(next(filter(None, starts), None)),
            stated_day(next(filter(None, finishes), None)),
            span_of(stated_number(hours) / day_hours) if hours else None,
            task_type=_TYPES.get(kind),
            milestone=_MILESTONES.get(kind),
            calendar=self._calendars.get(calendar),
            project=project,
            wbs=self._path(heading),
        )
        # A milestone has one date. The other holds whatever the last calculation left there.
        if task.milestone == "start":
            task.start = task.finish = task.start or task.finish
        elif task.milestone == "finish":
            task.start = task.finish = task.finish or task.start

    def add_link(self, predecessor: str, successor: str, kind: str, lag_hours: str | None) -> None:
        """As in P6, the predecessor's calendar says how many hours of lag make a day."""
        kind = kind.rstrip("1")  # some exports write PR_FS1
        if kind not in _LINK_KINDS:
            raise InputError(f"'{kind}' is not a type of link")
        days = stated_number(lag_hours) / self._hours_per_day.get(predecessor, HOURS_PER_DAY)
        if successor in self.tasks:
            self.tasks[successor].links.append(Link(predecessor, _LINK_KINDS[kind], span_of(days)))

    def _path(self, key: str | None) -> str | None:
        names: dict[str, str] = {}
        while key in self.headings and key not in names:
            names[key], key = self.headings[key]
        return " > ".join(reversed(names.values())) or None
