"""The activities of a Primavera XER file: tables of tab-separated text."""

from __future__ import annotations

import re

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.primavera import Export
from sitesupply.logistics.schedule.stated_calendars import StatedCalendar
from sitesupply.logistics.schedule.stated_values import stated_number
from sitesupply.logistics.tables.dates import parse_date
from sitesupply.logistics.tables.text_files import text_lines
from sitesupply.logistics.wording import listing

_Row = dict[str, str]
_TABLES = ("PROJECT", "CALENDAR", "PROJWBS", "TASK", "TASKPRED")
_STARTS = ("act_start_date", "restart_date", "early_start_date", "target_start_date")
_FINISHES = ("act_end_date", "reend_date", "early_end_date", "target_end_date")
# A day is followed by its shifts: "(0||2()((0||0(s|08:00|f|16:00)())))". Sunday is 1.
_WEEKDAY = re.compile(r"\(0\|\|([1-7])\(\)\((\()?")
_EXCEPTION = re.compile(r"\(d\|(\d{5})\)\((\()?")


def read_xer(text: str, file: str, progress: Progress) -> Export:
    tables = _tables(text, file, progress)
    export = Export({row.get("clndr_id", ""): _calendar(row) for row in tables["CALENDAR"]})
    names = {row.get("proj_id"): row.get("proj_short_name", "") for row in tables["PROJECT"]}
    baselines = {row.get("proj_id") for row in tables["PROJECT"] if row.get("orig_proj_id")}
    if baselines == set(names):
        baselines = set()
    if baselines:
        progress.message(f"{file}: baselines not read: {listing(names[x] for x in baselines)}.")
    for row in tables["PROJWBS"]:
        title = row.get("wbs_name", "")
        if row.get("proj_node_flag") == "Y":
            export.titles[names.get(row.get("proj_id"), "")] = title
        else:
            export.headings[row.get("wbs_id", "")] = (title, row.get("parent_wbs_id"))
    for row in tables["TASK"]:
        checkpoint(progress)
        if row.get("proj_id") not in baselines:
            _add_activity(export, row, names.get(row.get("proj_id")) or row.get("proj_id", ""))
    for row in tables["TASKPRED"]:
        export.add_link(
            row.get("pred_task_id", ""),
            row.get("task_id", ""),
            row.get("pred_type", "PR_FS"),
            row.get("lag_hr_cnt"),
        )
    return export


def _add_activity(export: Export, row: _Row, project: str) -> None:
    export.add_activity(
        key=row.get("task_id", ""),
        code=row.get("task_code", ""),
        name=row.get("task_name", ""),
        project=project,
        kind=row.get("task_type", ""),
        starts=[row.get(name) for name in _STARTS],
        finishes=[row.get(name) for name in _FINISHES],
        hours=row.get("target_drtn_hr_cnt"),
        calendar=row.get("clndr_id", ""),
        heading=row.get("wbs_id"),
    )


def _tables(text: str, file: str, progress: Progress) -> dict[str, list[_Row]]:
    tables: dict[str, list[_Row]] = {name: [] for name in _TABLES}
    rows: list[_Row] | None = None
    names: list[str] = []
    row_count = cell_count = 0
    for line in text_lines(text):
        checkpoint(progress)
        marker, _, rest = line.rstrip("\r\n").partition("\t")
        if marker.rstrip(" \0\x1a") == "%E":
            return tables
        if marker == "%T":
            rows = tables.get(rest.strip())
        elif rows is not None and marker == "%F":
            names = [name.strip() for name in rest.split("\t", 1000)]
        elif rows is not None and marker == "%R":
            cells = zip(names, rest.replace('""', '"').split("\t", len(names)), strict=False)
            rows.append({name: cell.strip() for name, cell in cells if cell.strip()})
            row_count, cell_count = row_count + 1, cell_count + len(rows[-1])
            limits.check_table_size(file, row_count, cell_count)
    raise InputError("it is cut short, as its last line, %E, is missing")


def _calendar(row: _Row) -> StatedCalendar:
    calendar = StatedCalendar(row.get("base_clndr_id"))
    calendar.hours_per_day = stated_number(row.get("day_hr_cnt")) or calendar.hours_per_day
    data = re.sub(r"[\s\x7f]", "", row.get("clndr_data", ""))
    for day, shifts in _WEEKDAY.findall(data):
        calendar.weekdays[(int(day) - 2) % 7] = bool(shifts)
    for serial, shifts in _EXCEPTION.findall(data):
        if typed := parse_date(serial):
            calendar.exceptions[typed.day_first] = bool(shifts)
    return calendar
