"""The exact front: one objective is minimized while the others are bounded, then their slack."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from sitesupply.logistics.pareto.quality import scaled
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.transfers.linear_model import Goal
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.scoring import Scored

_OBJECTIVES = (Goal.COST, Goal.TIME, Goal.EMISSIONS)
_TRIES_PER_PLAN = 2
_NEAREST = 0.01
"""Plans closer than this share of the front's range are the same to a planner."""

Solve = Callable[[Sequence[Goal], Mapping[Goal, float]], Scored | None]


@dataclass(frozen=True)
class _Point:
    values: np.ndarray
    traded: frozenset[Goal]
    """The objectives that it balances: one at a corner of the front, two on an edge."""


def exact_front(
    solve: Solve, budgets: Budgets, most_plans: int, deadline: Deadline, progress: Progress
) -> list[Scored]:
    """First the best plan in each objective, then one in the widest gap so far, and so on.

    A fixed grid of bounds wastes most solves on repeated or infeasible points. Here each set of
    bounds is the middle of two plans, and the front is evenly covered whenever the time runs out.
    """
    plans: list[Scored] = []
    points: list[_Point] = []
    tried: list[np.ndarray] = []

    def look(traded: frozenset[Goal], middle: np.ndarray) -> None:
        first, *bounded = sorted(traded)
        goals = [first, *bounded, *(goal for goal in _OBJECTIVES if goal not in traded)]
        found = solve(goals, {goal: middle[goal] for goal in bounded})
        if found is not None:
            values = found.objectives(budgets)
            if not any(np.allclose(values, p.values, rtol=1e-7, atol=1e-7) for p in points):
                plans.append(found)
            points.append(_Point(values, traded))
        checkpoint(progress, max(len(plans) / most_plans, deadline.share_spent))

    for goal in _OBJECTIVES[:most_plans]:
        look(frozenset([goal]), np.empty(0))
    while len(plans) < most_plans and len(tried) < _TRIES_PER_PLAN * most_plans:
        if deadline.passed or (gap := _widest_gap(points, tried)) is None:
            break
        tried.append(gap.values)
        look(gap.traded, gap.values)
    return plans


def _widest_gap(points: list[_Point], tried: list[np.ndarray]) -> _Point | None:
    """The middle of two points that is farthest from all that has been found or tried."""
    pairs = sorted(combinations(points, 2), key=lambda pair: len(pair[0].traded | pair[1].traded))
    if not pairs:
        return None
    front = [point.values for point in points]
    middles = np.array([(one.values + other.values) / 2 for one, other in pairs])
    places, room = scaled(middles, front), np.full(len(pairs), np.inf)
    for known in scaled([*front, *tried], front):
        room = np.minimum(room, np.linalg.norm(places - known, axis=1))
    widest = int(room.round(9).argmax())
    one, other = pairs[widest]
    return _Point(middles[widest], one.traded | other.traded) if room[widest] > _NEAREST else None
