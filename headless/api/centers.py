"""Where consolidation centers would pay."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from pyproj import CRS

from sitesupply.headless.support.center_inputs import read_center_options, read_search_area
from sitesupply.headless.support.inputs import Data, File, Inputs
from sitesupply.headless.support.projection import known_crs
from sitesupply.headless.support.raster_writing import write_raster
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.headless.support.road_inputs import ROAD_PARAMETERS, read_network
from sitesupply.logistics.consolidation import locating, surface
from sitesupply.logistics.consolidation.options import AS_MANY_AS_PAY
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.options import read_location_options
from sitesupply.logistics.parameters.parameter import Parameter, Takes, with_pickers
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.staging import Staging
from sitesupply.logistics.tables.catalog import centers as tables
from sitesupply.logistics.tables.catalog.sourcing import ORDERS

_SHARED = (catalog.file("ORDERS", table=ORDERS), *ROAD_PARAMETERS, *catalog.CENTER_PARAMETERS)
SURFACE_PARAMETERS = with_pickers(*_SHARED, catalog.NEAR_BEST_PERCENT)
LOCATING_PARAMETERS = with_pickers(
    *_SHARED,
    Parameter("COUNT", Takes.WHOLE, default=0),
    catalog.file("CANDIDATES", table=tables.CANDIDATES),
    Parameter("ALLOW_SPLIT", Takes.FLAG, default=False),
    replace(catalog.TIME_LIMIT, default=AS_MANY_AS_PAY.time_limit_s),
)


@dataclass(frozen=True, repr=False, eq=False)
class Surface(Result):
    """Costs are those of delivery, stock and the center. Materials cost the same either way."""

    costs: np.ndarray
    """With a center in each cell. Row 0 is the northernmost, and NaN is where none can stand."""
    north_west: tuple[float, float]
    """The outer corner of `costs[0, 0]`, in `crs`."""
    cell_size_m: float
    crs: CRS
    best: gpd.GeoDataFrame
    """One row, or none if no center pays."""
    comparison: gpd.GeoDataFrame
    near_best: gpd.GeoDataFrame
    best_cost: float
    direct_cost: float
    saving: float
    verdict: str
    _input_files: list[Path] = field(default_factory=list)

    def write(self, path: File) -> None:
        """Save `costs` as a GeoTIFF, whole or not at all."""
        with Staging(self._input_files) as staging:
            staged = staging.path(Path(path))
            write_raster(self.costs, self.north_west, self.cell_size_m, self.crs, staged)
            staging.commit()


@dataclass(frozen=True, repr=False, eq=False)
class Centers(Result):
    centers: gpd.GeoDataFrame
    allocations: gpd.GeoDataFrame
    cost_by_count: pd.DataFrame
    total_cost: float
    direct_cost: float
    gap: float
    """At most this share of `total_cost` could still be saved."""
    verdict: str


def cost_surface(
    orders: Data, roads: Data, *, progress: Progress | None = None, **options: Any
) -> Surface:
    """The cost of supply with a center in each cell of a grid. Options: `costsurface`'s."""
    inputs = Inputs(SURFACE_PARAMETERS, progress, orders=orders, roads=roads, **options)
    files, center = inputs.files(), read_center_options(inputs)
    network = read_network(inputs, Part(inputs.log, 0, 0.35))
    found = surface.cost_surface(
        inputs.table("ORDERS"), network, center, read_search_area(inputs), Part(inputs.log, 0.35)
    )
    return Surface(
        found.costs,
        found.grid.north_west,
        found.grid.cell_size_m,
        known_crs(inputs.ground.crs),
        output_frame(found.best, tables.BEST_CENTER, inputs.ground),
        output_frame(found.comparison, tables.COMPARISON, inputs.ground),
        output_frame(found.near_best, tables.NEAR_BEST, inputs.ground),
        found.best_cost,
        found.direct_cost,
        found.saving,
        found.verdict,
        files,
        **said(inputs),
    )


def locate_centers(
    orders: Data, roads: Data, *, progress: Progress | None = None, **options: Any
) -> Centers:
    """Where to open several centers, and each order's way. Options: `locatecenters`'s."""
    inputs = Inputs(LOCATING_PARAMETERS, progress, orders=orders, roads=roads, **options)
    center, location = read_center_options(inputs), read_location_options(inputs)
    network = read_network(inputs, Part(inputs.log, 0, 0.2))
    plan = locating.locate_centers(
        inputs.table("ORDERS"),
        network,
        center,
        read_search_area(inputs),
        location,
        inputs.optional_table("CANDIDATES"),
        Part(inputs.log, 0.2),
    )
    return Centers(
        output_frame(plan.centers, tables.CENTERS, inputs.ground),
        output_frame(plan.allocations, tables.ALLOCATIONS, inputs.ground),
        output_frame(plan.cost_by_count, tables.COST_BY_COUNT, inputs.ground),
        plan.total_cost,
        plan.direct_cost,
        plan.gap,
        plan.verdict,
        **said(inputs),
    )
