"""A lower bound on the cost of any layout, by Lagrangian relaxation.

Give each order a price, at most its direct cost, in place of the rule that it is served once. A
candidate then takes the orders that it can serve for less than their price, as far as its
throughput goes. Its balance is its setup cost less what it so earns. For any prices, their sum
plus the lowest balances is a bound. The search only looks for prices that make it high.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.consolidation.location.assignment import assign_orders
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.interchange import improve_centers
from sitesupply.logistics.consolidation.location.problem import Layout, LocationProblem

_STEPS_BEFORE_SLOWING = 20
_SLOWEST_PACE = 1e-3


@dataclass(frozen=True)
class Relaxation:
    prices: np.ndarray
    balances: np.ndarray
    count: int | None

    @property
    def chosen(self) -> np.ndarray:
        if self.count is None:
            return np.flatnonzero(self.balances < 0)
        return np.sort(np.argsort(self.balances, kind="stable")[: self.count])

    @property
    def bound(self) -> float:
        return float(self.prices.sum() + self.balances[self.chosen].sum())

    @property
    def threshold(self) -> float:
        """A candidate must have a lower balance than this to be chosen."""
        return 0.0 if self.count is None else float(self.balances[self.chosen].max())

    @property
    def opening_penalties(self) -> np.ndarray:
        """By how much the bound rises for the layouts in which a candidate is open."""
        return np.maximum(self.balances - self.threshold, 0.0)


def balances_at(problem: LocationProblem, prices: np.ndarray) -> np.ndarray:
    margins = problem.via_cost - prices[:, None]
    np.minimum(margins, 0.0, out=margins)
    if problem.limited.any():
        margins *= _taken(problem, margins, problem.throughput_t)
    return problem.setup_cost + margins.sum(axis=0)


def prices_paid(problem: LocationProblem, layout: Layout) -> np.ndarray:
    """What each order's cheapest way costs in a layout: a good place to start from."""
    via = problem.via_cost[:, layout.centers].min(axis=1, initial=np.inf)
    return np.minimum(via, problem.fallback_cost)


def tighten(
    problem: LocationProblem,
    count: int | None,
    layout: Layout,
    clock: Clock,
    prices: np.ndarray | None = None,
    most_steps: int = 1500,
) -> tuple[Relaxation, Layout]:
    """Raise the bound by subgradient steps, and try the centers that they suggest on the way."""
    lowest = np.minimum(problem.via_cost.min(axis=1), problem.fallback_cost)
    scale = _price_scale(problem, lowest)
    starts = [prices_paid(problem, layout), lowest, *([] if prices is None else [prices])]
    relaxed = [Relaxation(start, balances_at(problem, start), count) for start in starts]
    best = current = max(relaxed, key=lambda each: each.bound)
    pace, stalled, direction = 1.0, 0, np.zeros(len(lowest))
    tried: set[bytes] = set()
    for _ in range(most_steps):
        if layout.with_bound(best.bound).gap == 0 or pace < _SLOWEST_PACE or not clock.is_running():
            break
        # Keeping some of the last direction damps the zigzag between neighbouring candidates.
        direction = 0.7 * direction + 0.3 * _unserved(problem, current)
        direction[(current.prices >= problem.fallback_cost) & (direction > 0)] = 0
        length = float(scale @ direction**2)
        if length == 0:
            break
        target = min(layout.cost, 2 * abs(best.bound) + scale.sum())
        step = 0.3 * pace * (target - best.bound) / length * scale * direction
        moved = np.clip(current.prices + step, lowest, problem.fallback_cost)
        current = Relaxation(moved, balances_at(problem, moved), count)
        stalled += 1
        if current.bound > best.bound:
            if current.bound - best.bound > 1e-3 * (target - best.bound):
                stalled = 0
            best = current
        if not problem.limited.any():
            layout = _cheaper(layout, assign_orders(problem, current.chosen))
        if stalled >= _STEPS_BEFORE_SLOWING:
            pace, stalled, current = pace / 2, 0, best
            layout = _try_centers(problem, best, layout, tried, clock)
    layout = _try_centers(problem, best, layout, tried, clock)
    return best, layout.with_bound(best.bound)


def _try_centers(
    problem: LocationProblem, relaxed: Relaxation, layout: Layout, tried: set[bytes], clock: Clock
) -> Layout:
    centers = relaxed.chosen
    if centers.tobytes() in tried or layout.with_bound(relaxed.bound).gap == 0:
        return layout
    tried.add(centers.tobytes())
    layout = _cheaper(layout, assign_orders(problem, centers))
    if not clock.is_running():
        return layout
    improved = improve_centers(problem, centers, relaxed.count, clock)
    return _cheaper(layout, assign_orders(problem, improved))


def _cheaper(kept: Layout, other: Layout) -> Layout:
    return other if other.cost < kept.cost else kept


def _price_scale(problem: LocationProblem, lowest: np.ndarray) -> np.ndarray:
    """Orders differ in size a thousandfold, so each price moves by its own range of costs."""
    usable = np.isfinite(problem.via_cost)
    capped = np.minimum(problem.via_cost, problem.fallback_cost[:, None])
    above = np.where(usable, capped - lowest[:, None], 0.0)
    spread = above.sum(axis=1) / np.maximum((above > 0).sum(axis=1), 1)
    return spread + 0.01 * (spread.mean() if spread.any() else 1.0)


def _unserved(problem: LocationProblem, relaxed: Relaxation) -> np.ndarray:
    """One, less how often the chosen candidates take each order."""
    chosen = relaxed.chosen
    margins = np.minimum(problem.via_cost[:, chosen] - relaxed.prices[:, None], 0.0)
    if problem.limited.any():
        return 1 - _taken(problem, margins, problem.throughput_t[chosen]).sum(axis=1)
    return 1.0 - (margins < 0).sum(axis=1)


def _taken(problem: LocationProblem, margins: np.ndarray, throughput_t: np.ndarray) -> np.ndarray:
    """The share of each order that each candidate takes, the best earners for a tonne first."""
    taken = (margins < 0).astype(float)
    full = np.flatnonzero(problem.load_t @ taken > throughput_t)
    load_t = np.maximum(problem.load_t, 1e-12)
    ranks = np.argsort(margins[:, full] / load_t[:, None], axis=0)
    loads = load_t[ranks]
    room_t = throughput_t[full] - (np.cumsum(loads, axis=0) - loads)
    taken[ranks, full] *= np.clip(room_t / loads, 0, 1)
    return taken
