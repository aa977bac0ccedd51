"""Distances on the roads, and the trucks that drive them."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Any

import geopandas as gpd
import pandas as pd

from sitesupply.headless.support.inputs import Data, Inputs
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.headless.support.road_inputs import ROAD_PARAMETERS, read_network
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.parameter import Parameter, Takes, with_pickers
from sitesupply.logistics.periods import Period
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.roads.matrix import distance_matrix, named_places
from sitesupply.logistics.tables.catalog import sourcing, traffic
from sitesupply.logistics.tables.catalog.roads import PLACES, ROAD_DISTANCES
from sitesupply.logistics.tables.schema import Shape
from sitesupply.logistics.traffic import movements

MATRIX_PARAMETERS = with_pickers(
    *ROAD_PARAMETERS,
    catalog.file("ORIGINS"),
    catalog.text("ORIGIN_ID", "the column that names each origin"),
    catalog.file("DESTINATIONS"),
    catalog.text("DESTINATION_ID", "the column that names each destination"),
    Parameter("DRAW_ROUTES", Takes.FLAG, default=True),
)
TRUCK_PARAMETERS = with_pickers(
    catalog.file("ORDERS", table=sourcing.ORDERS),
    catalog.file("DELIVERIES", table=sourcing.DELIVERIES),
    *catalog.TRAFFIC_PARAMETERS,
    *ROAD_PARAMETERS,
)


@dataclass(frozen=True, repr=False, eq=False)
class Distances(Result):
    distances: pd.DataFrame
    """A GeoDataFrame of the routes, unless `draw_routes=False`. NaN where there is no way."""


@dataclass(frozen=True, repr=False, eq=False)
class Traffic(Result):
    road_loads: gpd.GeoDataFrame
    by_period: pd.DataFrame
    by_site: gpd.GeoDataFrame
    vehicle_table: pd.DataFrame
    carbon_kg: float
    trips: int
    """One for each delivery, in and out."""
    peak_day: date | None
    peak_day_trips: int


def road_distances(
    roads: Data,
    origins: Data,
    destinations: Data,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Distances:
    """A truck's route from every origin to every destination. Options: `roaddistances`'s."""
    given = {"roads": roads, "origins": origins, "destinations": destinations}
    inputs = Inputs(MATRIX_PARAMETERS, progress, **given, **options)
    network = read_network(inputs, Part(inputs.log, 0, 0.4))
    problems, places = Problems(), {}
    for kind in ("origin", "destination"):
        with problems.catching():
            column = inputs.text(f"{kind.upper()}_ID")
            table = inputs.layer(f"{kind.upper()}S", PLACES, {"name": column} if column else {})
            places[kind] = named_places(table, kind, inputs.log)
    problems.raise_if_any()
    drawn, step = inputs.flag("DRAW_ROUTES"), Part(inputs.log, 0.4)
    matrix = distance_matrix(network, places["origin"], places["destination"], drawn, step)
    declared = ROAD_DISTANCES if drawn else ROAD_DISTANCES.but(shape=Shape.NONE)
    return Distances(output_frame(matrix, declared, inputs.ground), **said(inputs))


def truck_movements(
    orders: Data,
    deliveries: Data,
    roads: Data | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Traffic:
    """Trucks per road and period, and their carbon. Options: `truckmovements`'s.

    Without `roads`, trucks go back the way that they came.
    """
    given = {"orders": orders, "deliveries": deliveries, "roads": roads}
    inputs = Inputs(TRUCK_PARAMETERS, progress, **given, **options)
    network = read_network(inputs, Part(inputs.log, 0, 0.3)) if inputs.given("ROADS") else None
    trucks = movements.truck_movements(
        inputs.table("ORDERS"),
        inputs.table("DELIVERIES"),
        Period(inputs.choice("PERIOD")),
        inputs.optional_table("VEHICLES"),
        network,
        Part(inputs.log, 0.3),
    )
    return Traffic(
        output_frame(trucks.road_loads, traffic.ROAD_LOADS, inputs.ground),
        output_frame(trucks.by_period, traffic.BY_PERIOD, inputs.ground),
        output_frame(trucks.by_site, traffic.BY_SITE, inputs.ground),
        output_frame(trucks.vehicles, traffic.VEHICLES, inputs.ground),
        trucks.carbon_kg,
        trucks.trips,
        trucks.peak_day,
        trucks.peak_day_trips,
        **said(inputs),
    )
