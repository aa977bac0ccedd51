"""The cells of a grid in which a center could stand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from sitesupply.logistics.consolidation.grid import Bounds, Grid
from sitesupply.logistics.consolidation.options import CenterOptions, SearchArea
from sitesupply.logistics.consolidation.shipments import Shipments
from sitesupply.logistics.consolidation.spots import Spots, is_allowed, setup_costs
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Part, Progress, checkpoint

if TYPE_CHECKING:
    from sitesupply.logistics.roads.network import Reach, RoadNetwork, Snaps

_VALUES_AT_ONCE = 2_000_000
_WIDEST_RIM_M = 1000
"""A MAX_SNAP that was raised for one remote place must not swell the grid."""


@dataclass(frozen=True)
class Cells:
    """The usable cells. Their distances are looked up as needed, as all would not fit in memory."""

    grid: Grid
    numbers: np.ndarray
    """Where each is in the grid."""
    setup_cost: np.ndarray
    snaps: Snaps
    from_suppliers: Reach
    to_sites: Reach

    def __len__(self) -> int:
        return len(self.numbers)

    def spots(self, chosen: np.ndarray | slice) -> Spots:
        snaps = self.snaps[chosen]
        return Spots(
            self.setup_cost[chosen],
            self.from_suppliers.distance_km(snaps),
            self.to_sites.distance_km(snaps),
        )

    def tiles(self, most: int) -> list[np.ndarray]:
        """The cells in squares of the grid, about `most` squares."""
        side = max(math.ceil(math.sqrt(len(self) / most)), 2)
        row, column = np.divmod(self.numbers, self.grid.columns)
        while len(np.unique(tile := row // side * self.grid.columns + column // side)) > 2 * most:
            side += 1
        by_tile = np.argsort(tile, kind="stable")
        return np.split(by_tile, np.flatnonzero(np.diff(tile[by_tile])) + 1)

    def points(self, chosen: np.ndarray) -> np.ndarray:
        return shapely.points(*self.grid.centers_xy(self.numbers[chosen]))


def blocks(count: int, values_each: int, progress: Progress) -> Iterator[slice]:
    """Runs of columns that take little memory and time, so that Cancel is prompt."""
    step = max(_VALUES_AT_ONCE // max(values_each, 1), 1)
    for start in range(0, count, step):
        checkpoint(progress, start / count)
        yield slice(start, start + step)


def search_grid(network: RoadNetwork, options: CenterOptions, search: SearchArea) -> Grid:
    """Over the roads and their rim or, with an area, over as much of it as is near them."""
    if search.area is None:
        west, south, east, north = network.bounds
        rim_m = min(network.options.max_snap_m, _WIDEST_RIM_M)
        bounds = (west - rim_m, south - rim_m, east + rim_m, north + rim_m)
        return Grid.over(bounds, options.cell_size_m)
    return Grid.over(_area_bounds(network, search.area), options.cell_size_m)


def _area_bounds(network: RoadNetwork, area: np.ndarray) -> Bounds:
    if shapely.is_missing(area).all():
        raise InputError("AREA holds no polygon. Draw one, or leave AREA empty to search anywhere.")
    roads, wanted = np.array(network.bounds), shapely.total_bounds(area)
    west, south = np.maximum(wanted[:2], roads[:2] - network.options.max_snap_m)
    east, north = np.minimum(wanted[2:], roads[2:] + network.options.max_snap_m)
    if not (west < east and south < north):
        raise InputError("AREA lies outside the roads. Check its CRS, or choose other roads.")
    return float(west), float(south), float(east), float(north)


def usable_cells(
    grid: Grid,
    shipments: Shipments,
    network: RoadNetwork,
    options: CenterOptions,
    search: SearchArea,
    progress: Progress,
) -> Cells:
    """A cell is judged by its middle."""
    x, y = grid.centers_xy(np.arange(grid.cells))
    allowed = np.flatnonzero(is_allowed(x, y, search, progress))
    if not len(allowed):
        raise InputError(
            "No cell has its middle inside AREA and outside EXCLUDE. Widen the area, or lower "
            "CELL_SIZE."
        )
    snaps = network.snap(x[allowed], y[allowed], Part(progress, 0, 0.4))
    near = allowed[snaps.on_road]
    if not len(near):
        raise InputError(
            f"No cell has its middle within {network.options.max_snap_m:g} m of a usable road. "
            "Raise MAX_SNAP, lower CELL_SIZE, or check AREA and EXCLUDE."
        )
    setup_cost = setup_costs(x[near], y[near], options, search)
    priced = np.isfinite(setup_cost)
    _check_land(priced, progress)
    progress.message(
        f"A center could stand in {priced.sum():,} of {grid.cells:,} cells of "
        f"{grid.cell_size_m:g} m."
    )
    return Cells(
        grid,
        near[priced],
        setup_cost[priced],
        snaps[np.flatnonzero(snaps.on_road)[priced]],
        network.reach_from(shipments.suppliers, Part(progress, 0.4, 0.7)),
        network.reach_to(shipments.sites, Part(progress, 0.7, 1)),
    )


def _check_land(priced: np.ndarray, progress: Progress) -> None:
    if not priced.any():
        raise InputError("LAND_COST has no value in any usable cell. Check its extent and its CRS.")
    if not priced.all():
        progress.warning(
            f"LAND_COST has no value in {(~priced).sum():,} of {len(priced):,} cells, so no center "
            "is placed there. Give FLAT_LAND_COST to fill the gaps."
        )
