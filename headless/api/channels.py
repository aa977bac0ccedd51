"""Supply channels over time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import geopandas as gpd
import pandas as pd

from sitesupply.headless.support.inputs import Data, Inputs
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.headless.support.road_inputs import DISTANCE_PARAMETERS, optional_distances
from sitesupply.logistics.channels import planning
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.options import read_channel_options
from sitesupply.logistics.parameters.parameter import Parameter, Takes, with_pickers
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import channel_plan
from sitesupply.logistics.tables.catalog import channels as tables

CHANNEL_PARAMETERS = with_pickers(
    catalog.file("NEEDS", table=tables.NEEDS),
    catalog.file("CHANNELS", table=tables.CHANNELS),
    catalog.file("OFFERS", table=tables.OFFERS),
    catalog.file("STORAGES", table=tables.STORAGES),
    catalog.PERIOD,
    Parameter("START", Takes.DATE),
    catalog.number("INTEREST", default=0, maximum=100),
    catalog.choice("STOCK_RULE", "whether stock stays in its channel", "channel", "pooled"),
    catalog.number("BUFFER", default=0),
    *catalog.CALENDAR_PARAMETERS,
    *DISTANCE_PARAMETERS,
    catalog.TIME_LIMIT,
    replace(catalog.MAX_GAP, default=None),
)


@dataclass(frozen=True, repr=False, eq=False)
class Channels(Result):
    plan: pd.DataFrame
    stock: pd.DataFrame
    areas: pd.DataFrame
    costs: pd.DataFrame
    flows: gpd.GeoDataFrame
    total_cost: float
    gap: float
    unplanned: tuple[str, ...]
    """The materials that no channel brings, and that are missing from `total_cost`."""


def plan_channels(
    needs: Data,
    channels: Data,
    offers: Data,
    storages: Data,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Channels:
    """How much comes from which source into which storage, by period. Options: `planchannels`'s."""
    given = {"needs": needs, "channels": channels, "offers": offers, "storages": storages}
    inputs = Inputs(CHANNEL_PARAMETERS, progress, **given, **options)
    result = planning.plan_channels(
        inputs.table("NEEDS"),
        inputs.table("CHANNELS"),
        inputs.table("OFFERS"),
        inputs.table("STORAGES"),
        read_channel_options(inputs),
        optional_distances(inputs, Part(inputs.log, 0, 0.15)),
        Part(inputs.log, 0.15),
    )
    return Channels(
        output_frame(result.plan, channel_plan.PLAN, inputs.ground),
        output_frame(result.stock, channel_plan.STOCK, inputs.ground),
        output_frame(result.areas, channel_plan.AREAS, inputs.ground),
        output_frame(result.costs, channel_plan.COSTS, inputs.ground),
        output_frame(result.flows, channel_plan.FLOWS, inputs.ground),
        result.total_cost,
        result.gap,
        tuple(result.unplanned),
        **said(inputs),
    )
