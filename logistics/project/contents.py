"""What goes into each table of plan.gpkg."""

from __future__ import annotations

import re

import pandas as pd

from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.tables.catalog.plan_layers import PLAN_LAYERS
from sitesupply.logistics.tables.frames import empty_frame
from sitesupply.logistics.tables.schema import Table

_MOST_OPTION_ORDERS = 2000
_OSM_FILE = re.compile(r"\.osm$|\.pbf$|osm_roads", re.IGNORECASE)  # the last is Geofabrik's name
_OSM_CREDIT = "Roads © OpenStreetMap contributors"


def plan_tables(
    plan: ProjectPlan, progress: Progress = SILENT
) -> dict[str, tuple[Table, pd.DataFrame]]:
    """By layer name. The tables of the models are there only if the demand came from models."""
    supply, surface, trucks = plan.supply, plan.surface, plan.traffic
    every_count = len(supply.orders) <= _MOST_OPTION_ORDERS
    tables = {
        "summary": pd.DataFrame([summary(plan)]),
        "warnings": placed_warnings(plan),
        "demand": plan.needs.demand,
        **plan.needs.model_tables,
        "orders": supply.orders,
        "deliveries": supply.deliveries,
        "options": supply.options(every_count, progress),
        "sites": supply.sites,
        "suppliers": supply.suppliers,
        "best_center": surface.best if surface else None,
        "comparison": surface.comparison if surface else None,
        "near_best": surface.near_best if surface else None,
        "road_loads": trucks.road_loads,
        "trips_by_period": trucks.by_period,
        "trips_by_site": trucks.by_site,
        "roads": plan.network.roads(),
    }
    return {
        name: (PLAN_LAYERS[name], empty_frame(PLAN_LAYERS[name]) if frame is None else frame)
        for name, frame in tables.items()
    }


def summary(plan: ProjectPlan) -> dict[str, object]:
    """The row of catalog.project.SUMMARY."""
    supply = plan.supply
    first_days = pd.concat([supply.orders["start"], supply.deliveries["order_by"]])
    return {
        "title": plan.title,
        "total_cost": supply.total_cost,
        "complete": supply.complete,
        "orders": int(supply.orders["supplier"].count()),
        "unsupplied": len(supply.unsupplied),
        "suppliers": supply.orders["supplier"].nunique(),
        "trips": plan.traffic.trips,
        "carbon_kg": plan.traffic.carbon_kg,
        "peak_day": plan.traffic.peak_day,
        "peak_day_trips": plan.traffic.peak_day_trips,
        "center_saving": plan.surface.saving if plan.surface else 0.0,
        "center_verdict": plan.center_verdict,
        "currency": plan.options.currency,
        "road_credit": _OSM_CREDIT if any(map(_OSM_FILE.search, plan.files)) else "",
        "start": first_days.min(),
        "finish": supply.orders["finish"].max(),
    }


def placed_warnings(plan: ProjectPlan) -> pd.DataFrame:
    """Each warning at the first site or supplier that it names, else at a site of its material."""
    sites, suppliers, needs = plan.supply.sites, plan.supply.suppliers, plan.needs.demand
    places = {
        name: (name, point)
        for frame, column in ((suppliers, "supplier"), (sites, "site"))
        for name, point in zip(frame[column], frame["geometry"], strict=True)
    }
    uses = needs.drop_duplicates("material")
    materials = {row.material: (row.site, row.geometry) for row in uses.itertuples()}
    rows = [
        (text, *(_first_named(text, places) or _first_named(text, materials) or (None, None)))
        for text in plan.warnings
    ]
    return pd.DataFrame(rows, columns=["warning", "place", "geometry"], dtype=object)


def _first_named(text: str, places: dict[str, tuple]) -> tuple | None:
    names = sorted((name for name in places if name in text), key=len, reverse=True)
    found = names and re.search(rf"(?<!\w)({'|'.join(map(re.escape, names))})(?!\w)", text)
    return places[found[1]] if found else None
