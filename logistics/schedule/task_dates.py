"""Filling in the dates that a schedule implies but does not state."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from graphlib import CycleError, TopologicalSorter

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.predecessors import Counted, Link
from sitesupply.logistics.schedule.tasks import Task
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.wording import listing

_LAST_YEAR = 2200


def complete_dates(
    tasks: Sequence[Task], calendar: WorkCalendar, file: str, progress: Progress
) -> None:
    """A stated date is never changed. `calendar` serves the tasks that have none of their own."""
    by_key = {task.key: task for task in tasks}
    top_down = _parents_first(by_key, file)
    summaries = {task.parent for task in tasks}
    open_ended = [task for task in tasks if not (task.start and task.finish)]
    for task in _predecessors_first(open_ended):
        checkpoint(progress)
        if task.key not in summaries:
            _date_from_duration(task, by_key, task.calendar or calendar)
    _span_children(top_down, by_key)
    for task in top_down:
        parent = by_key.get(task.parent or "")
        if parent and not task.start and not task.finish:
            task.start, task.finish = parent.start, parent.finish
        elif parent and task.start and parent.finish and not task.finish:
            task.finish = max(task.start, parent.finish)
    if one_day := [task for task in tasks if bool(task.start) != bool(task.finish)]:
        for task in one_day:
            task.start = task.finish = task.start or task.finish
        progress.warning(
            f"{file}: these activities have one date and no duration, and were taken to last one "
            f"day: {listing(task.code for task in one_day)}."
        )
    if worked_out := [task.code for task in open_ended if task.start]:
        progress.message(
            f"{file}: the dates of {listing(worked_out)} were worked out from durations, "
            f"predecessors or the outline. Where it has no calendar, work is {calendar}."
        )
    _check(tasks, file)


def _parents_first(by_key: Mapping[str, Task], file: str) -> list[Task]:
    graph = {key: [task.parent] if task.parent in by_key else [] for key, task in by_key.items()}
    try:
        return [by_key[key] for key in TopologicalSorter(graph).static_order() if key]
    except CycleError as error:
        circle = " > ".join(by_key[key].code for key in error.args[1])
        raise InputError(
            f"{file}: an activity is part of itself: {circle}. Correct the outline."
        ) from None


def _predecessors_first(tasks: Sequence[Task]) -> list[Task]:
    by_key = {task.key: task for task in tasks}
    graph = {task.key: [link.predecessor for link in task.links] for task in tasks}
    try:
        return [by_key[key] for key in TopologicalSorter(graph).static_order() if key in by_key]
    except CycleError:
        return list(tasks)  # tasks in a cycle stay undated; applying delays names the cycle


def _date_from_duration(task: Task, by_key: Mapping[str, Task], calendar: WorkCalendar) -> None:
    if task.duration is None and not task.milestone:
        return
    days = task.duration.whole_days(calendar.days_a_week) if task.duration else 0
    if task.duration and task.duration.counted is Counted.CALENDAR_DAYS:
        calendar = WorkCalendar("1111111")
    if not task.start and not task.finish:
        starts = [_earliest_start(x, by_key.get(x.predecessor), days, calendar) for x in task.links]
        if not starts or None in starts:
            return
        task.start = max(filter(None, starts))
    if days <= 0:
        task.start = task.finish = task.start or task.finish
    elif task.start:
        task.finish = calendar.add(task.start, days - 1).item()
    else:
        task.start = calendar.add(calendar.on_or_before(task.finish), 1 - days).item()


def _earliest_start(
    link: Link, before: Task | None, days: int, calendar: WorkCalendar
) -> date | None:
    if before is None or before.start is None or before.finish is None:
        return None
    at_morning = before.milestone == "start" or (link.kind[0] == "S" and not before.milestone)
    ready = before.start if at_morning else before.finish + timedelta(1)
    lag = link.lag.whole_days(calendar.days_a_week, calendar.count(before.start, before.finish))
    if link.lag.counted is Counted.CALENDAR_DAYS:
        ready, lag = ready + timedelta(lag), 0
    return calendar.add(ready, lag - (days if link.kind[1] == "F" else 0)).item()


def _span_children(top_down: Sequence[Task], by_key: Mapping[str, Task]) -> None:
    days: dict[str | None, list[date]] = {}
    for task in reversed(top_down):
        if inner := days.get(task.key):
            task.start = task.start or min(*inner, task.finish or date.max)
            task.finish = task.finish or max(*inner, task.start)
        if task.parent in by_key:
            days.setdefault(task.parent, []).extend(filter(None, (task.start, task.finish)))


def _check(tasks: Sequence[Task], file: str) -> None:
    problems = Problems()
    for task in tasks:
        if task.start and task.finish and task.finish < task.start:
            fault = f"finishes ({task.finish}) before it starts ({task.start})"
        elif task.finish and task.finish.year > _LAST_YEAR:
            fault = f"finishes after the year {_LAST_YEAR}"
        else:
            continue
        problems.add(file, f"activity {task.code} {fault}. Correct its dates.", task.row)
    problems.raise_if_any()
