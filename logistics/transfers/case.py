"""A planning case as arrays. Periods count from 0, and place 0 is the supply center."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sitesupply.logistics.periods import Periods
from sitesupply.logistics.roads.distances import Trips

CENTER = 0
KEEPS_FOR_EVER = 10**9
"""The shelf life of a material that has none."""

LOT = np.dtype(
    [("period", int), ("place", int), ("material", int), ("born", int), ("quantity", float)]
)
"""Opening stock or a committed delivery. `born` is the period in which its age is 0."""


@dataclass(frozen=True)
class Materials:
    """Each array is by material, unless it says otherwise."""

    names: tuple[str, ...]
    units: tuple[str | None, ...]
    shelf_life: np.ndarray
    supply_limit: np.ndarray
    space: np.ndarray
    """How much storage one unit takes."""
    load: np.ndarray
    """How many of the links' units one unit is: on roads, its tonnes."""
    rank: np.ndarray
    """[needed, given]: 0 for itself, a substitute's preference, and NaN if it is not allowed."""
    ratio: np.ndarray
    """[needed, given]: how much is given for one unit that is needed."""


@dataclass(frozen=True)
class Rates:
    """Money per unit. A material's price is charged on purchase or on dispatch, never on both."""

    priced_on_dispatch: np.ndarray
    purchase_price: np.ndarray
    dispatch_price: np.ndarray
    """[period, place, material]"""
    price_deviation: np.ndarray
    holding: np.ndarray
    """[place, material]"""
    loss: np.ndarray
    """[place, material]"""
    loss_deviation: np.ndarray
    """[place, material]"""
    shortage: np.ndarray
    safety_stock: np.ndarray


@dataclass(frozen=True)
class Links:
    is_open: np.ndarray
    """[period, origin, destination]. None leads to the center."""
    figures: np.ndarray
    """[period, origin, destination, objective]: cost, time and emissions per unit of load."""
    trips: Trips | None = None


@dataclass(frozen=True)
class Case:
    places: tuple[str, ...]
    points: np.ndarray
    storage: np.ndarray
    materials: Materials
    rates: Rates
    links: Links
    need: np.ndarray
    """[period, place, material]"""
    safety_stock: np.ndarray
    """[period, place, material]: what should be held at the period's end."""
    lots: np.ndarray
    expired_lots: np.ndarray
    """Those that are past their shelf life from the start, and are lost at once."""
    calendar: Periods | None = None

    @property
    def periods(self) -> int:
        return len(self.need)

    @cached_property
    def negligible(self) -> np.ndarray:
        """By material: an amount this small is rounding, not stock."""
        largest = np.maximum(self.need, self.safety_stock).max(axis=(0, 1))
        np.maximum.at(largest, self.lots["material"], self.lots["quantity"])
        return np.maximum(largest * 1e-10, 3e-7)

    def last_period(self, material: np.ndarray, born: np.ndarray) -> np.ndarray:
        """The last in which stock is usable, or `periods` for all that outlasts the plan."""
        return np.minimum(born + self.materials.shelf_life[material] - 1, self.periods)
