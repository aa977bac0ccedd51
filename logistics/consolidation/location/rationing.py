"""Good layouts where throughputs run out, and there are too many orders to solve exactly.

For given centers, a linear program shares out the orders and prices each. The prices suggest which
center to open or close next. It splits no more orders than there are centers, so rounding is cheap.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.consolidation.location.assignment import round_shares
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.problem import (
    PROVEN_GAP,
    Layout,
    LocationProblem,
)
from sitesupply.logistics.consolidation.location.relaxation import balances_at
from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.solution import NoPlanInTimeError, Status

_TRIED_EACH_WAY = 3


@dataclass(frozen=True)
class _Rationed:
    centers: np.ndarray
    shares: np.ndarray
    prices: np.ndarray
    cost: float


def ration(problem: LocationProblem, count: int | None, layout: Layout, clock: Clock) -> Layout:
    """`layout`, or a cheaper one that is found in time."""
    best: _Rationed | None = None
    waiting = iter([layout.centers])
    while clock.is_running() and (centers := next(waiting, None)) is not None:
        try:
            found = _share_out(problem, centers, clock)
        except NoPlanInTimeError:
            break
        if best is None or found.cost < best.cost * (1 - PROVEN_GAP):
            best, waiting = found, _neighbours(problem, count, found)
            rounded = round_shares(problem, centers, found.shares)
            layout = rounded.with_bound(layout.bound) if rounded.cost < layout.cost else layout
    return layout


def _share_out(problem: LocationProblem, centers: np.ndarray, clock: Clock) -> _Rationed:
    via_cost = problem.via_cost[:, centers]
    order, center = np.nonzero(np.isfinite(via_cost))
    model = Model()
    share = model.add_variables(len(order), cost=via_cost[order, center])
    served = model.add_constraints(len(via_cost), equal=1)
    model.add_terms(served, model.add_variables(len(via_cost), cost=problem.fallback_cost))
    model.add_terms(served[order], share)
    room = model.add_constraints(len(centers), upper=problem.throughput_t[centers])
    model.add_terms(room[center], share, problem.load_t[order])
    solution = model.solve(clock.deadline.solve_options(), clock.progress)
    if solution.status is not Status.OPTIMAL:
        raise NoPlanInTimeError
    shares = np.zeros(via_cost.shape)
    shares[order, center] = solution[share]
    cost = solution.objective + problem.setup_cost[centers].sum()
    return _Rationed(centers, shares, solution.duals[served], float(cost))


def _neighbours(problem: LocationProblem, count: int | None, at: _Rationed) -> Iterator[np.ndarray]:
    """The sets of centers one step away that look best at these prices."""
    ranked = np.argsort(balances_at(problem, at.prices), kind="stable")
    is_open = np.isin(ranked, at.centers)
    openings, closings = ranked[~is_open][:_TRIED_EACH_WAY], ranked[is_open][::-1][:_TRIED_EACH_WAY]
    if count is None:
        yield from (np.union1d(at.centers, [opened]) for opened in openings)
        yield from (np.setdiff1d(at.centers, [closed]) for closed in closings)
    for opened in openings:
        for closed in closings:
            yield np.union1d(np.setdiff1d(at.centers, [closed]), [opened])
