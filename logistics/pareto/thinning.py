"""Keeping a few points of a two-objective front, and knowing what that loses."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.pareto.quality import scaled
from sitesupply.logistics.pareto.recommendation import recommended


def thin(
    front: np.ndarray, most: int, weights: ArrayLike, extent: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The rows to keep of a sorted front, and the error in each objective.

    Every dropped point has a kept one that is worse by no more than the error. The ends stay, and
    so does the point that `weights` pick. A front of partial sums is scaled by `extent`, the ends
    of the final front, so that this point is part of the one picked at last.
    """
    if len(front) <= most:
        return np.arange(len(front)), np.zeros(2)
    extent = front if extent is None else extent
    units = scaled(front, extent)
    shares = np.asarray(weights, dtype=float)
    picked = recommended(front, shares) if extent is front else int((units @ shares).argmin())
    along = units[:, 0] - units[:, 1]
    even = np.searchsorted(along, np.linspace(along[0], along[-1], most - 1)[:-1])
    kept = np.unique(np.r_[even, picked, len(front) - 1])

    rows = np.arange(len(front))
    after = kept[np.searchsorted(kept, rows)]
    before = kept[np.searchsorted(kept, rows, side="right") - 1]
    by_after = units[after, 0] - units[:, 0] <= units[before, 1] - units[:, 1]
    stand_in = np.where(by_after, after, before)
    return kept, (front[stand_in] - front).max(axis=0)
