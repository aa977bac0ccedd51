"""Whom to buy from, and how sure that choice is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import pandas as pd

from sitesupply.headless.support.inputs import Data, Inputs
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.headless.support.road_inputs import DISTANCE_PARAMETERS, read_distances
from sitesupply.logistics.limits import TABLE_ROWS
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.options import read_risk_options, read_sourcing_options
from sitesupply.logistics.parameters.parameter import Parameter, Takes, with_pickers
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.sourcing import risk, selection
from sitesupply.logistics.tables.catalog import sourcing as tables

_SHARED = (catalog.DEMAND, catalog.SUPPLIERS, *DISTANCE_PARAMETERS, *catalog.SOURCING_PARAMETERS)
SUPPLY_PARAMETERS = with_pickers(
    *_SHARED,
    Parameter("ALL_OPTIONS", Takes.FLAG, default=False),
    Parameter(
        "MAX_OPTIONS", Takes.WHOLE, default=tables.USUAL_PAIRS_LISTED, minimum=1, maximum=TABLE_ROWS
    ),
)
RISK_PARAMETERS = with_pickers(
    *_SHARED,
    *(catalog.number(f"{x}_SPREAD", default=10, maximum=100) for x in ("PRICE", "FEE", "QUANTITY")),
    Parameter("DRAWS", Takes.WHOLE, default=10_000, minimum=1),
    Parameter("SEED", Takes.WHOLE, default=1),
)


@dataclass(frozen=True, repr=False, eq=False)
class Supply(Result):
    orders: gpd.GeoDataFrame
    deliveries: gpd.GeoDataFrame
    options: pd.DataFrame
    supplier_points: gpd.GeoDataFrame
    site_points: gpd.GeoDataFrame
    total_cost: float
    complete: bool
    """False if some demand has no supplier, and so is missing from `total_cost`."""
    gap: float


@dataclass(frozen=True, repr=False, eq=False)
class Risk(Result):
    risk: pd.DataFrame
    total_cost: float
    complete: bool
    mean_cost: float
    p10_cost: float
    p90_cost: float
    mean_regret: float


def select_suppliers(
    demand: Data,
    suppliers: Data,
    roads: Data | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Supply:
    """The cheapest supplier and number of deliveries for each need. Options: `selectsuppliers`'s.

    `suppliers` has a row for each quote. Give `roads`, or a table as `distances`.
    """
    given = {"demand": demand, "suppliers": suppliers, "roads": roads}
    inputs = Inputs(SUPPLY_PARAMETERS, progress, **given, **options)
    plan = _supply_plan(inputs, Part(inputs.log, 0, 0.8))
    every_number, most = inputs.flag("ALL_OPTIONS"), inputs.integer("MAX_OPTIONS")
    listed = plan.options(every_number, Part(inputs.log, 0.8), most)
    return Supply(
        output_frame(plan.orders, tables.ORDERS, inputs.ground),
        output_frame(plan.deliveries, tables.DELIVERIES, inputs.ground),
        output_frame(listed, tables.OPTIONS, inputs.ground),
        output_frame(plan.suppliers, tables.SUPPLIER_POINTS, inputs.ground),
        output_frame(plan.sites, tables.SITE_POINTS, inputs.ground),
        plan.total_cost,
        plan.complete,
        plan.gap,
        **said(inputs),
    )


def supplier_risk(
    demand: Data,
    suppliers: Data,
    roads: Data | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Risk:
    """How the plan fares as prices, fees and quantities vary. Options: `supplierrisk`'s."""
    given = {"demand": demand, "suppliers": suppliers, "roads": roads}
    inputs = Inputs(RISK_PARAMETERS, progress, **given, **options)
    settings = read_risk_options(inputs)
    plan = _supply_plan(inputs, Part(inputs.log, 0, 0.3))
    drawn = risk.supplier_risk(plan, settings, Part(inputs.log, 0.3))
    return Risk(
        output_frame(drawn.table, tables.RISK, inputs.ground),
        plan.total_cost,
        plan.complete,
        drawn.mean_cost,
        drawn.percentile(10),
        drawn.percentile(90),
        drawn.mean_regret,
        **said(inputs),
    )


def _supply_plan(inputs: Inputs, progress: Progress) -> selection.SupplyPlan:
    options = read_sourcing_options(inputs)
    needs, quotes = inputs.table("DEMAND"), inputs.table("SUPPLIERS")
    distances = read_distances(inputs, Part(progress, 0, 0.4))
    return selection.select_suppliers(needs, quotes, distances, options, Part(progress, 0.4))
