"""Which points no other point beats."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike


def non_dominated(points: ArrayLike, tolerance: float = 0.0) -> np.ndarray:
    """The row numbers of the front, by rising first objective. Of equal points the first is kept.

    Values that differ by less than `tolerance` times their objective's largest size count as
    equal, so that a solver's rounding does not keep a beaten point.
    """
    values = np.asarray(points, dtype=float)
    if len(values) == 0:
        return np.empty(0, dtype=np.intp)
    if tolerance > 0:
        values = np.column_stack([_levels(column, tolerance) for column in values.T])
    order = np.lexsort(values.T[::-1])
    if values.shape[1] == 2:
        second = values[order, 1]
        return order[np.r_[True, second[1:] < np.minimum.accumulate(second)[:-1]]]

    # In this order only an earlier point can beat a later one.
    kept = []
    while len(order):
        kept.append(order[0])
        order = order[(values[order] < values[order[0]]).any(axis=1)]
    return np.array(kept, dtype=np.intp)


def dominated(points: ArrayLike, rivals: ArrayLike, tolerance: float = 0.0) -> np.ndarray:
    """For each point, whether some rival is better in one objective and worse in none."""
    values = np.asarray(points, dtype=float)
    others = np.asarray(rivals, dtype=float).reshape(-1, values.shape[1])
    margin = tolerance * np.abs(np.vstack([values, others])).max(axis=0)
    return np.array(
        [
            ((others <= point + margin).all(axis=1) & (others < point - margin).any(axis=1)).any()
            for point in values
        ],
        dtype=bool,
    )


def _levels(column: np.ndarray, tolerance: float) -> np.ndarray:
    """Ranks that near-equal values share. Rounding would part those on either side of a digit."""
    order = np.argsort(column)
    steps = np.diff(column[order]) > tolerance * np.abs(column).max()
    levels = np.empty(len(column))
    levels[order] = np.r_[0, np.cumsum(steps)]
    return levels
