"""Giving each row of a take-off the one activity for which it is bought."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.schedule.element_index import Closeness, ElementIndex
from sitesupply.logistics.schedule.ifc_tasks import ModelSchedule
from sitesupply.logistics.schedule.link_rows import resolve_links
from sitesupply.logistics.schedule.lookup import ActivityLookup
from sitesupply.logistics.tables.catalog.demand import ACTIVITY, ACTIVITY_ID, FINISH, START
from sitesupply.logistics.tables.frames import typed_column
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.wording import listing

_REMOVING = ("demoli", "dismantl", "dispos", "remov", "abriss", "abbruch", "ruckbau", "sloop")
_NOT_BUILDING = ("attendance", "logistic", "maintenance", "move", "operation", "levelofeffort")
_FROM_LINKS, _FROM_MODEL = 0, 1

_Claims = dict[str, tuple[int, Closeness]]
"""For one row: activity id -> where the link comes from, and how exactly it names the row."""


@dataclass(frozen=True)
class Assignment:
    rows: pd.DataFrame
    """With the take-off's index: activity_id, activity, start, finish, note and bought."""
    activities: pd.DataFrame


def assign_activities(
    elements: pd.DataFrame,
    model: ModelSchedule,
    schedule: pd.DataFrame | None = None,
    links: pd.DataFrame | None = None,
    progress: Progress = SILENT,
) -> Assignment:
    """Match take-off rows to activities, by a LINKS table and then by the model's own links.

    `elements` has guid, ifc_class, storey and material. It may have bought_as (the material after
    the rules), parents (the GUIDs that hold the element, nearest first) and ifc_classes (its
    supertypes). A `schedule` replaces the model's tasks.
    """
    activities = model.activities if schedule is None else schedule
    claims: list[_Claims] = [{} for _ in range(len(elements))]
    index = ElementIndex(elements) if links is not None or len(model.links) else None
    if index is not None:
        ids, activities = _model_ids(model, schedule, progress)
        for guid, activity_id in model.links.to_numpy():
            checkpoint(progress)
            for position, closeness in index.within(guid):
                _claim(claims[position], ids[activity_id], (_FROM_MODEL, closeness))
    if index is not None and links is not None:
        activities = _claim_by_table(claims, index, links, activities, progress)
    elif schedule is not None and model.links.empty:
        progress.warning(
            "SCHEDULE dates no element, as the model has no links to tasks. Set LINKS, a table "
            "that says which activity builds which storey, class, material or GUID."
        )
    rows = _choose_all(claims, activities, progress)
    rows.index = elements.index
    return Assignment(rows, activities)


def _claim(claims: _Claims, activity_id: str, rank: tuple[int, Closeness]) -> None:
    claims[activity_id] = min(rank, claims.get(activity_id, rank))


def _model_ids(
    model: ModelSchedule, schedule: pd.DataFrame | None, progress: Progress
) -> tuple[dict[str, str], pd.DataFrame]:
    """What each linked task of the model is called in the activities, and those activities."""
    ids = {each: each for each in model.links["activity_id"]}
    if schedule is None:
        return ids, model.activities
    lookup = ActivityLookup(schedule)
    lost, renamed = [], []
    for task in model.activities[model.activities["activity_id"].isin(ids)].itertuples():
        by_id = lookup.with_id(task.activity_id)
        by_name = lookup.candidates(None, task.activity, task.start, task.finish)
        # Programs number their tasks 1, 2, 3, so an id that agrees may do so by chance.
        found = by_name[0] if len(by_name) == 1 else by_id
        if found is None:
            lost.append(task.activity_id)
            continue
        ids[task.activity_id] = found.activity_id
        if not any(found is each for each in by_name):
            renamed.append(f"{task.activity_id} ('{task.activity}' and '{found.activity}')")
    if renamed:
        progress.warning(f"The model and SCHEDULE name these differently: {listing(renamed)}.")
    if not lost:
        return ids, schedule
    progress.warning(
        f"SCHEDULE has no activity with the id or the name of the model's {listing(lost)}. "
        "Their elements keep the model's dates, unless LINKS names them."
    )
    kept = model.activities[model.activities["activity_id"].isin(lost)].copy()
    kept["predecessors"] = kept["parent_id"] = None
    return ids, pd.concat([schedule, kept], ignore_index=True)


def _claim_by_table(
    claims: list[_Claims],
    index: ElementIndex,
    links: pd.DataFrame,
    activities: pd.DataFrame,
    progress: Progress,
) -> pd.DataFrame:
    ids, activities = resolve_links(links, activities, progress)
    idle = []
    for link, activity_id in zip(links.itertuples(), ids, strict=True):
        checkpoint(progress)
        named = list(index.named_by(link))
        for position, closeness in named:
            _claim(claims[position], activity_id, (_FROM_LINKS, closeness))
        if not named:
            idle.append(link.source_row)
    if idle:
        progress.warning(
            f"{links['source_file'].iloc[0]}: {len(idle)} of {len(links)} rows match no element of "
            f"the model (row {listing(idle)}). Compare their GUIDs and names with TAKEOFF."
        )
    return activities


def _choose_all(
    claims: list[_Claims], activities: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    by_id = {activity.activity_id: activity for activity in activities.itertuples()}
    chosen: list[tuple[Any, str | None, bool]] = []
    for each in claims:
        checkpoint(progress)
        chosen.append(_choose(each, by_id) if each else (None, None, True))
    rows = pd.DataFrame(
        {
            column.name: typed_column(column, (getattr(a, column.name, None) for a, _, _ in chosen))
            for column in (ACTIVITY_ID, ACTIVITY, START, FINISH)
        }
    )
    rows["note"] = pd.Series([note for _, note, _ in chosen], dtype=object)
    rows["bought"] = pd.Series([bought for _, _, bought in chosen], dtype=bool)
    if shared := sum(bool(note) and bought for _, note, bought in chosen):
        progress.message(f"{shared} take-off rows are on several activities, and are bought once.")
    if removed := int((~rows["bought"]).sum()):
        progress.warning(f"{removed} take-off rows are only demolished or removed, so not bought.")
    return rows


def _choose(claims: _Claims, by_id: Mapping[str, Any]) -> tuple[Any, str | None, bool]:
    """The activity, a note, and whether anything is bought.

    Of equally exact links the earliest wins, as the material must be there by then.
    """
    source = min(source for source, _ in claims.values())
    linked = [by_id[each] for each, rank in claims.items() if rank[0] == source]
    building = [each for each in linked if not _kind(each).startswith(_REMOVING)]
    if not building:
        return linked[0], f"Only demolished or removed, in {linked[0].activity_id}.", False
    summaries = {above for each in building for above in _summaries(each, by_id)}
    best = min(
        building,
        key=lambda each: (
            pd.isna(each.start),
            _kind(each) in _NOT_BUILDING,
            claims[each.activity_id],
            each.activity_id in summaries,
            pd.Timestamp.max if pd.isna(each.start) else each.start,
            each.Index,
        ),
    )
    closeness = claims[best.activity_id]
    others = [x.activity_id for x in linked if x is not best and claims[x.activity_id] <= closeness]
    note = f"Also on {listing(others)}; bought once, for {best.activity_id}." if others else None
    return best, note, True


def _kind(activity: Any) -> str:
    return header_key(activity.task_type) if activity.task_type else ""


def _summaries(activity: Any, by_id: Mapping[str, Any]) -> set[str]:
    above: set[str] = set()
    while activity.parent_id in by_id and activity.parent_id not in above:
        above.add(activity.parent_id)
        activity = by_id[activity.parent_id]
    return above
