"""From demand, quotes and roads to orders, the place for a center, and the traffic."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.consolidation.options import ANYWHERE, CenterOptions, SearchArea
from sitesupply.logistics.consolidation.surface import CostSurface, cost_surface
from sitesupply.logistics.parameters.options import read_sourcing_options
from sitesupply.logistics.parameters.values import Values
from sitesupply.logistics.periods import Period
from sitesupply.logistics.progress import Part, Recorder, checkpoint
from sitesupply.logistics.project.site_models import ProjectDemand
from sitesupply.logistics.roads.network import RoadNetwork
from sitesupply.logistics.sourcing.options import SourcingOptions
from sitesupply.logistics.sourcing.selection import SupplyPlan, select_suppliers
from sitesupply.logistics.traffic.movements import Traffic, truck_movements
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class ProjectOptions:
    title: str | None = None
    """None names the plan after its sites."""
    currency: str = ""
    """Only a label for the report. Nothing is converted."""
    sourcing: SourcingOptions = field(default_factory=SourcingOptions)
    center: CenterOptions = field(default_factory=CenterOptions)
    period: Period = Period.WEEK

    @classmethod
    def of(cls, values: Values, center: CenterOptions) -> ProjectOptions:
        return cls(
            values.text("TITLE"),
            values.text("CURRENCY") or "",
            read_sourcing_options(values),
            center,
            Period(values.choice("PERIOD")),
        )


@dataclass(frozen=True)
class ProjectPlan:
    title: str
    options: ProjectOptions
    needs: ProjectDemand
    network: RoadNetwork
    supply: SupplyPlan
    surface: CostSurface | None
    """None if nothing is supplied."""
    traffic: Traffic
    files: tuple[str, ...]
    """The names of the input files."""
    messages: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def raster(self) -> tuple[np.ndarray, tuple[float, float], float]:
        """The surface's costs, north-west corner and cell size.

        Without a surface it is one empty cell, so that no earlier plan's stays beside this one.
        """
        west, _, _, north = self.network.bounds
        costs = self.surface.costs if self.surface else np.full((1, 1), np.nan)
        corner = self.surface.grid.north_west if self.surface else (west, north)
        return costs, corner, self.options.center.cell_size_m

    @property
    def center_verdict(self) -> str:
        return self.surface.verdict if self.surface else "No order could go through a center."


def plan_project(
    needs: ProjectDemand,
    quotes: pd.DataFrame,
    network: RoadNetwork,
    log: Recorder,
    options: ProjectOptions | None = None,
    search: SearchArea = ANYWHERE,
    vehicles: pd.DataFrame | None = None,
    files: tuple[str, ...] = (),
) -> ProjectPlan:
    """`log` has heard the inputs being read, so that the report can repeat all that it said."""
    options = options or ProjectOptions()
    supply = select_suppliers(needs.demand, quotes, network, options.sourcing, Part(log, 0, 0.2))
    surface = None
    if not shapely.is_missing(supply.orders["geometry"].to_numpy()).all():
        surface = cost_surface(supply.orders, network, options.center, search, Part(log, 0.2, 0.8))
    traffic = truck_movements(
        supply.orders, supply.deliveries, options.period, vehicles, network, Part(log, 0.8, 1)
    )
    checkpoint(log, 1)
    return ProjectPlan(
        options.title or f"Supply plan for {listing(supply.sites['site'], 3)}",
        options,
        needs,
        network,
        supply,
        surface,
        traffic,
        files,
        tuple(dict.fromkeys(log.messages)),
        tuple(dict.fromkeys(log.warnings)),
    )
