"""Dijkstra's search between points that lie anywhere along the edges."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.connectivity import connectivity
from sitesupply.logistics.roads.graph import Graph
from sitesupply.logistics.roads.snapping import SAME_SPOT_M, Snaps

_ENTRY_TOLL = 2.0**26
"""The cost of turning into roads without through traffic. It exceeds any trip's metres or seconds,
so they are entered only where there is no other way, and it can be taken off again afterwards."""

_VALUES_AT_ONCE = 500_000


class Approach(IntEnum):
    """How a target's spot on its edge is reached."""

    BY_TAIL = 0
    BY_HEAD = 1
    SAME_EDGE = 2


class Search:
    """Searches away from its roots or, if `reverse`, towards them against the traffic."""

    def __init__(self, graph: Graph, fastest: bool, reverse: bool) -> None:
        self.graph, self.fastest, self.reverse = graph, fastest, reverse
        self.metre = np.ones(len(graph.tail))
        self.cost_per_m = graph.seconds_per_m if fastest else self.metre
        self._ahead, self._back = graph.forward, graph.backward
        start, end, edge = graph.arcs(graph.tail != graph.head)
        cost = (graph.length_m * self.cost_per_m)[edge] + _tolls(graph, start, edge)
        if reverse:
            start, end, self._ahead, self._back = end, start, self._back, self._ahead

        # A sparse matrix would add up parallel edges, so only the cheapest of them is kept.
        key = end.astype(np.int64) * graph.junctions + start
        order = np.lexsort((cost, key))
        kept = order[np.diff(key[order], prepend=-1) != 0]
        self._keys, self._edges = key[kept], edge[kept]
        self._matrix = sparse.csr_matrix(
            (cost[kept], (start[kept], end[kept])), shape=(graph.junctions,) * 2
        )
        self._latest: tuple[bytes, np.ndarray, np.ndarray] | None = None

    def trees(self, roots: Snaps, progress: Progress) -> Iterator[tuple[slice, Trees]]:
        """The roots a few at a time, which bounds the memory and the wait for Cancel."""
        step = min(max(_VALUES_AT_ONCE // self.graph.junctions, 1), 64)
        for first in range(0, len(roots), step):
            checkpoint(progress, first / len(roots))
            block = slice(first, first + step)
            yield block, self._grow(roots[block])

    def edges_between(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        keys = end.astype(np.int64) * self.graph.junctions + start
        return self._edges[np.searchsorted(self._keys, keys)]

    def ends(self, snaps: Snaps, leaving: bool) -> tuple[np.ndarray, np.ndarray]:
        """The tail (row 0) and head (row 1) of each spot's edge, and the metres to or from it.

        They are infinite against a one-way street, unless the spot is that very junction.
        """
        graph, edge = self.graph, snaps.edge
        metres = np.array([snaps.offset_m, np.maximum(graph.length_m[edge] - snaps.offset_m, 0)])
        allowed = np.array([self._back[edge], self._ahead[edge]])[:: 1 if leaving else -1]
        passable = (allowed | (metres <= SAME_SPOT_M)) & allowed.any(axis=0) & snaps.on_road
        return np.array([graph.tail[edge], graph.head[edge]]), np.where(passable, metres, np.inf)

    def arrive(self, roots: Snaps, cost: np.ndarray, targets: Snaps) -> Arrivals:
        """Go on from the junctions, whose `cost` has a row for each root, to the targets."""
        junction, metres = self.ends(targets, leaving=False)
        last_leg = metres * self.cost_per_m[targets.edge]
        best, by_head = (cost.take(junction[side], axis=1) + last_leg[side] for side in (0, 1))
        approach = (by_head < best).astype(np.int8)
        np.minimum(best, by_head, out=best)

        root, target = np.nonzero((roots.edge[:, None] == targets.edge) & targets.on_road)
        edge, gap_m = targets.edge[target], targets.offset_m[target] - roots.offset_m[root]
        allowed = self._ahead[edge] & (gap_m >= -SAME_SPOT_M)
        allowed |= self._back[edge] & (gap_m <= SAME_SPOT_M)
        direct = np.abs(gap_m) * self.cost_per_m[edge]
        better = allowed & (direct <= best[root, target])
        best[root[better], target[better]] = direct[better]
        approach[root[better], target[better]] = Approach.SAME_EDGE
        return Arrivals(self, roots, targets, best, approach)

    def _grow(self, roots: Snaps) -> Trees:
        """Each root becomes a junction of its own, which only leads away, to its edge's ends."""
        junction, metres = self.ends(roots, leaving=True)
        loop = np.flatnonzero(junction[0] == junction[1])
        metres[(metres[0] <= metres[1]).astype(int)[loop], loop] = np.inf
        # Distances, routes and a grid's cells are asked for in turn, from the same roots.
        key = roots.edge.tobytes() + metres.tobytes()
        if self._latest is None or self._latest[0] != key:
            self._latest = key, *self._dijkstra(junction, metres * self.cost_per_m[roots.edge])
        return Trees(self, roots, *self._latest[1:], metres)

    def _dijkstra(self, junction: np.ndarray, cost: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From roots (columns) whose ways to two junctions each have this cost."""
        exits, known = np.isfinite(cost).T, self._matrix
        size = self.graph.junctions + len(exits)
        # SciPy keeps a stored zero as an edge, which a root on a junction relies on.
        matrix = sparse.csr_matrix(
            (
                np.append(known.data, cost.T[exits]),
                np.append(known.indices, junction.T[exits]).astype(np.int32),
                np.append(known.indptr, known.nnz + np.cumsum(exits.sum(axis=1))).astype(np.int32),
            ),
            shape=(size, size),
        )
        cost, previous = csgraph.dijkstra(
            matrix, indices=np.arange(self.graph.junctions, size), return_predecessors=True
        )
        real = slice(self.graph.junctions)
        return cost[:, real], previous[:, real]


@dataclass(frozen=True)
class Trees:
    """The best ways from some roots (rows) to every junction (columns)."""

    search: Search
    roots: Snaps
    cost: np.ndarray
    previous: np.ndarray
    """The junction before each: negative if it is not reached, past the last if it is the first."""
    exit_m: np.ndarray
    """From each root to the tail (row 0) and head (row 1) of its edge."""

    def exit_side(self, root: int, junction: np.ndarray) -> np.ndarray:
        """Whether a root's way to these first junctions leads to its edge's tail (0) or head."""
        tail = self.search.graph.tail[self.roots.edge[root]]
        return ((junction != tail) | np.isinf(self.exit_m[0, root])).astype(int)

    def totals(self, per_m: np.ndarray) -> np.ndarray:
        """What accrues by the metre of each edge, summed along the way to each junction."""
        count = self.search.graph.junctions
        per_edge = self.search.graph.length_m * per_m
        totals = np.zeros(self.cost.shape)
        for root, previous in enumerate(self.previous):
            total = np.zeros(count + 1)
            inner = np.flatnonzero((previous >= 0) & (previous < count))
            total[inner] = per_edge[self.search.edges_between(previous[inner], inner)]
            first = np.flatnonzero(previous >= count)
            exit_m = self.exit_m[self.exit_side(root, first), root]
            total[first] = exit_m * per_m[self.roots.edge[root]]
            # Each round doubles the stretch that is summed, so a dozen cover any way.
            above = np.full(count + 1, count)
            above[inner] = previous[inner]
            while above.min() < count:
                total += total[above]
                above = above[above]
            totals[root] = total[:count]
        return totals


@dataclass(frozen=True)
class Arrivals:
    """The best ways from roots (rows) to targets (columns)."""

    search: Search
    roots: Snaps
    targets: Snaps
    cost: np.ndarray
    approach: np.ndarray

    def total(self, per_m: np.ndarray, at_junctions: np.ndarray | None = None) -> np.ndarray:
        """Metres or seconds from door to door, or NaN.

        `at_junctions` is `Trees.totals(per_m)`. It is not needed for what the search minimised.
        """
        roots, targets = self.roots, self.targets
        with np.errstate(invalid="ignore"):  # where there is no way, infinity turns into NaN
            if at_junctions is None:
                total = self.cost - np.floor(self.cost / _ENTRY_TOLL) * _ENTRY_TOLL
            else:
                junction, metres = self.search.ends(targets, leaving=False)
                last_leg = metres * per_m[targets.edge]
                by_end = [at_junctions.take(junction[s], axis=1) + last_leg[s] for s in (0, 1)]
                total = np.where(self.approach == Approach.BY_HEAD, by_end[1], by_end[0])
                root, target = np.nonzero(self.approach == Approach.SAME_EDGE)
                gap_m = np.abs(targets.offset_m[target] - roots.offset_m[root])
                total[root, target] = gap_m * per_m[targets.edge[target]]
                total[np.isinf(self.cost)] = np.nan
        total += (roots.link_m * per_m[roots.edge])[:, None]
        total += targets.link_m * per_m[targets.edge]
        return total


def _tolls(graph: Graph, start: np.ndarray, edge: np.ndarray) -> np.ndarray:
    """The toll of each arc that leaves the through roads for one without through traffic."""
    on_through_road = np.zeros(graph.junctions, dtype=bool)
    if graph.local_only.any():
        through = connectivity(graph, graph.is_open & ~graph.local_only).core
        on_through_road[graph.tail[through]] = on_through_road[graph.head[through]] = True
    return _ENTRY_TOLL * (graph.local_only[edge] & on_through_road[start])
