"""What a center costs, and where it may stand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from sitesupply.logistics.option_checks import OptionChecks

if TYPE_CHECKING:
    import numpy as np

LandCost = Callable[["np.ndarray", "np.ndarray"], "np.ndarray"]
"""(x, y) in ground metres -> the cost of a square metre there, and NaN where it is unknown."""


class Method(IntEnum):
    CHEAPER_WAY = 0
    """Each order goes direct or through the center, in whole trips."""
    ALL_VIA_CENTER = 1
    """Deng et al.'s: every order goes through the center, in fractional trips."""


@dataclass(frozen=True)
class CenterOptions:
    method: Method = Method.CHEAPER_WAY
    cell_size_m: float = 100.0
    center_capacity: float | None = None
    """The stock that a center holds for one order, in that order's unit."""
    setup_cost: float = 0.0
    handling_cost_per_t: float = 0.0
    flat_land_cost_per_m2: float | None = None
    """Wherever `SearchArea.land_cost` gives none."""
    center_area_m2: float = 2000.0
    near_best_percent: float = 5.0

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("CELL_SIZE", self.cell_size_m, least=1, unit="m")
        if self.center_capacity is not None and not self.center_capacity > 0:
            checks.add("", "CENTER_CAPACITY must be above 0. Leave it empty for no limit.")
        checks.within("SETUP_COST", self.setup_cost)
        checks.within("HANDLING_COST", self.handling_cost_per_t)
        checks.within("FLAT_LAND_COST", self.flat_land_cost_per_m2)
        checks.within("CENTER_AREA_M2", self.center_area_m2)
        checks.within("NEAR_BEST_PERCENT", self.near_best_percent)
        checks.raise_if_any()


@dataclass(frozen=True)
class LocationOptions:
    count: int | None = None
    """Exactly this many centers. None opens as many as pay."""
    allow_split: bool = False
    time_limit_s: float = 30.0
    """For the whole search. It may be infinite."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("COUNT", self.count, least=1)
        checks.above_zero("TIME_LIMIT", self.time_limit_s, "seconds")
        checks.raise_if_any()


@dataclass(frozen=True)
class SearchArea:
    """Polygons are arrays of Shapely geometries in ground metres."""

    area: np.ndarray | None = None
    """None means anywhere along the roads."""
    exclude: np.ndarray | None = None
    land_cost: LandCost | None = None


ANYWHERE = SearchArea()
USUAL_CENTER = CenterOptions()
AS_MANY_AS_PAY = LocationOptions()
