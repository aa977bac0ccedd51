"""The front of two sums, among the picks that meet a requirement on further sums.

The requirement can be met in several ways. A way names one or two further columns, its slacks,
whose sums must be 0 or more. A point that is still missing lies below a corner of the staircase
found so far, so sweeps go on, ever wider, until every corner is proven empty for every way.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.relaxation import likely_picks, lower_bounds
from sitesupply.logistics.pareto.sums import Front, front_among, front_of_sums, totals
from sitesupply.logistics.pareto.swaps import with_swaps
from sitesupply.logistics.pareto.sweep import sweep
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint

_WIDTHS = (100, 1_000, 8_000, 50_000)
_MOST_WORK = 1_000_000
"""Partial sums in one sweep."""
_SWAP_ROUNDS = 6
_MOST_GUESSED = 2_500
_FAR = 1e6
_PROVEN = 1e-9
_GOOD_ENOUGH = 0.005
"""The share of its range to which a front is proven, if it has to be thinned in any case."""


def pick_that_meets(
    groups: Sequence[np.ndarray], way: Sequence[int], progress: Progress
) -> np.ndarray:
    """One row of picks that keeps the way's slacks, or no row if there is none."""
    shortfalls = [-group[:, [way[0], way[-1]]] for group in groups]
    front = front_of_sums(shortfalls, progress=Part(progress, 0, 0))
    return front.picks[(front.points <= 0).all(axis=1)][:1]


def constrained_front(
    groups: Sequence[np.ndarray],
    ways: Sequence[Sequence[int]],
    most: int,
    weights: ArrayLike = (1, 1),
    progress: Progress = SILENT,
    widths: Sequence[int] = _WIDTHS,
) -> Front | None:
    """None if no picks meet the requirement. What is left unproven is in the front's error."""
    free = front_of_sums([group[:, :2] for group in groups], most, weights, Part(progress, 0, 0.1))
    sums = totals(groups, free.picks)
    meets = np.any([(sums[:, list(way)] >= 0).all(axis=1) for way in ways], axis=0)
    if meets.all():
        return free
    starts = [pick_that_meets(groups, way, Part(progress, 0.1, 0.1)) for way in ways]
    if not any(map(len, starts)):
        return None

    front = front_among(groups, np.vstack([free.picks[meets], *starts]))
    seen = np.vstack([free.points, front.points])
    span = np.maximum(np.ptp(seen, axis=0), 1e-4 * np.abs(seen).max(axis=0))
    span[span == 0] = 1.0
    searches = [
        _Search(groups, way, span, progress)
        for way, start in zip(ways, starts, strict=True)
        if len(start)
    ]
    for search in searches:
        checkpoint(progress)
        front = search.guess(front)
    widths = [widths[0], *(width for width in widths[1:] if width * len(groups) <= _MOST_WORK)]
    for round_, width in enumerate(widths):
        for search in searches:
            checkpoint(progress, 0.1 + 0.9 * round_ / len(widths))
            front = search.improve(front, width)
        doubt = max(search.doubts(front).max() for search in searches)
        if doubt <= (_GOOD_ENOUGH if len(front.points) > most else _PROVEN):
            break
    error = span * doubt if doubt > _PROVEN else np.zeros(2)
    return Front(front.picks, front.points, error).thinned(most, weights)


class _Search:
    """The sweeps for one way, and what they have proven. Objectives are in units of `span`."""

    def __init__(
        self, groups: Sequence[np.ndarray], way: Sequence[int], span: np.ndarray, progress: Progress
    ) -> None:
        self._way = way
        self._groups, self._span, self._progress = groups, span, progress
        own = [group[:, [0, 1, *way]] for group in groups]
        self._useful = [non_dominated(each * np.r_[1, 1, -np.ones(len(way))]) for each in own]
        own = [each[rows] for each, rows in zip(own, self._useful, strict=True)]
        slack_size = np.sum([np.abs(each[:, 2:]).max(axis=0) for each in own], axis=0)
        # Dividing by a power of two rounds nothing, so a slack of exactly 0 stays 0.
        scale = np.r_[span, 2.0 ** np.frexp(slack_size)[1]]
        # Wide groups first: what remains after them is bounded closely.
        self._order = np.argsort([-np.ptp(each / scale, axis=0).sum() for each in own])
        self._scaled = [own[index] / scale for index in self._order]
        self._bounds = lower_bounds(self._scaled, progress)
        # Each proof: within this box, nothing is missing below this level in this direction.
        self._proofs = [(np.full(2, np.inf), b.direction, b.lowest) for b in self._bounds]

    def doubts(self, front: Front) -> np.ndarray:
        """For each corner, how far below it in both objectives a missing point could lie."""
        corners = self._corners(front)
        doubts = np.full(len(corners), np.inf)
        for box, direction, level in self._proofs:
            inside = (corners <= box).all(axis=1)
            doubts[inside] = np.minimum(doubts[inside], corners[inside] @ direction - level)
        return doubts

    def guess(self, front: Front) -> Front:
        """Fill the front with good points quickly, which leaves the sweeps less room to search."""
        front = self._joined(front, likely_picks(self._scaled, self._bounds))
        for _ in range(_SWAP_ROUNDS):
            checkpoint(self._progress)
            front = with_swaps(front, self._groups, self._useful, self._way)
            front = front.thinned(_MOST_GUESSED, (1, 1))
        return front

    def improve(self, front: Front, width: int) -> Front:
        """Sweep each corner that is in doubt, in the direction whose bound is closest to it."""
        directions = np.array([bound.direction for bound in self._bounds])
        lowest = np.array([bound.lowest for bound in self._bounds])
        for index, bound in enumerate(self._bounds):
            corners = self._corners(front)[self.doubts(front) > _PROVEN]
            corners = corners[(corners @ directions.T - lowest).argmin(axis=1) == index]
            if len(corners) == 0:
                continue
            box, level = corners.max(axis=0), (corners @ bound.direction).max()
            found, proven = sweep(self._scaled, bound, level, box, width, self._progress)
            self._proofs.append((box, bound.direction, proven))
            front = self._joined(front, found)
        return front

    def _joined(self, front: Front, found: np.ndarray) -> Front:
        picks = np.empty_like(found)
        for column, group in enumerate(self._order):
            picks[:, group] = self._useful[group][found[:, column]]
        return front_among(self._groups, np.vstack([front.picks, picks]))

    def _corners(self, front: Front) -> np.ndarray:
        first, second = (front.points / self._span).T
        return np.column_stack([np.r_[first, first[-1] + _FAR], np.r_[second[0] + _FAR, second]])
