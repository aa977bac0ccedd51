"""schedule.xlsx: every truck, every order, and the trips in each period."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.progress import SILENT, Progress, checkpoint, nth_part
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.report.workbook_cells import (
    CELL_FORMATS,
    new_workbook,
    print_one_page_wide,
    put_cell,
    put_header,
)
from sitesupply.logistics.tables.catalog.sourcing import DELIVERIES, ORDERS
from sitesupply.logistics.tables.catalog.traffic import BY_PERIOD
from sitesupply.logistics.tables.frames import plain_values
from sitesupply.logistics.tables.schema import Column, Kind
from sitesupply.logistics.waiting import saved_bytes

_DELIVERY_COLUMNS = (
    "date site material quantity unit load_t supplier vehicle_class order_by order_id delivery"
)
_ORDER_COLUMNS = (
    "order_id site activity material quantity unit start finish status supplier price distance_km "
    "deliveries material_cost ordering_cost delivery_cost inventory_cost total_cost runner_up "
    "margin note"
)
_FORMATS = CELL_FORMATS | {Kind.NUMBER: "#,##0.00", Kind.INTEGER: "#,##0"}


def write_schedule(plan: ProjectPlan, path: Path, progress: Progress = SILENT) -> None:
    sheets = (
        ("Deliveries", plan.supply.deliveries, [DELIVERIES[n] for n in _DELIVERY_COLUMNS.split()]),
        ("Orders", plan.supply.orders, [ORDERS[n] for n in _ORDER_COLUMNS.split()]),
        (f"Trips by {plan.traffic.period.noun}", plan.traffic.by_period, list(BY_PERIOD.columns)),
    )
    workbook = new_workbook("Delivery schedule")
    workbook.remove(workbook.active)
    for done, (title, frame, columns) in enumerate(sheets):
        step = nth_part(progress, done, len(sheets))
        _fill(workbook.create_sheet(title), frame, columns, step)
    path.write_bytes(saved_bytes(workbook.save, progress))


def _fill(sheet: Any, frame: pd.DataFrame, columns: list[Column], progress: Progress) -> None:
    for number, column in enumerate(columns, 1):
        checkpoint(progress, number / len(columns))
        values = plain_values(frame[column.name])
        shown = "#,##0.00##" if column.name == "price" else _FORMATS.get(column.kind, "@")
        for row, value in enumerate(values, 2):
            put_cell(sheet, row, number, value).number_format = shown
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        put_header(sheet, 1, number, column.label, min(max(longest + 2, 14), 50))
    sheet.row_dimensions[1].height = 32
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows = "1:1"
    print_one_page_wide(sheet)
