"""The nearest point on any of many segments, for many points at once."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from sitesupply.logistics.row_groups import count_up

_SAMPLE_SPACING_M = 60.0
_MOST_SAMPLES = 4_000_000
_CANDIDATES_AT_ONCE = 400_000
_POINTS_FOR_ONE_THREAD = 2000


class SegmentIndex:
    """A k-d tree of points along the segments proposes candidates, which are then measured.

    The answer is exact. With samples at both ends and at most s apart, a segment at distance d has
    a sample within sqrt(d² + s²/4), so the search widens until it has seen all those that near.
    """

    def __init__(self, starts: np.ndarray, ends: np.ndarray) -> None:
        vectors = ends - starts
        lengths = np.hypot(*vectors.T)
        self._x, self._y = np.ascontiguousarray(starts.T)
        self._east, self._north = np.ascontiguousarray(vectors.T)
        self._length_squared = np.maximum(lengths**2, 1e-18)
        spacing = max(_SAMPLE_SPACING_M, lengths.sum() / _MOST_SAMPLES)
        self._slack = spacing / 2
        steps = np.maximum(np.ceil(lengths / spacing), 1).astype(np.intp)
        self._owner = np.repeat(np.arange(len(starts)), steps + 1)
        share = count_up(steps + 1) / steps[self._owner]
        samples = starts[self._owner] + share[:, None] * vectors[self._owner]
        self._tree = cKDTree(samples, leafsize=32, balanced_tree=False, compact_nodes=False)

    def nearest(self, xy: np.ndarray, within_m: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each point its segment, the share along it, and the distance: infinite if too far."""
        segment, share = np.zeros(len(xy), dtype=np.intp), np.zeros(len(xy))
        distance = np.full(len(xy), np.inf)
        unsure, count = np.arange(len(xy)), 6
        while len(unsure):
            batches = np.array_split(unsure, len(unsure) * count // _CANDIDATES_AT_ONCE + 1)
            again = []
            for batch in batches:
                segment[batch], share[batch], distance[batch], seen_m = self._among_nearest(
                    xy[batch], count, within_m
                )
                needed_m = np.hypot(np.minimum(distance[batch], within_m), self._slack)
                again.append(batch[seen_m <= needed_m])
            unsure, count = np.concatenate(again), count * 4
        distance[distance > within_m] = np.inf
        return segment, share, distance

    def _among_nearest(self, xy: np.ndarray, count: int, within_m: float) -> tuple[np.ndarray, ...]:
        """The best of each point's `count` nearest samples, and how far the last of them is."""
        bound = np.hypot(within_m, self._slack) + 0.001
        threads = -1 if len(xy) > _POINTS_FOR_ONE_THREAD else 1
        sample_m, sample = self._tree.query(xy, count, distance_upper_bound=bound, workers=threads)
        # A missing neighbour becomes the last sample, whose segment is then merely measured too.
        segment = self._owner[np.minimum(sample, len(self._owner) - 1)]
        east, north = self._east[segment], self._north[segment]
        x, y = xy[:, :1] - self._x[segment], xy[:, 1:] - self._y[segment]
        share = np.clip((x * east + y * north) / self._length_squared[segment], 0, 1)
        squared = (x - share * east) ** 2 + (y - share * north) ** 2
        best = np.arange(len(xy)), squared.argmin(axis=1)
        return segment[best], share[best], np.sqrt(squared[best]), sample_m[:, -1]
