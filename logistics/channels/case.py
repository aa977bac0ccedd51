"""A planning case: the four tables, checked against each other and laid out by period.

Quantities are in the unit of the material's need, and arrays have an entry for each period.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError

NOISE = 1e-6
"""A smaller quantity is the solver's rounding."""


@dataclass(frozen=True)
class Horizon:
    lengths: np.ndarray
    starts: np.ndarray
    """NaT, like `finishes`, if the periods have numbers only."""
    finishes: np.ndarray
    takes_deliveries: np.ndarray

    @property
    def count(self) -> int:
        return len(self.lengths)

    @property
    def is_dated(self) -> bool:
        return not np.isnat(self.starts[0])

    @property
    def time_to_end(self) -> np.ndarray:
        return still_to_come(self.lengths)

    def name(self, index: int) -> str:
        return f"period {index + 1}" + (f" (from {self.starts[index]})" if self.is_dated else "")

    def check_size(self, count: int, what: str) -> None:
        if count * self.count > limits.CHANNEL_PERIODS:
            raise InputError(
                f"{count:,} {what} over {self.count:,} periods are too many: the limit for their "
                f"product is {limits.CHANNEL_PERIODS:,}. Choose a longer PERIOD, or plan fewer "
                "sites at once."
            )


@dataclass(frozen=True, eq=False)
class Site:
    name: str | None
    point: Any


@dataclass(frozen=True, eq=False)
class Need:
    """One material at one site."""

    site: Site
    material: str
    unit: str | None
    quantity: np.ndarray
    buffer: np.ndarray
    strict_quantity: np.ndarray
    """The part of `quantity` that no substitute may meet."""
    strict_buffer: np.ndarray
    can_be_stocked: bool

    def __str__(self) -> str:
        return self.material + (f" at {self.site.name}" if self.site.name else "")

    def amount(self, quantity: float) -> str:
        digits = f"{quantity:,.2f}".rstrip("0").rstrip(".") if quantity >= 1 else f"{quantity:.2g}"
        return f"{digits} {self.unit or ''}".strip()


@dataclass(frozen=True, eq=False)
class Offer:
    """One material from one source."""

    source: str
    point: Any
    capacity: np.ndarray
    price: np.ndarray
    """NaN where the capacity is 0 for want of an offer."""


@dataclass(frozen=True, eq=False)
class Yard:
    """A storage, on a site or off it."""

    name: str
    owner: Site | None
    on_site: bool
    point: Any
    max_area_m2: float
    cost_per_m2: float

    def __str__(self) -> str:
        return f"'{self.name}'" + (
            f" of {self.owner.name}" if self.owner and self.owner.name else ""
        )


@dataclass(frozen=True)
class Leg:
    origin: str
    destination: str
    distance_km: float = np.nan
    route: Any = None


@dataclass(frozen=True, eq=False)
class Lane:
    """A channel, as it serves one need. Costs and area are per unit, but for `delivery_cost`."""

    row: Any
    """The channel's row, for its names and for messages."""
    need: Need
    offer: Offer
    yard: Yard | None
    source_point: Any
    delivery_cost: float
    transport_cost: float
    handling_cost: float
    cost_per_km: float
    onward_cost_per_km: float
    area_m2: float
    inbound: Leg | None = None
    onward: Leg | None = None

    @property
    def holds_stock(self) -> bool:
        return self.yard is not None and self.need.can_be_stocked

    @property
    def drop(self) -> tuple[Any, ...]:
        """Lanes that agree in this are one delivery: several sites' share of a yard's."""
        return self.row.source_file, self.row.source_row, self.yard or self.need.site


@dataclass(frozen=True)
class Case:
    horizon: Horizon
    needs: list[Need]
    lanes: list[Lane]
    interest: float
    """As a share, for a period of length 1."""
    pooled: bool

    @cached_property
    def yards(self) -> list[Yard]:
        return list(dict.fromkeys(lane.yard for lane in self.lanes if lane.yard))

    @cached_property
    def offers(self) -> list[Offer]:
        return list(dict.fromkeys(lane.offer for lane in self.lanes))

    def by_lane(self, name: str) -> np.ndarray:
        """A column with one of the lanes' figures, to broadcast over the periods."""
        return np.array([[getattr(lane, name)] for lane in self.lanes])

    def by_need(self, name: str) -> np.ndarray:
        return np.array([getattr(need, name) for need in self.needs])

    def index_by_lane(self, name: str, among: list[Any] | None = None) -> np.ndarray:
        """Which of `among`, or of the distinct values, each lane has; -1 for none."""
        values = [getattr(lane, name) for lane in self.lanes]
        number = {each: i for i, each in enumerate(among or dict.fromkeys(values))}
        return np.array([-1 if value is None else number[value] for value in values], dtype=int)

    @property
    def is_substitute(self) -> np.ndarray:
        return np.array([lane.row.substitute for lane in self.lanes], dtype=bool)

    @property
    def prices(self) -> np.ndarray:
        return np.array([lane.offer.price for lane in self.lanes])

    def unit_costs(self) -> dict[str, np.ndarray]:
        """The parts of the cost that grow with the quantity, by lane and period."""
        price = np.nan_to_num(self.prices)
        return {
            "purchase_cost": price,
            "capital_cost": price * self.interest * self.horizon.time_to_end,
            "transport_cost": self.by_lane("transport_cost"),
            "handling_cost": self.by_lane("handling_cost"),
        }


def still_to_come(values: np.ndarray) -> np.ndarray:
    """For each period, the sum over it and all later ones."""
    return values[..., ::-1].cumsum(axis=-1)[..., ::-1]
