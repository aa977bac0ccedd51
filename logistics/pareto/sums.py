"""The front of two objectives that are sums, with one option taken from each of several groups.

A beaten partial sum cannot become part of the front, so groups are added one at a time and beaten
sums are dropped at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.thinning import thin
from sitesupply.logistics.progress import SILENT, Progress, checkpoint

ROUNDING = 1e-12
"""Sums that differ by less than this share of their size are equal."""

_PARTIAL_SUMS = 15_000
_SUMS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Front:
    picks: np.ndarray
    """A row for each point, holding the option that it takes from each group."""
    points: np.ndarray
    error: np.ndarray = field(default_factory=lambda: np.zeros(2))
    """Every point of the exact front has one here that is worse by no more than this."""

    def thinned(self, most: int, weights: ArrayLike) -> Front:
        kept, error = thin(self.points, most, weights)
        return Front(self.picks[kept], self.points[kept], self.error + error)


def totals(groups: Sequence[np.ndarray], picks: np.ndarray) -> np.ndarray:
    """The sum of every column, for each row of picks."""
    sums = np.zeros((len(picks), groups[0].shape[1]))
    for group, rows in zip(groups, picks.T, strict=True):
        sums += group[rows]
    return sums


def front_among(groups: Sequence[np.ndarray], picks: np.ndarray) -> Front:
    points = totals(groups, picks)[:, :2]
    kept = non_dominated(points, ROUNDING)
    return Front(picks[kept], points[kept])


def trace_back(steps: Sequence[tuple[np.ndarray, np.ndarray]], rows: np.ndarray) -> np.ndarray:
    """The options behind final sums. A step holds each sum's earlier sum, and the option added."""
    picks = np.empty((len(rows), len(steps)), dtype=np.int32)
    for column, (earlier, option) in reversed(list(enumerate(steps))):
        picks[:, column], rows = option[rows], earlier[rows]
    return picks


def front_of_sums(
    groups: Sequence[np.ndarray],
    most: int = _PARTIAL_SUMS,
    weights: ArrayLike = (1, 1),
    progress: Progress = SILENT,
) -> Front:
    """Each group has a row per option. Beyond `most` points the front is thinned."""
    useful = [non_dominated(group) for group in groups]
    ends = np.array([group[rows[[0, -1]]] for group, rows in zip(groups, useful, strict=True)])
    extent = ends.sum(axis=0)
    # Narrow groups first: while the sums span little, thinning them loses little.
    order = np.argsort(np.ptp(ends, axis=1).prod(axis=1), kind="stable")
    sums, error, steps = np.zeros((1, 2)), np.zeros(2), []
    for done, index in enumerate(order):
        checkpoint(progress, done / len(groups))
        sums, earlier, option = _add(sums, groups[index][useful[index]], progress)
        kept, lost = thin(sums, max(most, _PARTIAL_SUMS), weights, extent)
        sums, error = sums[kept], error + lost
        steps.append((earlier[kept].astype(np.int32), useful[index][option[kept]].astype(np.int32)))

    rows = non_dominated(sums, ROUNDING)
    kept, lost = thin(sums[rows], most, weights)
    picks = trace_back(steps, rows[kept])[:, np.argsort(order)]
    return Front(picks, sums[rows[kept]], error + lost)


def _add(
    sums: np.ndarray, options: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The front of every sum plus every option, and the sum and option behind each point."""
    front, pairs = np.empty((0, 2)), np.empty(0, dtype=np.int64)
    batch = max(_SUMS_AT_ONCE // len(sums), 1)
    for first in range(0, len(options), batch):
        checkpoint(progress)
        fresh = (options[first : first + batch, None] + sums).reshape(-1, 2)
        pairs = np.r_[pairs, first * len(sums) + np.arange(len(fresh))]
        front = np.concatenate([front, fresh])
        kept = non_dominated(front)
        front, pairs = front[kept], pairs[kept]
    return front, pairs % len(sums), pairs // len(sums)
