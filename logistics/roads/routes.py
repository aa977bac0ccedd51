"""The lines that the best ways follow."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np
import shapely

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.search import Approach, Search, Trees
from sitesupply.logistics.roads.snapping import Snaps
from sitesupply.logistics.row_groups import count_up


def trace_routes(
    search: Search, roots: Snaps, targets: Snaps, pairs: np.ndarray, progress: Progress
) -> np.ndarray:
    """A line in the direction of driving for each (root, target) of `pairs`, which all have a way.

    Searches may be repeated, as keeping them all would take far more memory than the routes do.
    """
    lines = np.full(len(pairs), None, dtype=object)
    stretch = cache(search.graph.stretch)  # many routes start and end alike
    needed, root_of_pair = np.unique(pairs[:, 0], return_inverse=True)
    for block, trees in search.trees(roots[needed], progress):
        for root in range(len(trees.roots)):
            own = np.flatnonzero(root_of_pair == block.start + root)
            ends, row = targets[pairs[own, 1]], slice(root, root + 1)
            approaches = search.arrive(trees.roots[row], trees.cost[row], ends).approach[0]
            for target, pair in enumerate(own):
                checkpoint(progress)
                xy = _vertices(trees, root, ends, target, approaches[target], stretch)
                lines[pair] = _line(xy[::-1] if search.reverse else xy)
    return lines


def _vertices(
    trees: Trees,
    root: int,
    targets: Snaps,
    target: int,
    approach: int,
    stretch: Callable[..., np.ndarray],
) -> np.ndarray:
    graph, roots = trees.search.graph, trees.roots
    from_edge, from_m = roots.edge[root], roots.offset_m[root]
    to_edge, to_m = targets.edge[target], targets.offset_m[target]
    if approach == Approach.SAME_EDGE:
        on_roads = [stretch(to_edge, from_m, to_m)]
    else:
        backwards = [(graph.head if approach == Approach.BY_HEAD else graph.tail)[to_edge]]
        previous = trees.previous[root]
        while (junction := previous.item(backwards[-1])) < graph.junctions:
            backwards.append(junction)
        junctions = np.array(backwards[::-1])
        exit_m = trees.exit_side(root, junctions[:1])[0] * graph.length_m[from_edge]
        on_roads = [
            stretch(from_edge, from_m, exit_m),
            _through(trees.search, junctions),
            stretch(to_edge, approach * graph.length_m[to_edge], to_m),
        ]
    return np.vstack([roots.xy[root], *on_roads, targets.xy[target]])


def _through(search: Search, junctions: np.ndarray) -> np.ndarray:
    graph = search.graph
    edges = search.edges_between(junctions[:-1], junctions[1:])
    first, beyond = graph.first_vertex[edges], graph.first_vertex[edges + 1]
    as_drawn, counts = graph.tail[edges] == junctions[:-1], beyond - first
    start = np.repeat(np.where(as_drawn, first, beyond - 1), counts)
    return graph.xy[start + np.repeat(np.where(as_drawn, 1, -1), counts) * count_up(counts)]


def _line(xy: np.ndarray) -> shapely.LineString:
    """Without repeated vertices, but with both ends exactly as they are."""
    distinct = xy[np.append(True, np.hypot(*np.diff(xy, axis=0).T) > 1e-6)]
    return shapely.linestrings(np.vstack([xy[0], distinct[1:-1], xy[-1]]))
