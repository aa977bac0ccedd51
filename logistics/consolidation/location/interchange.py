"""Good sets of centers by adding, dropping and swapping one at a time. Throughputs are ignored."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.problem import LocationProblem
from sitesupply.logistics.progress import checkpoint


def improve_centers(
    problem: LocationProblem, start: Iterable[int], count: int | None, clock: Clock
) -> np.ndarray:
    """From `start` to `count` centers, or to as many as pay, that no single move improves."""
    centers = [int(center) for center in start]
    while True:
        checkpoint(clock.progress)
        moves = _Moves(problem, centers)
        add, drop = int(moves.adding.argmin()), _cheapest(moves.dropping)
        if count is None:
            should_add = moves.adding[add] < -moves.noise
            should_drop = bool(centers) and moves.dropping[drop] < -moves.noise
        else:
            should_add, should_drop = len(centers) < count, len(centers) > count
        if should_drop:
            del centers[drop]
        elif should_add:
            centers.append(add)
        elif centers and clock.is_running() and (swap := moves.best_swap()):
            centers[swap[0]] = swap[1]
        else:
            return np.array(sorted(centers), dtype=int)


def _cheapest(changes: np.ndarray) -> int:
    return int(changes.argmin()) if len(changes) else 0


class _Moves:
    """The change in cost of every move, from each order's cheapest and second-cheapest way."""

    def __init__(self, problem: LocationProblem, centers: list[int]) -> None:
        self._problem, self._centers = problem, centers
        fallback = problem.fallback_cost
        # Going direct is there twice, so that it is also its own second-cheapest way.
        ways = np.column_stack([fallback, fallback, problem.via_cost[:, centers]])
        self._first, self._second = np.partition(ways, 1, axis=1)[:, :2].T
        way = ways.argmin(axis=1) - 2
        orders = np.flatnonzero(way >= 0)
        self._served = sparse.csr_matrix(
            (np.ones(len(orders)), (way[orders], orders)), shape=(len(centers), len(way))
        )
        savings = np.minimum(problem.via_cost - self._first[:, None], 0).sum(axis=0)
        self.adding = problem.setup_cost + savings
        self.adding[centers] = np.inf
        self.dropping = self._served @ (self._second - self._first) - problem.setup_cost[centers]
        self.noise = 1e-11 * (self._first.sum() + problem.setup_cost[centers].sum())

    def best_swap(self) -> tuple[int, int] | None:
        """Which of the centers to close and which candidate to open, if that saves anything."""
        first, second = self._first[:, None], self._second[:, None]
        losses = np.minimum(np.maximum(self._problem.via_cost, first), second) - first
        changes = self._served @ losses + self.adding
        changes -= self._problem.setup_cost[self._centers][:, None]
        closed, opened = np.unravel_index(changes.argmin(), changes.shape)
        return (int(closed), int(opened)) if changes[closed, opened] < -self.noise else None
