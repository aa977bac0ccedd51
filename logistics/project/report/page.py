"""report.html: one file that needs no network and prints on A4."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from matplotlib.figure import Figure

from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.project import folder
from sitesupply.logistics.project.contents import summary
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.project.report import maps
from sitesupply.logistics.project.report.assumptions import settings
from sitesupply.logistics.project.report.calendar import delivery_months
from sitesupply.logistics.report.chart_style import tidy
from sitesupply.logistics.sourcing.orders import COST_PARTS
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.traffic.chart import traffic_chart
from sitesupply.logistics.waiting import wait_for
from sitesupply.logistics.wording import listing

_MOST_ORDERS_LISTED = 400


def write_report(plan: ProjectPlan, path: Path, progress: Progress = SILENT) -> None:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(number=_number, amount=_amount, day=_day, rows=_rows)
    supply = plan.supply
    placed = supply.orders[supply.orders["supplier"].notna()]
    html = pages.get_template("report.html").render(
        plan=plan,
        summary=summary(plan),
        folder=folder,
        pictures=_pictures(plan, progress),
        colours=maps.supplier_colours(plan),
        by_supplier=_by_supplier(placed, supply.deliveries),
        by_material=_by_material(placed),
        cost_parts=(*COST_PARTS, "total_cost"),
        months=delivery_months(supply.deliveries["date"]),
        settings=settings(plan),
        orders=placed.head(_MOST_ORDERS_LISTED),
    )
    path.write_text(html, encoding="utf-8")


def _pictures(plan: ProjectPlan, progress: Progress) -> dict[str, str]:
    roads, surface = plan.network.roads(), plan.surface
    drawings = {"supply": lambda: maps.supply_map(plan, roads)}
    if surface is not None:
        drawings["center"] = lambda: maps.center_map(plan, surface, roads)
    if plan.traffic.trips:
        drawings["traffic_chart"] = lambda: tidy(traffic_chart(plan.traffic))
        drawings["traffic_map"] = lambda: maps.traffic_map(plan, roads)
    pictures = {}
    for done, (name, draw) in enumerate(drawings.items()):
        checkpoint(progress, done / len(drawings))
        pictures[name] = wait_for(partial(_embedded, draw), progress)
    return pictures


def _embedded(draw: Callable[[], Figure]) -> str:
    png = io.BytesIO()
    draw().savefig(png, format="png")
    return "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()


def _by_supplier(placed: pd.DataFrame, deliveries: pd.DataFrame) -> pd.DataFrame:
    totals = placed.groupby("supplier").agg(
        materials=("material", listing),
        orders=("material", "size"),
        deliveries=("deliveries", "sum"),
        total_cost=("total_cost", "sum"),
    )
    totals["order_by"] = deliveries.groupby("supplier")["order_by"].min()
    return totals.sort_values("total_cost", ascending=False).reset_index()


def _by_material(placed: pd.DataFrame) -> pd.DataFrame:
    groups = placed.groupby([placed["material"].map(name_key), placed["unit"].map(name_key)])
    sums = dict.fromkeys(("quantity", *COST_PARTS, "total_cost"), "sum")
    totals = groups.agg({"material": "first", "unit": "first", **sums})
    return totals.sort_values("total_cost", ascending=False)


def _rows(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return frame.to_dict("records")


def _number(value: float | None, decimals: int = 0) -> str:
    if value is None or pd.isna(value):
        return "–"
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def _amount(value: float) -> str:
    """A quantity, with decimals only where it is small."""
    return _number(value) if value >= 1000 else f"{value:.4g}"


def _day(value: Any) -> str:
    return "–" if pd.isna(value) else f"{value:%Y-%m-%d}"
