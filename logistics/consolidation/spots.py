"""Positions that a center could take, with their setup costs and distances."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from sitesupply.logistics.consolidation.options import CenterOptions, SearchArea
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint

_POINTS_AT_ONCE = 100_000


@dataclass(frozen=True)
class Spots:
    """Cells or plots, a column for each. A distance is NaN where there is no way."""

    setup_cost: np.ndarray
    inbound_km: np.ndarray
    """From each supplier (row)."""
    outbound_km: np.ndarray
    """To each site (row)."""

    def __len__(self) -> int:
        return len(self.setup_cost)

    def among(self, chosen: np.ndarray | slice) -> Spots:
        return Spots(
            self.setup_cost[chosen], self.inbound_km[:, chosen], self.outbound_km[:, chosen]
        )


def is_allowed(x: np.ndarray, y: np.ndarray, search: SearchArea, progress: Progress) -> np.ndarray:
    """Whether each position lies in the area, and in nothing that is excluded."""
    allowed = np.ones(len(x), dtype=bool)
    for polygons, wanted in ((search.area, True), (search.exclude, False)):
        if polygons is not None:
            allowed[allowed] = _covered(x[allowed], y[allowed], polygons, progress) == wanted
    return allowed


def _covered(x: np.ndarray, y: np.ndarray, polygons: np.ndarray, progress: Progress) -> np.ndarray:
    """Polygon by polygon, as a union of thousands of parcels would take far longer."""
    covered = np.zeros(len(x), dtype=bool)
    by_x = np.argsort(x, kind="stable")
    sorted_x = x[by_x]
    for polygon in polygons[~shapely.is_missing(polygons)]:
        west, south, east, north = polygon.bounds
        near = by_x[np.searchsorted(sorted_x, west) : np.searchsorted(sorted_x, east, "right")]
        near = near[(y[near] >= south) & (y[near] <= north)]
        # Parts that overlap would cancel each other out.
        for part in shapely.get_parts(polygon):
            shapely.prepare(part)
            for start in range(0, len(near), _POINTS_AT_ONCE):
                some = near[start : start + _POINTS_AT_ONCE]
                covered[some] |= shapely.intersects_xy(part, x[some], y[some])
                checkpoint(progress)
    return covered


def setup_costs(
    x: np.ndarray, y: np.ndarray, options: CenterOptions, search: SearchArea
) -> np.ndarray:
    """NaN where land has a cost but it is unknown: as 0 it would draw the center there."""
    flat = options.flat_land_cost_per_m2
    if search.land_cost is None:
        per_m2 = np.full(len(x), flat or 0.0)
    else:
        per_m2 = search.land_cost(x, y)
        if (per_m2 < 0).any():
            raise InputError(
                f"LAND_COST holds costs below 0, such as {per_m2[per_m2 < 0][0]:g}. If that "
                "stands for 'unknown', set it as the raster's NoData value."
            )
        per_m2 = np.where(np.isfinite(per_m2), per_m2, np.nan if flat is None else flat)
    return options.setup_cost + per_m2 * options.center_area_m2


def log_setup(options: CenterOptions, search: SearchArea, progress: Progress) -> None:
    has_land = search.land_cost is not None or bool(options.flat_land_cost_per_m2)
    if has_land:
        progress.message(
            f"Land is charged for {options.center_area_m2:,g} m² a center (CENTER_AREA_M2)."
        )
    else:
        progress.message("No land cost is given, so land counts as free.")
    if not options.setup_cost:
        report = progress.message if has_land else progress.warning
        report("SETUP_COST is 0, so savings are before the cost of opening and running a center.")
