"""Sharing limited suppliers among one material's orders: a generalized assignment problem.

minimize    sum of cost[order, quote] * pick[order, quote]
subject to  each order picks one quote, or goes unsupplied
            each limit holds the shares of the orders that pick one of its quotes
            no more goes unsupplied than must, which a first solve settles
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Part, Progress, checkpoint
from sitesupply.logistics.requirements import require
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import Solution, SolverError
from sitesupply.logistics.sourcing.leg_cost import ROUNDING

# The solver's tolerance is absolute, so a whole limit must be a large number to it.
_WHOLE_LIMIT = 1e4
_FULL = 1 + ROUNDING


@dataclass(frozen=True)
class Contest:
    """Arrays have a row for each order and a column for each quote."""

    costs: np.ndarray
    """Infinite where there is no route."""
    shares: np.ndarray
    """How much of the quote's limit the order takes. 0 if there is none."""
    pools: np.ndarray
    """By column, from 0: quotes with the same number draw on one limit."""
    quantities: np.ndarray
    """By row, all in one unit."""


@dataclass(frozen=True)
class Rationed:
    columns: np.ndarray
    """The quote of each order, or -1."""
    possible_saving: float
    """No choice that supplies as much is cheaper by more than this."""
    supplies_most: bool
    """Whether it is proven that no choice supplies more."""


def ration(contest: Contest, options: SolveOptions, progress: Progress) -> Rationed:
    require(("scipy", "highspy"))
    deadline = Deadline.after(options.time_limit_s)
    choice = _Assignment(contest)
    start, supplies_most = choice.values_of(_greedy(contest, choice.allowed, progress)), True
    if choice.shortfall(start) > 0:
        # The accepted gap is about money. It must not leave an order unsupplied.
        exact = deadline.part(0.5).solve_options()
        least_short = choice.minimize_shortfall(exact, Part(progress, 0, 0.5), start)
        start, supplies_most = least_short.values, least_short.gap == 0
    left = deadline.solve_options(options.gap)
    cheapest = choice.minimize_cost(left, Part(progress, 0.5, 1), start)
    saving = cheapest.objective - max(cheapest.bound, choice.cost_floor(start))
    return Rationed(
        choice.columns_of(cheapest.values), saving if cheapest.gap else 0.0, supplies_most
    )


class _Assignment:
    def __init__(self, contest: Contest) -> None:
        from sitesupply.logistics.solver.model import Model  # only a binding limit needs HiGHS

        self._contest = contest
        costs, shares = contest.costs, contest.shares
        # Nothing dearer than an order's cheapest unlimited quote is ever picked.
        fallback = np.where(shares == 0, costs, np.inf).min(axis=1, keepdims=True)
        self.allowed = np.isfinite(costs) & (costs <= fallback) & (shares <= _FULL)
        self._rows, self._columns = pairs = np.nonzero(self.allowed)
        self._weights = _WHOLE_LIMIT * contest.quantities / contest.quantities.mean()

        self._model = model = Model()
        self._pick = model.add_variables(len(self._rows), upper=1, integer=True)
        self._unsupplied = model.add_variables(len(costs), upper=np.isinf(fallback[:, 0]))
        one_each = model.add_constraints(len(costs), equal=1)
        model.add_terms(one_each[self._rows], self._pick)
        model.add_terms(one_each, self._unsupplied)
        self._limits = model.add_constraints(contest.pools.max() + 1, upper=_WHOLE_LIMIT * _FULL)
        pools = self._limits[contest.pools[self._columns]]
        model.add_terms(pools, self._pick, _WHOLE_LIMIT * shares[pairs])

    def minimize_shortfall(
        self, options: SolveOptions, progress: Progress, start: np.ndarray
    ) -> Solution:
        self._model.set_objective(self._unsupplied, self._weights)
        return self._solve(options, progress, start)

    def minimize_cost(
        self, options: SolveOptions, progress: Progress, start: np.ndarray
    ) -> Solution:
        """Among the choices that supply as much as `start`."""
        no_shorter = self._model.add_constraints(1, upper=self.shortfall(start) * _FULL)
        self._model.add_terms(no_shorter, self._unsupplied, self._weights)
        self._model.set_objective(self._pick, self._contest.costs[self._rows, self._columns])
        return self._solve(options, progress, start)

    def shortfall(self, values: np.ndarray) -> float:
        return float(self._weights @ values[self._unsupplied].round())

    def cost_floor(self, values: np.ndarray) -> float:
        """A bound for when time runs out before the solver has one."""
        cheapest = np.where(self.allowed, self._contest.costs, np.inf).min(axis=1)
        return 0.0 if self.shortfall(values) else float(cheapest.sum())

    def values_of(self, columns: np.ndarray) -> np.ndarray:
        return np.concatenate([columns[self._rows] == self._columns, columns < 0]).astype(float)

    def columns_of(self, values: np.ndarray) -> np.ndarray:
        picked = values[self._pick] > 0.5
        columns = np.full(len(self._unsupplied), -1)
        columns[self._rows[picked]] = self._columns[picked]
        return columns

    def _solve(self, options: SolveOptions, progress: Progress, start: np.ndarray) -> Solution:
        """HiGHS counts 0.999999 as picked, so what it returns can be a hair over a limit."""
        while (solution := self._model.solve(options, progress, start)).feasible:
            picked = solution[self._pick] > 0.5
            pools = self._contest.pools[self._columns]
            shares = self._contest.shares[self._rows, self._columns]
            overfull = np.flatnonzero(np.bincount(pools, shares * picked) > _FULL)
            if not len(overfull):
                return solution
            together = self._pick[picked & (pools == overfull[0])]
            self._model.add_terms(self._model.add_constraints(1, upper=len(together) - 1), together)
        raise SolverError("The solver failed on the supply limits. Check them for stray figures.")


def _greedy(contest: Contest, allowed: np.ndarray, progress: Progress) -> np.ndarray:
    """A plan to start from: the orders with most to lose per unit choose first."""
    costs = np.where(allowed, contest.costs, np.inf)
    spread = np.where(allowed, costs, 0).max(axis=1) - costs.min(axis=1)
    turns = np.lexsort(
        (-spread / contest.quantities, (allowed & (contest.shares == 0)).any(axis=1))
    )
    used, columns = np.zeros(contest.pools.max() + 1), np.full(len(costs), -1)
    for turn, row in enumerate(turns):
        if turn % 1000 == 0:
            checkpoint(progress)
        fitting = np.where(used[contest.pools] + contest.shares[row] <= _FULL, costs[row], np.inf)
        if np.isfinite(fitting.min()):
            columns[row] = best = fitting.argmin()
            used[contest.pools[best]] += contest.shares[row, best]
    return columns
