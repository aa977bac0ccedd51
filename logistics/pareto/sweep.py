"""One search for sums that keep every slack at 0 or more, guided and limited by one bound."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.relaxation import Bound
from sitesupply.logistics.pareto.sums import trace_back
from sitesupply.logistics.progress import Progress, checkpoint

_ROUNDING = 1e-9
_PAIRS_AT_ONCE = 4_000_000


def sweep(
    groups: Sequence[np.ndarray],
    bound: Bound,
    level: float,
    box: np.ndarray,
    width: int,
    progress: Progress,
) -> tuple[np.ndarray, float]:
    """The picks of unbeaten sums within `box` whose direction·objectives is at most `level`.

    Only the `width` most promising partial sums are followed. The second result is the level
    below which nothing was missed: `level` itself, if the width was enough.
    """
    factors, allowance = bound.factors, level - bound.lowest + _ROUNDING
    excess = [(values := group @ factors) - values.min() for group in groups]
    useful = [np.flatnonzero(each <= allowance) for each in excess]
    # With the slacks negated, less is better in every column.
    signs = np.r_[1, 1, -np.ones(len(bound.prices))]
    options = [group[rows] * signs for group, rows in zip(groups, useful, strict=True)]
    best_after = _still_to_come([each.min(axis=0) for each in options])
    worst_after = _still_to_come([each.max(axis=0) for each in options])
    ceiling = np.r_[box + _ROUNDING, np.zeros(len(bound.prices))]

    sums, spent, steps = np.zeros((1, len(signs))), np.zeros(1), []
    for index, added in enumerate(options):
        checkpoint(progress)
        extra = excess[index][useful[index]]
        room = ceiling - best_after[index]
        earlier, option, allowance = _extend(sums, spent, added, extra, room, allowance, width)
        sums, spent = sums[earlier] + added[option], spent[earlier] + extra[option]
        if len(added) > 1:
            # Slack beyond what the remaining groups can use up is worth nothing.
            idle = np.maximum(-worst_after[index][2:] - _ROUNDING - sums[:, 2:], 0)
            sums[:, 2:] += idle
            kept = non_dominated(sums, progress=progress)
            sums, spent = sums[kept], (spent + idle @ bound.prices)[kept]
            earlier, option = earlier[kept], option[kept]
        steps.append((earlier, useful[index][option]))
    picks = trace_back(steps, non_dominated(sums[:, :2]))
    return picks, min(level, bound.lowest + allowance + _ROUNDING)


def _extend(
    sums: np.ndarray,
    spent: np.ndarray,
    added: np.ndarray,
    extra: np.ndarray,
    room: np.ndarray,
    allowance: float,
    width: int,
) -> tuple[np.ndarray, np.ndarray, float]:
    """The pairs of sum and option to follow, and the allowance lowered to what they cover."""
    earlier = option = np.empty(0, dtype=np.intp)
    batch = max(_PAIRS_AT_ONCE // max(len(sums), 1), 1)
    for first in range(0, len(added), batch):
        part = slice(first, first + batch)
        fits = spent[:, None] <= allowance - extra[part]
        for column, limit in enumerate(room):
            fits &= sums[:, column, None] <= limit - added[part, column]
        rows, columns = np.nonzero(fits)
        earlier, option = np.r_[earlier, rows], np.r_[option, columns + first]
        if len(earlier) > width:
            excess = spent[earlier] + extra[option]
            ranked = np.argpartition(excess, width)
            allowance = min(allowance, float(excess[ranked[width]]) - 2 * _ROUNDING)
            earlier, option = earlier[ranked[:width]], option[ranked[:width]]
    return earlier, option, allowance


def _still_to_come(values: Sequence[np.ndarray]) -> np.ndarray:
    """Row i sums the values after the i-th."""
    later = np.vstack([*values[1:], np.zeros_like(values[0])])
    return np.cumsum(later[::-1], axis=0)[::-1]
