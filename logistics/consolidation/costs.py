"""What each order costs to deliver and hold, direct and through a center."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.options import CenterOptions, Method
from sitesupply.logistics.consolidation.shipments import Shipments, order_names
from sitesupply.logistics.consolidation.spots import Spots
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.sourcing.leg_cost import (
    ROUNDING,
    best_deliveries,
    duration_days,
    inventory_cost,
)
from sitesupply.logistics.sourcing.order_cost_basis import ordering_cost_per_delivery

_VALUES_AT_ONCE = 30_000
"""Arrays this small stay in the processor's cache."""


class OrderCosts:
    """In all arrays a row is an order. Through a center, it keeps its truck and its fee."""

    def __init__(self, shipments: Shipments, options: CenterOptions) -> None:
        orders = shipments.orders
        self.all_via = options.method == Method.ALL_VIA_CENTER
        self._origin, self._destination = map(shipments.column, ("origin", "destination"))
        self._quantity = orders[["quantity"]].to_numpy(float)
        self._days = duration_days(orders)[:, None]
        self._holding = orders[["holding_cost"]].fillna(0).to_numpy(float)
        self._fee = orders[["fee_per_km"]].fillna(0).to_numpy(float)
        truck = np.fmin(self._quantity, orders[["capacity"]].to_numpy(float))
        self._site_load = np.fmin(truck, orders[["storage"]].to_numpy(float))
        self._center_load = np.fmin(truck, options.center_capacity or np.inf)
        self._ordering = self._handling = np.zeros_like(truck)
        if not self.all_via:
            self._ordering = ordering_cost_per_delivery(orders)[:, None]
            self._handling = options.handling_cost_per_t * orders[["load_t"]].fillna(0).to_numpy()

        every = np.arange(len(orders))
        direct_km = orders[["direct_km"]].to_numpy(float)
        self.direct: np.ndarray = self._leg(every, direct_km, self._site_load)[0][:, 0]
        at_best = self._through(every, np.zeros_like(truck), np.zeros_like(truck))[:, 0]
        self.movable = np.flatnonzero(np.isfinite(at_best) & ~shipments.column("direct_only"))
        """The orders that might go through a center. All others go direct, wherever it is."""
        self.load_t = orders["load_t"].fillna(0).to_numpy(float)[self.movable]
        """Of each movable order, and 0 if it is unknown."""
        self.fixed = float(np.delete(self.direct, self.movable).sum())
        """What those others cost."""

    @property
    def bypass(self) -> np.ndarray:
        """The cost of each movable order without a center. Infinite if it must use one."""
        return self.direct[self.movable] + (np.inf if self.all_via else 0.0)

    def via(self, spots: Spots) -> np.ndarray:
        """Each movable order through each spot. Infinite if it cannot, or would gain nothing."""
        costs = np.empty((len(self.movable), len(spots)))
        step = max(_VALUES_AT_ONCE // max(len(spots), 1), 1)
        for start in range(0, len(costs), step):
            rows = self.movable[start : start + step]
            costs[start : start + step] = self._through(
                rows,
                spots.inbound_km[self._origin[rows]],
                spots.outbound_km[self._destination[rows]],
            )
        return costs

    def deliveries_to_center(self, rows: np.ndarray, km: np.ndarray) -> np.ndarray:
        return self._leg(rows, km[:, None], self._center_load)[1][:, 0]

    def deliveries_to_site(self, rows: np.ndarray, km: np.ndarray) -> np.ndarray:
        return self._leg(rows, km[:, None], self._site_load)[1][:, 0]

    def _through(self, rows: np.ndarray, in_km: np.ndarray, out_km: np.ndarray) -> np.ndarray:
        cost = self._leg(rows, in_km, self._center_load)[0]
        cost += self._leg(rows, out_km, self._site_load)[0] + self._handling[rows]
        # A center beside the direct route must not seem to pay by a rounding error.
        to_beat = np.inf if self.all_via else self.direct[rows, None] * (1 - ROUNDING)
        return np.where(cost < to_beat, cost, np.inf)

    def _leg(
        self, rows: np.ndarray, km: np.ndarray, largest_load: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The cost and the number of deliveries. The cost never falls as the distance grows."""
        quantity, days, holding = self._quantity[rows], self._days[rows], self._holding[rows]
        trip_cost, load = km * self._fee[rows] + self._ordering[rows], largest_load[rows]
        if self.all_via:
            trips = quantity / load
        else:
            trips = best_deliveries(quantity, days, holding, trip_cost, load)
        return trips * trip_cost + inventory_cost(quantity, days, holding, trips), trips


def log_assumptions(shipments: Shipments, options: CenterOptions, progress: Progress) -> None:
    """Say what is missing, and what stands in for it."""
    orders = shipments.orders
    for column, meaning in (
        ("storage", "the site has room for all of it"),
        ("capacity", "one truck can carry all of it"),
        ("holding_cost", "stock costs nothing"),
    ):
        if missing := int(orders[column].isna().sum()):
            progress.message(f"{missing} of {len(orders)} orders have no {column}, so {meaning}.")
    if (free := orders["fee_per_km"].isna()).any():
        progress.warning(f"Without a fee_per_km, trips cost nothing: {order_names(orders[free])}.")
    _warn_of_lost_terms(orders, progress)
    if direct_only := int(orders["direct_only"].sum()):
        progress.message(f"{direct_only} orders are direct_only, and never use a center.")
    if options.center_capacity is not None and orders["unit"].nunique() > 1:
        progress.message("CENTER_CAPACITY applies to each order in that order's own unit.")
    _log_handling(shipments, options, progress)


def _warn_of_lost_terms(orders: pd.DataFrame, progress: Progress) -> None:
    """An order's stated costs can show that a column has been lost since it was priced."""
    by_delivery = np.isclose(orders["ordering_cost"], orders["order_cost"] * orders["deliveries"])
    for column, stated, evident in (
        ("holding_cost", "inventory_cost", orders["inventory_cost"] > 0),
        (
            "order_cost_basis",
            "ordering_cost",
            by_delivery & (orders["ordering_cost"] > orders["order_cost"]),
        ),
    ):
        if len(lacking := orders[evident & orders[column].isna()]):
            progress.warning(
                f"The {stated} of these orders is not in the comparison, as their {column} is "
                f"empty: {order_names(lacking)}. Fill it in."
            )


def _log_handling(shipments: Shipments, options: CenterOptions, progress: Progress) -> None:
    orders = shipments.orders
    unweighed = orders[orders["load_t"].isna() & ~orders["direct_only"]]
    if options.method == Method.ALL_VIA_CENTER:
        if options.handling_cost_per_t or ordering_cost_per_delivery(orders).any():
            progress.warning(
                "METHOD 1 is the published formula, which has no HANDLING_COST and no ordering "
                "cost per delivery. They are not in these costs. METHOD 0 counts them."
            )
    elif not options.handling_cost_per_t:
        progress.message("HANDLING_COST is 0, so handling at the center counts as free.")
    elif len(unweighed):
        progress.warning(
            "The saving may be overstated: no handling is charged for orders of unknown weight: "
            f"{order_names(unweighed)}. Give their tonnes_per_unit."
        )
