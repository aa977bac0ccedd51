"""Arrays whose rows come in groups of different sizes, without a loop over the groups."""

from __future__ import annotations

import numpy as np


def count_up(counts: np.ndarray) -> np.ndarray:
    """0 to count - 1 for each count in turn: 2 and 3 give 0 1 0 1 2."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def ragged(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group and its place in it: 2 and 3 give 0 0 1 1 1 and 0 1 0 1 2."""
    return np.repeat(np.arange(len(counts)), counts), count_up(counts)


def sum_by(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """The sum of the rows of each group. Rows of group -1 count for none."""
    sums = np.zeros((count, values.shape[1]))
    np.add.at(sums, groups[groups >= 0], values[groups >= 0])
    return sums
