"""The two kinds of place to choose centers from: a grid's cells, or the planner's plots."""

from __future__ import annotations

from typing import Protocol

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.cells import Cells, blocks
from sitesupply.logistics.consolidation.costs import OrderCosts
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.problem import NO_CENTERS, Layout, LocationProblem
from sitesupply.logistics.consolidation.location.screening import solve_on_cells
from sitesupply.logistics.consolidation.location.solving import solve_location
from sitesupply.logistics.consolidation.spots import Spots
from sitesupply.logistics.progress import Progress

_TILE_COSTS = 3_000_000
"""Orders times tiles. Smaller tiles rule out more cells, but take longer to judge."""
_MOST_TILES = 4000


class Choices(Protocol):
    """The orders in its problems and layouts are the movable ones."""

    def __len__(self) -> int: ...

    @property
    def optimistic(self) -> LocationProblem:
        """What no layout can do better than, to explain why there is none."""

    def solve(self, count: int | None, clock: Clock, start: np.ndarray) -> Layout: ...

    def spots(self, centers: np.ndarray) -> Spots: ...

    def describe(self, centers: np.ndarray) -> pd.DataFrame:
        """Their `center` (None for a cell), `setup_cost`, `throughput_t` and `geometry`."""


class CellChoices:
    def __init__(self, cells: Cells, costs: OrderCosts, progress: Progress) -> None:
        self._cells, self._costs = cells, costs
        self._once_chosen = NO_CENTERS
        orders = max(len(costs.movable), 1)
        self.tiles = cells.tiles(min(max(_TILE_COSTS // orders, 16), _MOST_TILES))
        self.optimistic = self._problem(self._best_of_tiles(progress))

    def __len__(self) -> int:
        return len(self._cells)

    def solve(self, count: int | None, clock: Clock, start: np.ndarray) -> Layout:
        layout = solve_on_cells(self, count, clock, start, self._once_chosen)
        self._once_chosen = np.union1d(self._once_chosen, layout.centers)
        return layout

    def problem(self, cells: np.ndarray) -> LocationProblem:
        return self._problem(self.spots(cells))

    def spots(self, centers: np.ndarray) -> Spots:
        return self._cells.spots(centers)

    def describe(self, centers: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "center": np.full(len(centers), None),
                "setup_cost": self._cells.setup_cost[centers],
                "throughput_t": np.nan,
                "geometry": self._cells.points(centers),
            }
        )

    def _problem(self, spots: Spots) -> LocationProblem:
        costs = self._costs
        return LocationProblem.unlimited(costs.via(spots), costs.bypass, spots.setup_cost)

    def _best_of_tiles(self, progress: Progress) -> Spots:
        """Costs never fall with distance, so a tile's shortest distances give its lowest costs."""
        one = self.spots(self.tiles[0][:1])
        values_each = max(map(len, self.tiles)) * (len(one.inbound_km) + len(one.outbound_km))
        parts = []
        for block in blocks(len(self.tiles), values_each, progress):
            tiles = self.tiles[block]
            spots = self.spots(np.concatenate(tiles))
            starts = np.cumsum([0, *map(len, tiles[:-1])])
            fields = (spots.setup_cost, spots.inbound_km, spots.outbound_km)
            parts.append([np.fmin.reduceat(values, starts, axis=-1) for values in fields])
        return Spots(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))


class PlotChoices:
    def __init__(
        self,
        plots: pd.DataFrame,
        spots: Spots,
        costs: OrderCosts,
        allow_split: bool,
        progress: Progress,
    ) -> None:
        self._plots, self._spots = plots, spots
        runs = blocks(len(plots), len(costs.movable), progress)
        self.optimistic = LocationProblem(
            np.hstack([costs.via(spots.among(block)) for block in runs]),
            costs.bypass,
            spots.setup_cost,
            costs.load_t,
            plots["throughput_t"].fillna(np.inf).to_numpy(float),
            allow_split,
        )

    def __len__(self) -> int:
        return len(self._plots)

    def solve(self, count: int | None, clock: Clock, start: np.ndarray) -> Layout:
        return solve_location(self.optimistic, count, clock, start)

    def spots(self, centers: np.ndarray) -> Spots:
        return self._spots.among(centers)

    def describe(self, centers: np.ndarray) -> pd.DataFrame:
        columns = ["center", "setup_cost", "throughput_t", "geometry"]
        return self._plots.iloc[centers][columns].reset_index(drop=True)
