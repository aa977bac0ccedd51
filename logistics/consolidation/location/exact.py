"""Facility location as a mixed-integer program.

minimize    Σ setup_cost·open + Σ via_cost·share + Σ direct_cost·direct
subject to  Σ share + direct = 1                    for each order
            share ≤ open                            for each pair of order and candidate
            Σ load_t·share ≤ throughput_t·open      for each candidate with a limit
            Σ open = count                          if a count is given
"""

from __future__ import annotations

import math

import numpy as np

from sitesupply.logistics.consolidation.location.assignment import assign_orders
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.problem import (
    SMALLEST_SHARE,
    Layout,
    LocationProblem,
    priced_layout,
)
from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.solution import NoPlanInTimeError


def solve_exactly(
    problem: LocationProblem, count: int | None, start: Layout, clock: Clock
) -> Layout:
    """The better of `start` and what HiGHS finds in time, with HiGHS's bound."""
    program = _Program(problem, count)
    try:
        solution = program.model.solve(
            clock.deadline.solve_options(), clock.progress, program.values_of(start)
        )
    except NoPlanInTimeError:
        return start.with_bound(0.0)
    if not solution.feasible:
        return start.with_bound(math.inf)
    found = program.layout_of(solution.values)
    return (found if found.cost < start.cost else start).with_bound(solution.bound)


class _Program:
    def __init__(self, problem: LocationProblem, count: int | None) -> None:
        self._problem = problem
        self._order, self._candidate = np.nonzero(np.isfinite(problem.via_cost))
        may_go_direct = np.isfinite(problem.direct_cost)
        model = self.model = Model()
        self._open = model.add_variables(
            problem.candidates, upper=1, cost=problem.setup_cost, integer=True
        )
        # Without a throughput to share out, whole orders are best anyway.
        self._share = model.add_variables(
            len(self._order),
            upper=1,
            cost=problem.via_cost[self._order, self._candidate],
            integer=problem.limited.any() and not problem.allow_split,
        )
        self._direct = model.add_variables(
            len(may_go_direct),
            upper=may_go_direct,
            cost=np.where(may_go_direct, problem.direct_cost, 0.0),
        )
        self._serve_each_order_once()
        self._use_only_open_centers()
        self._keep_throughputs()
        if count is not None:
            model.add_terms(model.add_constraints(1, equal=count), self._open)

    def _serve_each_order_once(self) -> None:
        served = self.model.add_constraints(len(self._direct), equal=1)
        self.model.add_terms(served, self._direct)
        self.model.add_terms(served[self._order], self._share)

    def _use_only_open_centers(self) -> None:
        pairs = self.model.add_constraints(len(self._share), upper=0)
        self.model.add_terms(pairs, self._share)
        self.model.add_terms(pairs, self._open[self._candidate], -1)

    def _keep_throughputs(self) -> None:
        problem, limited = self._problem, self._problem.limited
        rows = self.model.add_constraints(problem.candidates, upper=0)
        loads_t = problem.load_t[self._order] * limited[self._candidate]
        self.model.add_terms(rows[self._candidate], self._share, loads_t)
        self.model.add_terms(rows, self._open, -np.where(limited, problem.throughput_t, 0.0))

    def values_of(self, layout: Layout) -> np.ndarray | None:
        if math.isinf(layout.cost):
            return None
        shares = np.zeros(self._problem.via_cost.shape)
        shares[:, layout.centers] = layout.shares
        values = np.zeros(self.model.variable_count)
        values[self._open[layout.centers]] = 1
        values[self._share] = shares[self._order, self._candidate]
        values[self._direct] = layout.direct_shares
        return values

    def layout_of(self, values: np.ndarray) -> Layout:
        centers = np.flatnonzero(values[self._open])
        if not self._problem.limited.any():
            return assign_orders(self._problem, centers)
        shares = np.zeros(self._problem.via_cost.shape)
        shares[self._order, self._candidate] = values[self._share]
        shares[shares < SMALLEST_SHARE] = 0
        # What the solver's tolerance leaves of an order must not count as going direct.
        whole = values[self._direct] < 10 * SMALLEST_SHARE
        shares = shares[:, centers]
        shares[whole] /= shares[whole].sum(axis=1, keepdims=True)
        return priced_layout(self._problem, centers, shares)
