"""Filling the gaps of a front with points that differ from a known one in a single group."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.sums import Front, front_among, totals

_STARTS = 200


def with_swaps(
    front: Front, groups: Sequence[np.ndarray], useful: Sequence[np.ndarray], way: Sequence[int]
) -> Front:
    """Swap in each `useful` option, and keep what no point beats and the way's slacks allow."""
    columns = [0, 1, *way]
    starts = front.thinned(_STARTS, (1, 1)).picks
    sums = totals(groups, starts)[:, columns]
    to_beat = np.r_[np.inf, front.points[:, 1]]
    points, swaps = [front.points], [np.full((len(front.points), 3), -1)]
    for index, (group, rows) in enumerate(zip(groups, useful, strict=True)):
        own = group[:, columns]
        tried = (sums - own[starts[:, index]])[:, None] + own[rows]
        start, option = np.nonzero((tried[..., 2:] >= 0).all(axis=2))
        reached = tried[start, option, :2]
        new = reached[:, 1] < to_beat[np.searchsorted(front.points[:, 0], reached[:, 0], "right")]
        points.append(reached[new])
        swaps.append(np.column_stack([start, np.full(len(start), index), rows[option]])[new])

    best = np.vstack(swaps)[non_dominated(np.vstack(points))]
    start, changed, option = best[best[:, 0] >= 0].T
    picks = starts[start]
    picks[np.arange(len(picks)), changed] = option
    return front_among(groups, np.vstack([front.picks, picks]))
