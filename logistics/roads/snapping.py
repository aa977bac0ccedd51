"""Where positions join the roads."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.connectivity import Connectivity
from sitesupply.logistics.roads.graph import Graph
from sitesupply.logistics.roads.nearest import SegmentIndex

SAME_SPOT_M = 0.1
"""Reprojection and rounding move a point that was put on a vertex by less than this."""

_POINTS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Snaps:
    """Positions, each with the point of a road at which it joins the network."""

    xy: np.ndarray
    edge: np.ndarray
    offset_m: np.ndarray
    """From the edge's tail."""
    link_m: np.ndarray
    """The straight link to the road. It is infinite where no road is near enough."""

    @classmethod
    def off_road(cls, xy: np.ndarray) -> Snaps:
        return cls(xy, np.full(len(xy), -1), np.zeros(len(xy)), np.full(len(xy), np.inf))

    def __len__(self) -> int:
        return len(self.edge)

    def __getitem__(self, which: Any) -> Snaps:
        return Snaps(self.xy[which], self.edge[which], self.offset_m[which], self.link_m[which])

    @property
    def on_road(self) -> np.ndarray:
        return self.edge >= 0


class RoadSet:
    """Some edges (a mask), and the tips of others, that positions can be joined to."""

    def __init__(self, graph: Graph, edges: np.ndarray, tips: np.ndarray | None = None) -> None:
        self._graph = graph
        edge = graph.edge_of_vertex()
        starts = np.flatnonzero(edges[edge[:-1]] & (edge[:-1] == edge[1:]))
        tips = starts[:0] if tips is None else tips
        self._start, self._end = np.append(starts, tips), np.append(starts + 1, tips)
        self._edge = edge[self._start]

    def join(self, snaps: Snaps, within_m: float, progress: Progress) -> None:
        """Fill in those of `snaps` that have no road yet, and one of these near enough."""
        waiting = np.flatnonzero(~snaps.on_road & np.isfinite(snaps.xy).all(axis=1))
        for first in range(0, len(waiting) if len(self._edge) else 0, _POINTS_AT_ONCE):
            checkpoint(progress)
            batch = waiting[first : first + _POINTS_AT_ONCE]
            segment, share, link_m = self._index.nearest(snaps.xy[batch], within_m + 1e-6)
            near = np.isfinite(link_m)
            batch, segment = batch[near], segment[near]
            from_m, to_m = (self._graph.offset_m[v[segment]] for v in (self._start, self._end))
            snaps.edge[batch] = self._edge[segment]
            snaps.offset_m[batch] = from_m + share[near] * (to_m - from_m)
            snaps.link_m[batch] = link_m[near]

    def distance_m(self, xy: np.ndarray, within_m: float, progress: Progress) -> np.ndarray:
        snaps = Snaps.off_road(xy)
        self.join(snaps, within_m, progress)
        return snaps.link_m

    @cached_property
    def _index(self) -> SegmentIndex:
        return SegmentIndex(self._graph.xy[self._start], self._graph.xy[self._end])


class Snapper:
    """Tries the roads that a truck can both reach and leave first, and worse ones only after."""

    def __init__(self, graph: Graph, found: Connectivity) -> None:
        fronted = graph.is_open & graph.has_frontage
        limited = graph.is_open & ~graph.has_frontage
        # A part that is nothing but motorway or bridge can only be meant to be joined there.
        alone = limited & ~np.isin(found.part, found.part[fronted])

        def with_frontage(edges: np.ndarray) -> RoadSet:
            return RoadSet(graph, edges & fronted, _dead_ends(graph, edges & limited))

        self.core = with_frontage(found.core)
        self.one_way_out_or_in = with_frontage(found.substantial & ~found.core)
        self.fragments = with_frontage(~found.substantial)
        self.alone = RoadSet(graph, alone)
        self.without_frontage = RoadSet(graph, limited)
        self.closed = RoadSet(graph, ~graph.is_open)

    @property
    def usable(self) -> tuple[RoadSet, ...]:
        return self.core, self.one_way_out_or_in, self.fragments, self.alone

    def snap(self, xy: np.ndarray, within_m: float, progress: Progress) -> Snaps:
        snaps = Snaps.off_road(xy)
        for roads in self.usable:
            roads.join(snaps, max(within_m, SAME_SPOT_M), progress)
        return snaps


def _dead_ends(graph: Graph, edges: np.ndarray) -> np.ndarray:
    """The vertices at which these edges stop, and so must have come back to the ground."""
    degree = np.bincount(np.concatenate([graph.tail, graph.head]))
    tails = graph.first_vertex[:-1][edges & (degree[graph.tail] == 1)]
    return np.append(tails, graph.first_vertex[1:][edges & (degree[graph.head] == 1)] - 1)
