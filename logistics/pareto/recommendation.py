"""Picking one point of a front by weights."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.pareto.quality import scaled

_TIE = 1e-12


def weighted_scores(front: ArrayLike, weights: ArrayLike) -> np.ndarray:
    """From 0 to 1, less is better. Objectives are scaled to their range, so units do not count."""
    shares = np.asarray(weights, dtype=float)
    return scaled(front, front) @ (shares / shares.sum())


def recommended(front: ArrayLike, weights: ArrayLike) -> int:
    """The row with the lowest score. Of several, the one nearest to the ideal point."""
    scores = weighted_scores(front, weights)
    tied = np.flatnonzero(scores <= scores.min() + _TIE)
    return int(tied[np.linalg.norm(scaled(front, front)[tied], axis=1).argmin()])
