"""What a center costs, and where it may stand."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from sitesupply.logistics.errors import Problems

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
        problems = Problems()
        if not 1 <= self.cell_size_m < math.inf:
            problems.add("", f"CELL_SIZE is {self.cell_size_m:g}. Give 1 m or more.")
        if self.center_capacity is not None and not self.center_capacity > 0:
            problems.add("", "CENTER_CAPACITY must be above 0. Leave it empty for no limit.")
        for name, value in (
            ("SETUP_COST", self.setup_cost),
            ("HANDLING_COST", self.handling_cost_per_t),
            ("FLAT_LAND_COST", self.flat_land_cost_per_m2 or 0.0),
            ("CENTER_AREA_M2", self.center_area_m2),
            ("NEAR_BEST_PERCENT", self.near_best_percent),
        ):
            if not 0 <= value < math.inf:
                problems.add("", f"{name} is {value:g}. Give 0 or more.")
        problems.raise_if_any()


@dataclass(frozen=True)
class LocationOptions:
    count: int | None = None
    """Exactly this many centers. None opens as many as pay."""
    allow_split: bool = False
    time_limit_s: float = 30.0
    """For the whole search. It may be infinite."""

    def __post_init__(self) -> None:
        problems = Problems()
        if self.count is not None and self.count < 1:
            problems.add("", f"COUNT is {self.count}. Give 1 or more, or let the costs choose.")
        if not self.time_limit_s > 0:
            problems.add("", f"TIME_LIMIT is {self.time_limit_s:g}. Give more than 0 seconds.")
        problems.raise_if_any()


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
