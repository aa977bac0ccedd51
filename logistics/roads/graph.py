"""The roads as edges from junction to junction, which is all that a search has to visit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.roads.rules import Rules
from sitesupply.logistics.roads.segments import Segments


@dataclass(frozen=True)
class Graph:
    """An edge is a stretch of one line, drawn from its tail junction to its head junction."""

    junctions: int
    tail: np.ndarray
    head: np.ndarray
    length_m: np.ndarray
    seconds_per_m: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    local_only: np.ndarray
    has_frontage: np.ndarray
    road_class: np.ndarray
    xy: np.ndarray
    """The vertices of all edges, one edge after the other."""
    offset_m: np.ndarray
    """How far each vertex is from the tail of its edge."""
    first_vertex: np.ndarray
    """Where each edge starts in `xy`, and then where the last one ends."""

    @property
    def is_open(self) -> np.ndarray:
        return self.forward | self.backward

    def edge_of_vertex(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.tail)), np.diff(self.first_vertex))

    def arcs(self, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """From, to and edge, for each direction in which these edges (a mask) may be driven."""
        ahead, back = np.flatnonzero(edges & self.forward), np.flatnonzero(edges & self.backward)
        return (
            np.concatenate([self.tail[ahead], self.head[back]]),
            np.concatenate([self.head[ahead], self.tail[back]]),
            np.concatenate([ahead, back]),
        )

    def stretch(self, edge: int, from_m: float, to_m: float) -> np.ndarray:
        """The vertices of part of an edge, in the order of driving."""
        vertices = slice(self.first_vertex[edge], self.first_vertex[edge + 1])
        xy, offsets = self.xy[vertices], self.offset_m[vertices]
        between = xy[(offsets > min(from_m, to_m)) & (offsets < max(from_m, to_m))]
        ends = np.column_stack([np.interp([from_m, to_m], offsets, axis) for axis in xy.T])
        return np.vstack([ends[0], between[:: 1 if from_m <= to_m else -1], ends[1]])


def contract(segments: Segments, rules: Rules, avoided: np.ndarray) -> Graph:
    """Merge each run of segments that no other road meets into one edge."""
    opens_edge = segments.line_ends()[0] | (segments.degrees()[segments.start] != 2)
    opens_edge[1:] |= avoided[1:] != avoided[:-1]
    first = np.flatnonzero(opens_edge)
    last = np.append(first[1:], len(segments)) - 1
    vertices, junction = np.unique(
        np.concatenate([segments.start[first], segments.end[last]]), return_inverse=True
    )
    tail, head = np.split(junction, 2)

    reached_m = np.cumsum(np.hypot(*segments.vectors().T))
    before_m = np.append(0.0, reached_m)[first]
    offset_m = reached_m - np.repeat(before_m, last - first + 1)
    row = segments.row[first]
    return Graph(
        junctions=len(vertices),
        tail=tail,
        head=head,
        length_m=offset_m[last],
        seconds_per_m=3.6 / rules.speed_kmh[row],
        forward=rules.forward[row] & ~avoided[first],
        backward=rules.backward[row] & ~avoided[first],
        local_only=rules.local_only[row],
        has_frontage=rules.has_frontage[row],
        road_class=rules.road_class[row],
        xy=segments.xy[np.insert(segments.end, first, segments.start[first])],
        offset_m=np.insert(offset_m, first, 0.0),
        first_vertex=np.append(first, len(segments)) + np.arange(len(first) + 1),
    )
