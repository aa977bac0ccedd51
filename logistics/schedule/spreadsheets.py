"""The tasks of a schedule kept as a table: a plain one, or Navisworks TimeLiner's."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint, paced
from sitesupply.logistics.schedule.predecessors import (
    ActivityIds,
    Counted,
    parse_predecessors,
    parse_span,
)
from sitesupply.logistics.schedule.tasks import Task
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import count_of, listing


def tasks_of_table(rows: pd.DataFrame, duration_note: str, progress: Progress) -> list[Task]:
    """`rows` is a validated SCHEDULE. Rows without an id are numbered.

    `duration_note` is what follows the header of the durations, such as "hours".
    """
    problems = Problems()
    records = list(rows.itertuples())
    if not any(rows[name].notna().any() for name in ("start", "finish", "actual_start")):
        problems.add(records[0].source_file, "no row has a date. Add start and finish columns.")
    tasks = [
        _task(record, number, duration_note, problems)
        for number, record in enumerate(paced(records, progress), start=1)
    ]
    ids = ActivityIds((task.key for task in tasks), (task.name for task in tasks))
    first_rows: dict[str, int] = {}
    for task, record in zip(tasks, records, strict=True):
        checkpoint(progress)
        if (first := first_rows.setdefault(name_key(task.key), record.source_row)) != task.row:
            text = f"the id '{task.key}' is also that of row {first}. Give each its own."
            problems.at(record, "activity_id", text)
        try:
            task.links = parse_predecessors(record.predecessors, ids)
        except InputError as error:
            problems.at(record, "predecessors", str(error))
        task.parent = ids.find(record.parent_id) if record.parent_id else None
        if record.parent_id and not task.parent:
            text = f"no activity has the id '{record.parent_id}'. Correct or delete it."
            problems.at(record, "parent_id", text)
    problems.raise_if_any()
    return _outlined(tasks, list(rows["outline_level"]), records[0].source_file, progress)


def day_of(moment: Any) -> date | None:
    return None if pd.isna(moment) else moment.date()


def _task(record: Any, number: int, duration_note: str, problems: Problems) -> Task:
    code = record.activity_id or record.synchronization_id or record.display_id or str(number)
    task = Task(
        code,
        code,
        record.activity or "",
        day_of(record.start),
        day_of(record.finish),
        task_type=record.task_type,
        milestone=record.milestone if record.milestone in ("start", "finish") else None,
        project=record.project,
        wbs=record.wbs,
        row=record.source_row,
    )
    if not task.start and not task.finish:
        task.start, task.finish = day_of(record.actual_start), day_of(record.actual_finish)
    if stated := record.duration:
        stated += f" {duration_note}" if duration_note and stated[-1].isdecimal() else ""
        span = parse_span(stated)
        if span and span.amount >= 0 and span.counted is not Counted.PERCENT:
            task.duration = span
        elif not (task.start and task.finish):
            text = f"'{stated}' is not a duration. Write it like 5, 5 days or 2 weeks."
            problems.at(record, "duration", text)
    if task.duration and not task.duration.amount and not task.milestone:
        task.milestone = "finish" if record.predecessors or not task.start else "start"
    if record.working_days or record.holidays:
        try:
            task.calendar = WorkCalendar.parse(record.working_days, record.holidays)
        except InputError as error:
            problems.at(record, "working_days or holidays", str(error))
    return task


def _outlined(
    tasks: list[Task], levels: Sequence[float], file: str, progress: Progress
) -> list[Task]:
    """Nest the tasks by level. A row that only names a group becomes its tasks' `wbs`."""
    named = {link.predecessor for task in tasks for link in task.links}
    above: list[tuple[float, Task, bool]] = []
    kept: list[Task] = []
    headings: list[Task] = []
    for task, level, next_level in zip(tasks, levels, [*levels[1:], 0], strict=True):
        while above and not above[-1][0] < level:
            above.pop()
        parents = [each.key for _, each, is_heading in above if not is_heading]
        task.parent = task.parent or (parents[-1] if parents else None)
        task.wbs = task.wbs or " > ".join(each.name for _, each, _ in above) or None
        works = task.finish or task.task_type or task.links or task.key in named
        is_heading = next_level > level and not works
        (headings if is_heading else kept).append(task)
        above.append((level, task, is_heading))
    if headings:
        progress.message(
            f"{file}: headings, with no type or finish, are kept in the column wbs "
            f"({count_of(len(headings), 'row')}): {listing(task.name for task in headings)}."
        )
    return kept
