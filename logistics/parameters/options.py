"""From parameters to the options of each step."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from sitesupply.logistics.consolidation.options import (
    USUAL_CENTER,
    CenterOptions,
    LandCost,
    LocationOptions,
    Method,
    SearchArea,
)
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.parameters.values import Values
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.tables.catalog.centers import POLYGONS

if TYPE_CHECKING:
    from sitesupply.logistics.channels.options import ChannelOptions
    from sitesupply.logistics.schedule.working_days import WorkCalendar
    from sitesupply.logistics.sourcing.options import SourcingOptions
    from sitesupply.logistics.sourcing.risk import RiskOptions
    from sitesupply.logistics.tables.raw import ReadOptions

ROAD_FIELDS = {
    "highway": "ROADS_CLASS_FIELD",
    "oneway": "ROADS_ONEWAY_FIELD",
    "maxspeed": "ROADS_SPEED_FIELD",
    "maxweight": "ROADS_MAXWEIGHT_FIELD",
    "maxheight": "ROADS_MAXHEIGHT_FIELD",
    "access": "ROADS_ACCESS_FIELD",
    "layer": "ROADS_LEVEL_FIELD",
}
"""For each OpenStreetMap tag, the parameter that picks a field in its place."""


def read_table_options(values: Values) -> ReadOptions:
    from sitesupply.logistics.tables.raw import DETECT, ReadOptions

    if not values.declares("DECIMAL_MARK"):
        return DETECT
    return ReadOptions(
        decimal_mark=(None, ".", ",")[values.choice("DECIMAL_MARK")],
        day_first=(None, True, False)[values.choice("DATE_ORDER")],
        encoding=values.text("ENCODING"),
    )


def read_calendar(values: Values) -> WorkCalendar:
    """Monday to Friday, for an algorithm that does not ask."""
    from sitesupply.logistics.schedule.working_days import WorkCalendar, parse_holidays, parse_week

    if not values.declares("WORKING_DAYS"):
        return WorkCalendar()
    problems = Problems()
    try:
        week = parse_week(values.text("WORKING_DAYS") or "Mon-Fri")
    except InputError as error:
        problems.add("WORKING_DAYS", str(error))
    try:
        holidays = parse_holidays(values.text("HOLIDAYS") or "")
    except InputError as error:
        problems.add("HOLIDAYS", str(error))
    problems.raise_if_any()
    return WorkCalendar(week, holidays)


def read_solve_options(values: Values) -> SolveOptions:
    """An algorithm declares TIME_LIMIT, and MAX_GAP if it has whole-number decisions."""
    gap_percent = values.number("MAX_GAP") if values.declares("MAX_GAP") else 0.0
    return SolveOptions(values.number("TIME_LIMIT") or None, gap_percent / 100)


def read_road_options(values: Values) -> RoadOptions:
    def listed(name: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, re.split("[;,]", values.text(name) or ""))))

    picked = {tag: values.text(name) for tag, name in ROAD_FIELDS.items()}
    return RoadOptions(
        fastest=values.choice("COST") == 1,
        vehicle_weight_t=values.optional_number("VEHICLE_WEIGHT") or None,
        vehicle_height_m=values.optional_number("VEHICLE_HEIGHT") or None,
        max_snap_m=values.number("MAX_SNAP"),
        gap_tolerance_m=values.number("GAP_TOLERANCE"),
        default_speed_kmh=values.number("DEFAULT_SPEED"),
        top_speed_kmh=values.optional_number("TOP_SPEED") or None,
        us_units=values.choice("ROAD_UNITS") == 1,
        fields={tag: field for tag, field in picked.items() if field},
        forward_values=listed("FORWARD_VALUES"),
        backward_values=listed("BACKWARD_VALUES"),
        closed_classes=listed("CLOSED_CLASSES"),
    )


def read_sourcing_options(values: Values) -> SourcingOptions:
    from sitesupply.logistics.sourcing.options import SourcingOptions
    from sitesupply.logistics.sourcing.order_cost_basis import OrderCostBasis

    return SourcingOptions(
        OrderCostBasis(values.choice("ORDER_COST_BASIS")),
        values.number("HOLDING_COST"),
        read_calendar(values),
        read_solve_options(values),
    )


def read_risk_options(values: Values) -> RiskOptions:
    from sitesupply.logistics.sourcing.risk import RiskOptions

    return RiskOptions(
        draws=values.integer("DRAWS"),
        seed=values.integer("SEED"),
        price_spread_percent=values.number("PRICE_SPREAD"),
        fee_spread_percent=values.number("FEE_SPREAD"),
        quantity_spread_percent=values.number("QUANTITY_SPREAD"),
    )


def center_options(values: Values, typed_land_cost: float | None = None) -> CenterOptions:
    """`typed_land_cost` is a figure given as LAND_COST. NEAR_BEST_PERCENT need not be declared."""
    flat = values.optional_number("FLAT_LAND_COST")
    return CenterOptions(
        method=Method(values.choice("METHOD")),
        cell_size_m=values.number("CELL_SIZE"),
        center_capacity=values.optional_number("CENTER_CAPACITY"),
        setup_cost=values.number("SETUP_COST"),
        handling_cost_per_t=values.number("HANDLING_COST"),
        flat_land_cost_per_m2=flat if typed_land_cost is None else typed_land_cost,
        center_area_m2=values.number("CENTER_AREA_M2"),
        near_best_percent=values.number("NEAR_BEST_PERCENT")
        if values.declares("NEAR_BEST_PERCENT")
        else USUAL_CENTER.near_best_percent,
    )


def search_area(
    values: Values, open_land_cost: Callable[[], LandCost | None], progress: Progress
) -> SearchArea:
    problems = Problems()
    polygons = {}
    for name in filter(values.given, ("AREA", "EXCLUDE")):
        with problems.catching():
            geometry = values.layer(name, POLYGONS)["geometry"]
            polygons[name] = geometry.to_numpy()
            if undrawn := int(geometry.isna().sum()):
                progress.warning(f"{name}: {undrawn} features have no polygon, and do not count.")
    with problems.catching():
        land_cost = open_land_cost()
    problems.raise_if_any()
    return SearchArea(polygons.get("AREA"), polygons.get("EXCLUDE"), land_cost)


def read_location_options(values: Values) -> LocationOptions:
    return LocationOptions(
        values.integer("COUNT") or None,
        values.flag("ALLOW_SPLIT"),
        values.number("TIME_LIMIT") or math.inf,
    )


def read_channel_options(values: Values) -> ChannelOptions:
    from sitesupply.logistics.channels.options import ChannelOptions, StockRule
    from sitesupply.logistics.periods import Period

    gap_percent = values.optional_number("MAX_GAP")
    return ChannelOptions(
        period=Period(values.choice("PERIOD")),
        start=values.date("START"),
        interest_percent=values.number("INTEREST"),
        stock_rule=StockRule(values.choice("STOCK_RULE")),
        buffer_percent=values.number("BUFFER"),
        calendar=read_calendar(values),
        time_limit_s=values.number("TIME_LIMIT") or None,
        gap=None if gap_percent is None else gap_percent / 100,
    )
