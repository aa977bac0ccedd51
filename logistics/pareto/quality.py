"""How good a front is. `exact` is the best front known: it sets the ideal point and the scale."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.pareto.dominance import non_dominated

REFERENCE = 1.1
"""The corner that bounds a scaled hypervolume: beyond 1, so that a front's ends count."""

_ROUNDING = 1e-9


def scaled(points: ArrayLike, exact: ArrayLike) -> np.ndarray:
    """Each objective from 0 at its best on the exact front to 1 at its worst there.

    One that does not vary on that front is measured as a share of its value.
    """
    front = np.asarray(exact, dtype=float)
    best, span = front.min(axis=0), np.ptp(front, axis=0)
    size = np.where(best == 0, 1.0, np.abs(best))
    span = np.where(span > _ROUNDING * size, span, size)
    return (np.asarray(points, dtype=float).reshape(-1, len(best)) - best) / span


def hypervolume(points: ArrayLike, reference: ArrayLike) -> float:
    """The area or volume that the points beat, up to the corner `reference`."""
    corner = np.asarray(reference, dtype=float)
    values = np.asarray(points, dtype=float).reshape(-1, len(corner))
    values = values[(values < corner).all(axis=1)]
    if len(values) == 0:
        return 0.0
    values = values[non_dominated(values)]
    widths = np.diff(np.r_[values[:, 0], corner[0]])
    if len(corner) == 2:
        return float(widths @ (corner[1] - values[:, 1]))
    slices = [hypervolume(values[: row + 1, 1:], corner[1:]) for row in range(len(values))]
    return float(widths @ slices)


def scaled_hypervolume(points: ArrayLike, exact: ArrayLike) -> float:
    values = scaled(points, exact)
    return hypervolume(values, np.full(values.shape[1], REFERENCE))


def hypervolume_share(points: ArrayLike, exact: ArrayLike) -> float:
    """How much of the exact front's hypervolume the points reach: 1 is all of it."""
    return scaled_hypervolume(points, exact) / scaled_hypervolume(exact, exact)


def mean_ideal_distance(points: ArrayLike, exact: ArrayLike) -> float:
    """MID: the mean scaled distance to the ideal point. Less is better."""
    return float(_ideal_distances(points, exact).mean())


def spread_of_solutions(points: ArrayLike, exact: ArrayLike) -> float:
    """SNS: the sample standard deviation of MID's distances. More is more varied."""
    distances = _ideal_distances(points, exact)
    return float(distances.std(ddof=1)) if len(distances) > 1 else 0.0


def maximum_spread(points: ArrayLike, exact: ArrayLike | None = None) -> float:
    """MS: the diagonal of the box around the points. It is scaled if `exact` is given."""
    values = np.asarray(points, dtype=float) if exact is None else scaled(points, exact)
    return float(np.linalg.norm(np.ptp(values, axis=0)))


def _ideal_distances(points: ArrayLike, exact: ArrayLike) -> np.ndarray:
    return np.linalg.norm(scaled(points, exact), axis=1)
