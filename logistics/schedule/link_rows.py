"""Which activity each row of a LINKS table means."""

from __future__ import annotations

from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.schedule.lookup import ActivityLookup
from sitesupply.logistics.schedule.spreadsheets import day_of
from sitesupply.logistics.schedule.tasks import Task, activities_frame, unique_id
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import count_of, listing


def tasks_of_links(links: pd.DataFrame) -> list[Task]:
    """The activities that a LINKS table dates by itself, each once."""
    own = _OwnTasks(set())
    for row in links.itertuples():
        if row.activity_id or row.activity:
            own.id_for(row)
    return list(own.tasks.values())


def resolve_links(
    links: pd.DataFrame, activities: pd.DataFrame, progress: Progress = SILENT
) -> tuple[list[str], pd.DataFrame]:
    """The activity id of each row, and the activities with those that only LINKS holds."""
    lookup = ActivityLookup(activities)
    own = _OwnTasks(set(map(name_key, activities["activity_id"])))
    problems = Problems()
    ids, redated, renamed = [], [], []
    for row in links.itertuples():
        checkpoint(progress)
        found = lookup.candidates(row.activity_id, row.activity, row.start, row.finish)
        dated = pd.notna(row.start) and pd.notna(row.finish)
        if fault := _fault(row, found, dated):
            problems.at(row, None, fault)
        elif len(found) != 1 or (dated and not _can_hold(found[0], row)):
            ids.append(own.id_for(row))
        else:
            ids.append(found[0].activity_id)
            if dated and (row.start, row.finish) != (found[0].start, found[0].finish):
                redated.append(ids[-1])
            if row.activity and name_key(row.activity) != name_key(found[0].activity):
                renamed.append(f"{ids[-1]} ('{row.activity}' and '{found[0].activity}')")
    problems.raise_if_any()
    if redated:
        progress.warning(f"LINKS has other dates for {listing(redated)}. The schedule's were used.")
    if renamed:
        progress.warning(f"LINKS and the schedule name these differently: {listing(renamed)}.")
    if not own.tasks:
        return ids, activities
    added = activities_frame(list(own.tasks.values()), links["source_file"].iloc[0], progress)
    if activities.empty:
        return ids, added
    progress.warning(
        f"The dates in LINKS are kept for {count_of(len(added), 'activity')} with no single dated "
        f"match in the schedule: {listing(added['activity_id'])}."
    )
    return ids, pd.concat([activities, added], ignore_index=True)


def _fault(row: Any, found: list[Any], dated: bool) -> str | None:
    named = row.activity_id or row.activity
    if not named:
        return "the row names no activity. Fill in activity_id or activity."
    if not (row.guid or row.storey or row.ifc_class or row.material):
        return (
            "the row names no elements. Fill in guid, storey, ifc_class or material, or * for all."
        )
    if dated or len(found) == 1:
        return None
    if found:
        ids = listing(each.activity_id for each in found)
        return f"several activities are named '{row.activity or named}'. Give one id of: {ids}."
    return (
        f"the schedule has no activity '{named}'. Correct it, set SCHEDULE, or give the row a "
        "start and a finish."
    )


def _can_hold(activity: Any, row: Any) -> bool:
    """Schedules use milestones as headings, which share their name with weeks of work."""
    return pd.notna(activity.start) and not (activity.milestone and row.finish > row.start)


class _OwnTasks:
    def __init__(self, taken: set[str]) -> None:
        self._taken = taken
        self.tasks: dict[tuple[Any, ...], Task] = {}

    def id_for(self, row: Any) -> str:
        code, start, finish = row.activity_id or row.activity, day_of(row.start), day_of(row.finish)
        identity = (name_key(code), start, finish)
        if identity not in self.tasks:
            code = unique_id(code.replace(";", ","), self._taken)
            name = row.activity or row.activity_id
            self.tasks[identity] = Task(code, code, name, start, finish, row=row.source_row)
        return self.tasks[identity].code
