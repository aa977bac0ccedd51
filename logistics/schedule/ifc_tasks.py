"""The tasks of an IFC model, and the products that they are linked to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.schedule.ifc_times import (
    TimeReader,
    only_early_dates_are_calculated,
    read_calendar,
)
from sitesupply.logistics.schedule.predecessors import Link
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar, work_calendars
from sitesupply.logistics.schedule.task_dates import complete_dates
from sitesupply.logistics.schedule.tasks import Task, activities_frame, activity_ids, describe
from sitesupply.logistics.schedule.working_days import FIVE_DAY_WEEK, WorkCalendar
from sitesupply.logistics.wording import count_of, listing

_LINK_KINDS = {"START_START": "SS", "FINISH_FINISH": "FF", "START_FINISH": "SF"}


@dataclass(frozen=True)
class ModelSchedule:
    activities: pd.DataFrame
    links: pd.DataFrame
    """guid and activity_id: a row for each link as stated, be it to an element or to a storey."""
    tasks: tuple[Task, ...] = ()
    """Keyed by GlobalId, in the order of `activities`."""


def read_ifc_schedule(
    model: Any, file: str, progress: Progress = SILENT, calendar: WorkCalendar = FIVE_DAY_WEEK
) -> ModelSchedule:
    """`calendar` turns durations into dates where the model has no calendar of its own."""
    entities = _current_tasks(model, file, progress)
    tasks = {entity.id(): _task(entity) for entity in entities}
    _make_keys_unique(tasks)
    for number, entity in zip(tasks, entities, strict=True):
        if parent := tasks.get(next((each.id() for each in _parents(entity)), 0)):
            tasks[number].parent = parent.key
    if tasks:
        _read_times(model, entities, tasks, file, progress)
    listed = list(tasks.values())
    complete_dates(listed, calendar, file, progress)
    ids = activity_ids(listed)
    pairs = [(guid, ids[tasks[n].key]) for guid, n in _product_links(model) if n in tasks]
    schedule = ModelSchedule(activities_frame(listed, file, progress), _links(pairs), (*listed,))
    if tasks:
        describe(schedule.activities, file, progress)
    return schedule


def join_schedules(
    schedules: Sequence[ModelSchedule], progress: Progress = SILENT
) -> ModelSchedule:
    """The tasks of federated models. One that is in several counts once, by its GlobalId."""
    filled = [schedule for schedule in schedules if schedule.tasks]
    if len(filled) < 2:
        return (filled or schedules)[0]
    tasks: dict[str, Task] = {}
    pairs: list[tuple[str, str]] = []
    for schedule in filled:
        keys = dict(zip(schedule.activities["activity_id"], schedule.tasks, strict=True))
        pairs += [(guid, keys[each].key) for guid, each in schedule.links.to_numpy()]
        for task in schedule.tasks:
            first = tasks.setdefault(task.key, task)
            tasks[task.key] = replace(first, links=[*dict.fromkeys(first.links + task.links)])
    listed = list(tasks.values())
    ids = activity_ids(listed)
    if renamed := [ids[task.key] for task in listed if ids[task.key] != task.code]:
        progress.warning(f"Different tasks share an id, and were numbered: {listing(renamed)}.")
    file = listing(schedule.activities["source_file"].iloc[0] for schedule in filled)
    links = _links([(guid, ids[key]) for guid, key in pairs])
    return ModelSchedule(activities_frame(listed, file, progress), links, (*listed,))


def _links(pairs: Sequence[tuple[str, str]]) -> pd.DataFrame:
    return pd.DataFrame(list(dict.fromkeys(pairs)), columns=["guid", "activity_id"], dtype=object)


def _current_tasks(model: Any, file: str, progress: Progress) -> list[Any]:
    """A baseline is a copy of the tasks as they once were. It counts only if it is all there is."""
    tasks = model.by_type("IfcTask")
    current = [
        task
        for task in tasks
        if {getattr(each, "PredefinedType", None) for each in _controls(task, "IfcWorkSchedule")}
        != {"BASELINE"}
    ]
    if 0 < len(current) < len(tasks):
        unread = count_of(len(tasks) - len(current), "task")
        progress.message(f"{file}: not read, as part of a baseline: {unread}.")
    return sorted(current or tasks, key=lambda task: task.id())


def _task(entity: Any) -> Task:
    code = getattr(entity, "Identification", None) or getattr(entity, "TaskId", None) or ""
    kind = getattr(entity, "PredefinedType", None)
    if kind in (None, "USERDEFINED", "NOTDEFINED"):
        kind = entity.ObjectType
    key = entity.GlobalId or f"#{entity.id()}"
    return Task(key, code.strip() or key, entity.Name or "", task_type=kind and kind.lower())


def _make_keys_unique(tasks: dict[int, Task]) -> None:
    counts = Counter(task.key for task in tasks.values())
    for number, task in tasks.items():
        if counts[task.key] > 1:
            task.key += f"#{number}"


def _parents(entity: Any) -> Iterator[Any]:
    """The tasks above it, nearest first."""
    seen = {entity.id()}
    while True:
        relations = (*getattr(entity, "Nests", ()), *entity.Decomposes)
        wholes = [x.RelatingObject for x in relations if x.RelatingObject]
        entity = next((x for x in wholes if x.is_a("IfcTask") and x.id() not in seen), None)
        if entity is None:
            return
        seen.add(entity.id())
        yield entity


def _controls(entity: Any, ifc_class: str) -> list[Any]:
    """The schedules or calendars of a task, or else those of the nearest task above it."""
    for each in (entity, *_parents(entity)):
        controls = [getattr(relation, "RelatingControl", None) for relation in each.HasAssignments]
        if found := [control for control in controls if control and control.is_a() == ifc_class]:
            return found
    return []


def _read_times(
    model: Any, entities: Sequence[Any], tasks: dict[int, Task], file: str, progress: Progress
) -> None:
    """A task whose times make no sense stays undated, as the take-off is good without them."""
    successors = [times for x in entities if x.IsSuccessorFrom and (times := _times(x))]
    if use_early_dates := only_early_dates_are_calculated(successors):
        progress.warning(
            f"{file}: the scheduled dates let the tasks start on one day, whatever they wait for. "
            "The model's calculated early dates were used instead."
        )
    reader = TimeReader(model, use_early_dates)
    faults = []
    for entity, (calendar, hours) in zip(
        entities, _calendars(model, entities, file, progress), strict=True
    ):
        checkpoint(progress)
        task = tasks[entity.id()]
        task.calendar = calendar
        try:
            for sequence in entity.IsSuccessorFrom:
                before = sequence.RelatingProcess and tasks.get(sequence.RelatingProcess.id())
                kind = _LINK_KINDS.get(sequence.SequenceType, "FS")
                lag = reader.lag(sequence.TimeLag, task, hours)
                task.links.append(Link(before.key if before else "", kind, lag))
            if times := _times(entity):
                reader.date_task(task, times, bool(entity.IsMilestone), hours)
        except InputError as error:
            task.start = task.finish = task.duration = None
            faults.append(f"{task.code} ({error})")
    if faults:
        progress.warning(f"{file}: the times of these tasks are not used: {listing(faults)}.")


def _calendars(
    model: Any, entities: Sequence[Any], file: str, progress: Progress
) -> list[tuple[WorkCalendar | None, float]]:
    """Each task's calendar and hours a day: its own, else the one that belongs to no task."""
    stated: dict[str, StatedCalendar] = {}
    for entity in model.by_type("IfcWorkCalendar") if model.schema != "IFC2X3" else ():
        try:
            stated[str(entity.id())] = read_calendar(entity)
        except InputError as error:
            progress.warning(f"{file}: the calendar '{entity.Name}' is not used, as {error}.")
    calendars = work_calendars(stated)
    owned = [[str(each.id()) for each in _controls(x, "IfcWorkCalendar")] for x in entities]
    taken = {key for keys in owned for key in keys}
    usual = [key for key in calendars if key not in taken]
    chosen = [next((key for key in (*keys, *usual) if key in calendars), "") for keys in owned]
    return [(calendars.get(key), stated.get(key, StatedCalendar()).hours_per_day) for key in chosen]


def _times(entity: Any) -> Any:
    """Its IfcTaskTime, or in IFC2X3 its IfcScheduleTimeControl."""
    controls = (getattr(relation, "TimeForTask", None) for relation in entity.HasAssignments)
    return getattr(entity, "TaskTime", None) or next(filter(None, controls), None)


def _product_links(model: Any) -> Iterator[tuple[str, int]]:
    """The GlobalId of a product and the entity number of a task."""
    for relation in model.by_type("IfcRelAssignsToProcess"):
        if relation.RelatingProcess:
            for product in _products(relation.RelatedObjects, set()):
                yield product.GlobalId, relation.RelatingProcess.id()
    for relation in model.by_type("IfcRelAssignsToProduct"):
        for product in _products([relation.RelatingProduct], set()):
            for task in relation.RelatedObjects or ():
                yield product.GlobalId, task.id()


def _products(objects: Sequence[Any] | None, seen: set[int]) -> Iterator[Any]:
    """A group, such as a zone or a system, stands for its members."""
    for each in filter(None, objects or ()):
        if each.is_a("IfcProduct"):
            yield each
        elif each.is_a("IfcGroup") and each.id() not in seen:
            seen.add(each.id())
            for grouping in each.IsGroupedBy:
                yield from _products(grouping.RelatedObjects, seen)
