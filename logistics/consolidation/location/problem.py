"""A facility-location problem, and an answer to it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

NO_CENTERS = np.array([], dtype=int)
SMALLEST_SHARE = 1e-7
"""Less of an order than this is the solver's rounding."""
PROVEN_GAP = 1e-7
"""A layout this close to its bound counts as optimal: a cent in a hundred thousand."""


@dataclass(frozen=True)
class LocationProblem:
    """Each order goes direct or through an open candidate. Infinity forbids a way."""

    via_cost: np.ndarray
    """Of the whole order (row) through the candidate (column)."""
    direct_cost: np.ndarray
    setup_cost: np.ndarray
    load_t: np.ndarray
    throughput_t: np.ndarray
    """Infinite for a candidate without a limit."""
    allow_split: bool = False

    @classmethod
    def unlimited(
        cls, via_cost: np.ndarray, direct_cost: np.ndarray, setup_cost: np.ndarray
    ) -> LocationProblem:
        orders, candidates = via_cost.shape
        return cls(via_cost, direct_cost, setup_cost, np.zeros(orders), np.full(candidates, np.inf))

    @property
    def candidates(self) -> int:
        return self.via_cost.shape[1]

    @cached_property
    def limited(self) -> np.ndarray:
        """The candidates whose throughput could run out."""
        return self.throughput_t < self.load_t.sum()

    @cached_property
    def fallback_cost(self) -> np.ndarray:
        """The direct cost or, for an order that may not go direct, more than any whole plan."""
        usable = np.where(np.isfinite(self.via_cost), self.via_cost, 0.0)
        direct = np.isfinite(self.direct_cost)
        dearest = usable.max(axis=1, initial=0.0).sum() + self.direct_cost[direct].sum()
        return np.where(direct, self.direct_cost, 2 * (dearest + self.setup_cost.sum()) + 1)

    def among(self, candidates: np.ndarray) -> LocationProblem:
        return replace(
            self,
            via_cost=self.via_cost[:, candidates],
            setup_cost=self.setup_cost[candidates],
            throughput_t=self.throughput_t[candidates],
        )


@dataclass(frozen=True)
class Layout:
    """Open centers, and what goes through each."""

    centers: np.ndarray
    """Positions among the candidates."""
    shares: np.ndarray
    """The part of each order (row) that each of `centers` takes. The rest goes direct."""
    cost: float
    """Infinite if an order is left without a way."""
    bound: float = 0.0
    """No layout costs less. Infinite if it is proven that there is none."""

    @property
    def direct_shares(self) -> np.ndarray:
        rest = 1 - self.shares.sum(axis=1)
        return np.where(rest > SMALLEST_SHARE, rest, 0.0)

    @property
    def gap(self) -> float:
        """At most this share of the cost could still be saved."""
        if self.bound >= self.cost * (1 - PROVEN_GAP):
            return 0.0
        return 1 - max(self.bound, 0.0) / self.cost

    def with_bound(self, bound: float) -> Layout:
        return replace(self, bound=min(bound, self.cost))

    def renumbered(self, candidates: np.ndarray) -> Layout:
        """A layout of `problem.among(candidates)` as one of `problem`."""
        return replace(self, centers=candidates[self.centers])


def priced_layout(problem: LocationProblem, centers: np.ndarray, shares: np.ndarray) -> Layout:
    layout = Layout(centers, shares, 0.0)
    used, rest = shares > 0, layout.direct_shares
    via = (problem.via_cost[:, centers][used] * shares[used]).sum()
    direct = (problem.direct_cost[rest > 0] * rest[rest > 0]).sum()
    return replace(layout, cost=float(problem.setup_cost[centers].sum() + via + direct))


def without_idle_centers(problem: LocationProblem, layout: Layout) -> Layout:
    busy = layout.shares.any(axis=0)
    lean = priced_layout(problem, layout.centers[busy], layout.shares[:, busy])
    return lean.with_bound(layout.bound)
