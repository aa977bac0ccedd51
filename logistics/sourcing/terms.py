"""The cost of filling an order from a quote."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.sourcing import leg_cost
from sitesupply.logistics.sourcing.order_cost_basis import OrderCostBasis


@dataclass(frozen=True)
class Terms:
    """Pairs of an order and a quote, in the order's unit, as arrays that broadcast.

    A limit of NaN is no limit. A distance of NaN is no route, and makes the cost NaN.
    """

    quantity: np.ndarray
    days: np.ndarray
    holding_cost: np.ndarray
    storage: np.ndarray
    distance_km: np.ndarray
    price: np.ndarray
    fee_per_km: np.ndarray
    capacity: np.ndarray
    order_cost: np.ndarray
    basis: OrderCostBasis
    min_order: np.ndarray
    discounts: tuple[tuple[np.ndarray, np.ndarray], ...]
    """For each step, the quantity from which it is given and its percentage."""

    def billed_quantity(self) -> np.ndarray:
        return np.fmax(self.quantity, self.min_order)

    def discount_percent(self) -> np.ndarray:
        reach = self.billed_quantity() * (1 + leg_cost.ROUNDING)
        largest = np.zeros(reach.shape)
        for threshold, percent in self.discounts:
            largest = np.maximum(largest, np.where(reach >= threshold, percent, 0.0))
        return largest

    def material_cost(self) -> np.ndarray:
        listed = self.billed_quantity() * self.price
        return listed * (1 - self.discount_percent() / 100) if self.discounts else listed

    def trip_cost(self) -> np.ndarray:
        """What one more delivery adds."""
        fee = self.distance_km * self.fee_per_km
        return fee + self.order_cost if self.basis is OrderCostBasis.PER_DELIVERY else fee

    def load_limit(self) -> np.ndarray:
        return np.fmin(self.storage, self.capacity)

    def fewest_deliveries(self) -> np.ndarray:
        return leg_cost.fewest_deliveries(self.quantity, self.load_limit())

    def best_deliveries(self) -> np.ndarray:
        return leg_cost.best_deliveries(
            self.quantity, self.days, self.holding_cost, self.trip_cost(), self.load_limit()
        )

    def critical_storage(self) -> np.ndarray:
        return leg_cost.critical_storage(
            self.quantity, self.days, self.holding_cost, self.trip_cost()
        )

    def costs(self, deliveries: np.ndarray) -> dict[str, np.ndarray]:
        """The parts of the cost and their sum, by the names of their columns."""
        times_charged = {
            OrderCostBasis.PER_ORDER: 1.0,
            OrderCostBasis.PER_DELIVERY: deliveries,
            OrderCostBasis.PER_UNIT: self.quantity,
        }[self.basis]
        material = self.material_cost()
        ordering = self.order_cost * times_charged
        delivery = deliveries * (self.distance_km * self.fee_per_km)
        inventory = leg_cost.inventory_cost(self.quantity, self.days, self.holding_cost, deliveries)
        return {
            "material_cost": material,
            "ordering_cost": ordering,
            "delivery_cost": delivery,
            "inventory_cost": inventory,
            "total_cost": material + ordering + delivery + inventory,
        }

    def total_cost(self, deliveries: np.ndarray) -> np.ndarray:
        return self.costs(deliveries)["total_cost"]

    def least_cost(self) -> np.ndarray:
        return self.total_cost(self.best_deliveries())
