"""Which points no other point beats."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.progress import SILENT, Progress, checkpoint

_BLOCK = 1024


def non_dominated(
    points: ArrayLike, tolerance: float = 0.0, progress: Progress = SILENT
) -> np.ndarray:
    """The row numbers of the front, by rising first objective. Of equal points the first is kept.

    Values that differ by less than `tolerance` times their objective's largest size count as
    equal, so that a solver's rounding does not keep a beaten point.
    """
    values = np.asarray(points, dtype=float)
    if len(values) == 0:
        return np.empty(0, dtype=np.intp)
    if tolerance > 0:
        values = np.column_stack([_levels(column, tolerance) for column in values.T])
    if values.shape[1] == 2:
        return _staircase(values)
    order = np.lexsort(values.T[::-1])
    # In this order only an earlier point can beat a later one.
    kept = []
    while len(order):
        checkpoint(progress)
        head = order[:_BLOCK]
        beaten = _beaten_by_earlier(values[order, 1:], len(head))
        kept.append(head[~beaten[: len(head)]])
        order = order[_BLOCK:][~beaten[len(head) :]]
    return np.concatenate(kept)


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


def _staircase(values: np.ndarray) -> np.ndarray:
    # A stable sort merges sorted runs, which is what sums of fronts are, in linear time.
    order = np.argsort(values[:, 0], kind="stable")
    second = values[order, 1]
    order = order[np.r_[True, second[1:] < np.minimum.accumulate(second)[:-1]]]
    first = values[order, 0]
    return order[np.r_[first[:-1] < first[1:], True]]


def _beaten_by_earlier(values: np.ndarray, rivals: int) -> np.ndarray:
    """Which rows are no better in any column than an earlier one among the first `rivals` rows.

    Each row holds a bit for each rival that may still beat it, so 64 are compared at a time.
    """
    rows = np.arange(rivals)
    bits = np.zeros((rivals + 1, (rivals + 63) // 64), dtype=np.uint64)
    bits[rows + 1, rows // 64] = np.uint64(1) << (rows % 64).astype(np.uint64)
    threats = np.bitwise_or.accumulate(bits)[np.minimum(np.arange(len(values)), rivals)]
    for column in values.T:
        rising = np.argsort(column[:rivals])
        lowest = np.bitwise_or.accumulate(bits[np.r_[0, rising + 1]])
        threats &= lowest[np.searchsorted(column[rising], column, side="right")]
    return threats.any(axis=1)


def _levels(column: np.ndarray, tolerance: float) -> np.ndarray:
    """Ranks that near-equal values share. Rounding would part those on either side of a digit."""
    order = np.argsort(column)
    steps = np.diff(column[order]) > tolerance * np.abs(column).max()
    levels = np.empty(len(column))
    levels[order] = np.r_[0, np.cumsum(steps)]
    return levels
