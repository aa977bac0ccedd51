"""Tasks as a schedule file states them, and the activities table made of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache

import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.predecessors import ActivityIds, Link, Span, predecessors_text
from sitesupply.logistics.schedule.working_days import WorkCalendar, holidays_text
from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES
from sitesupply.logistics.tables.frames import typed_frame
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import count_of, listing


@dataclass
class Task:
    key: str
    """Unique in its file. `parent` and the predecessors of `links` are keys."""
    code: str
    """The id that the planner sees, which may repeat."""
    name: str = ""
    start: date | None = None
    finish: date | None = None
    duration: Span | None = None
    parent: str | None = None
    links: list[Link] = field(default_factory=list)
    task_type: str | None = None
    milestone: str | None = None
    calendar: WorkCalendar | None = None
    project: str | None = None
    wbs: str | None = None
    row: int | None = None


def choose_project(
    tasks: list[Task], project: str | None, titles: dict[str, str], file: str, progress: Progress
) -> list[Task]:
    """The tasks of the project with that id or title, or all. `titles` maps ids to titles."""
    counts = Counter(task.project for task in tasks if task.project)
    held = listing((f"{name} ({count})" for name, count in counts.items()), 40)
    if not project:
        if len(counts) > 1:
            progress.warning(
                f"{file} holds the activities of {len(counts)} projects, and all were read. "
                f"To read one, set PROJECT to its id: {held}."
            )
        return tasks
    if not counts:
        progress.warning(f"PROJECT is not used, as {file} holds one schedule only.")
        return tasks
    wanted = [name for name in counts if name_key(name) == name_key(project)] or [
        name for name in counts if name_key(titles.get(name, "")) == name_key(project)
    ]
    if len(wanted) != 1:
        fault = "several projects" if wanted else "no project with activities"
        raise InputError(f"{file} has {fault} named '{project}'. Set PROJECT to one of: {held}.")
    return [task for task in tasks if task.project == wanted[0]]


def activity_ids(tasks: Sequence[Task]) -> dict[str, str]:
    """A unique id for each key: its code, after its project where projects share codes."""
    codes = [" ".join((task.code or task.key).replace(";", ",").split()) for task in tasks]
    if len(set(map(name_key, codes))) < len(codes) and len({t.project for t in tasks}) > 1:
        codes = [f"{t.project}/{c}".replace(";", ",") for t, c in zip(tasks, codes, strict=True)]
    taken: set[str] = set()
    return {task.key: unique_id(code, taken) for task, code in zip(tasks, codes, strict=True)}


def unique_id(code: str, taken: set[str]) -> str:
    """The code, numbered if its key is in `taken`, to which it is then added."""
    candidate, number = code, 1
    while name_key(candidate) in taken:
        number += 1
        candidate = f"{code} ({number})"
    taken.add(name_key(candidate))
    return candidate


def activities_frame(tasks: Sequence[Task], file: str, progress: Progress) -> pd.DataFrame:
    ids = activity_ids(tasks)
    known = ActivityIds(ids.values())
    first_day = min((task.start for task in tasks if task.start), default=date.min)
    records = []
    cut = []
    for task in tasks:
        checkpoint(progress)
        inside = [link for link in task.links if link.predecessor in ids]
        cut += [ids[task.key]] * (len(task.links) - len(inside))
        links = [replace(link, predecessor=ids[link.predecessor]) for link in inside]
        records.append(
            vars(task)
            | {
                "activity_id": ids[task.key],
                "activity": " ".join(task.name.split()) or f"Activity {ids[task.key]}",
                "predecessors": predecessors_text(links, known),
                "parent_id": ids.get(task.parent or ""),
                "working_days": task.calendar and task.calendar.week_text,
                "holidays": task.calendar and _holidays_from(task.calendar, first_day),
            }
        )
    if cut:
        progress.warning(
            f"{file}: links from activities that were not read are left out ({len(cut):,}). "
            f"They lead to {listing(cut)}."
        )
    frame = typed_frame(ACTIVITIES, records)
    frame["source_file"] = pd.Series([file] * len(tasks), dtype=object)
    rows = [task.row or number for number, task in enumerate(tasks, start=1)]
    frame["source_row"] = pd.Series(rows, dtype="int64")
    return frame


def describe(activities: pd.DataFrame, file: str, progress: Progress) -> None:
    links = sum(text.count(";") + 1 for text in activities["predecessors"] if text)
    dated = activities["start"].notna() & activities["finish"].notna()
    text = f"{file}: {count_of(len(activities), 'activity')} and {count_of(links, 'link')}"
    if dated.any():
        text += f", {activities['start'].min():%Y-%m-%d} to {activities['finish'].max():%Y-%m-%d}"
    progress.message(f"{text}.")
    if not dated.all():
        progress.warning(
            f"{file}: there are no dates for {count_of((~dated).sum(), 'activity')}: "
            f"{listing(activities['activity_id'][~dated])}."
        )


@lru_cache(maxsize=64)
def _holidays_from(calendar: WorkCalendar, first_day: date) -> str | None:
    """Calendars often hold decades of past holidays, which no delay can reach."""
    return holidays_text(day for day in calendar.holidays if day >= first_day) or None
