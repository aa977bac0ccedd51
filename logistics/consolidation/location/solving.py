"""The best layout among candidates whose costs fit in memory."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sitesupply.logistics.consolidation.location.assignment import assign_orders
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.exact import solve_exactly
from sitesupply.logistics.consolidation.location.interchange import improve_centers
from sitesupply.logistics.consolidation.location.problem import (
    NO_CENTERS,
    Layout,
    LocationProblem,
    without_idle_centers,
)
from sitesupply.logistics.consolidation.location.rationing import ration
from sitesupply.logistics.consolidation.location.relaxation import Relaxation, tighten

_PAIRS_FOR_HIGHS = (8_000, 150_000)
"""A small model finds a good layout soon, and that may rule out most of the large one."""


def solve_location(
    problem: LocationProblem, count: int | None, clock: Clock, start: np.ndarray = NO_CENTERS
) -> Layout:
    """Open exactly `count` candidates, or as many as pay. `start` may be any candidates.

    A heuristic and a bound come first. HiGHS then gets only the ways that the bound leaves open.
    The cost is infinite if no layout was found, and so is the bound if there is none.
    """
    # Swapping ignores throughputs, and would spoil a start that was chosen with them in mind.
    from_rationed = problem.limited.any() and len(start) > 0
    centers = improve_centers(problem, start, count, clock.share(0 if from_rationed else 1))
    layout = assign_orders(problem, centers)
    if count == 0 or not len(problem.direct_cost):
        return layout.with_bound(layout.cost)
    if from_rationed:
        layout = ration(problem, count, layout, clock.share(0.6))
    relaxed, layout = tighten(problem, count, layout, clock.share(0.4))
    if layout.gap > 0 and problem.limited.any():
        layout = ration(problem, count, layout, clock.share(0.7))
    for most_pairs in _PAIRS_FOR_HIGHS:
        if layout.gap > 0 and clock.is_running():
            layout = _solve_core(problem, relaxed, layout, most_pairs, clock)
    return layout if count is not None else without_idle_centers(problem, layout)


def _solve_core(
    problem: LocationProblem, relaxed: Relaxation, layout: Layout, most_pairs: int, clock: Clock
) -> Layout:
    """Solve exactly with the pairs of order and candidate that raise the bound the least."""
    penalties = _pair_penalties(problem, relaxed)
    slack = reach = layout.cost - relaxed.bound
    open_pairs = penalties[np.isfinite(penalties) & (penalties <= slack)]
    if len(open_pairs) > most_pairs:
        reach = float(np.partition(open_pairs, most_pairs)[most_pairs])
    allowed = penalties <= reach
    allowed[:, layout.centers] |= layout.shares > 0
    kept = np.union1d(np.flatnonzero(relaxed.opening_penalties <= reach), layout.centers)
    core = replace(problem, via_cost=np.where(allowed, problem.via_cost, np.inf)).among(kept)
    start = replace(layout, centers=np.searchsorted(kept, layout.centers))
    is_whole = reach == slack
    is_last = is_whole or most_pairs == _PAIRS_FOR_HIGHS[-1]
    found = solve_exactly(core, relaxed.count, start, clock if is_last else clock.share(0.4))
    bound = max(layout.bound, min(found.bound, relaxed.bound + reach))
    return (found.renumbered(kept) if found.cost < layout.cost else layout).with_bound(bound)


def _pair_penalties(problem: LocationProblem, relaxed: Relaxation) -> np.ndarray:
    """By how much the bound rises for the layouts that send an order through a candidate."""
    dearer = np.maximum(problem.via_cost - relaxed.prices[:, None], 0.0)
    if problem.allow_split and problem.limited.any():
        dearer[:] = 0  # a sliver of the order would raise it by next to nothing
    useful = problem.via_cost < problem.direct_cost[:, None]
    return np.where(useful, dearer + relaxed.opening_penalties, np.inf)
