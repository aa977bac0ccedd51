"""Lines taken apart into straight segments between numbered vertices."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import shapely

_SAME_VERTEX_M = 0.001


@dataclass(frozen=True)
class Segments:
    """In the order of drawing, so that those of one line follow each other."""

    xy: np.ndarray
    """A row for each vertex."""
    start: np.ndarray
    end: np.ndarray
    row: np.ndarray
    """The line that each is part of, as a row of the layer."""

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: np.ndarray) -> Segments:
        return replace(self, start=self.start[which], end=self.end[which], row=self.row[which])

    def vectors(self) -> np.ndarray:
        return self.xy[self.end] - self.xy[self.start]

    def lines(self) -> np.ndarray:
        return shapely.linestrings(np.stack([self.xy[self.start], self.xy[self.end]], axis=1))

    def degrees(self) -> np.ndarray:
        """How many segments meet at each vertex."""
        return np.bincount(np.concatenate([self.start, self.end]), minlength=len(self.xy))

    def line_ends(self) -> tuple[np.ndarray, np.ndarray]:
        """Which segments are the first of their line, and which the last."""
        breaks = (self.row[1:] != self.row[:-1]) | (self.start[1:] != self.end[:-1])
        return np.append(True, breaks)[: len(self)], np.append(breaks, True)[: len(self)]

    def split(
        self, segment: np.ndarray, share: np.ndarray, vertex: np.ndarray | None = None
    ) -> tuple[Segments, np.ndarray]:
        """Cut segments at shares of their length, at new vertices unless `vertex` names them.

        Also returns the vertex at each cut. A cut at an end is that end.
        """
        vectors = self.vectors()[segment]
        length = np.hypot(*vectors.T)
        at_start, at_end = share * length < _SAME_VERTEX_M, (1 - share) * length < _SAME_VERTEX_M
        xy = self.xy
        if vertex is None:
            points, numbers = number_vertices(xy[self.start[segment]] + share[:, None] * vectors)
            vertex, xy = len(xy) + numbers, np.vstack([xy, points])
        vertex = np.select([at_start, at_end], [self.start[segment], self.end[segment]], vertex)

        inner = ~at_start & ~at_end
        owner = np.concatenate([np.arange(len(self)), segment[inner]])
        order = np.lexsort((np.concatenate([np.zeros(len(self)), share[inner]]), owner))
        owner, start = owner[order], np.concatenate([self.start, vertex[inner]])[order]
        is_last = np.append(owner[1:] != owner[:-1], True)
        end = np.where(is_last, self.end[owner], np.roll(start, -1))
        return Segments(xy, start, end, self.row[owner])[start != end], vertex


def line_vertices(geometry: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The x, y and z of each vertex of any lines, its part's number, and its geometry's."""
    parts, owner = geometry, np.arange(len(geometry))
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owner = owner[index]
    is_line = shapely.get_dimensions(parts) == 1
    xyz, part = shapely.get_coordinates(parts[is_line], include_z=True, return_index=True)
    return xyz, part, owner[is_line][part]


def join_vertices(xy: np.ndarray, part: np.ndarray, row: np.ndarray) -> tuple[Segments, np.ndarray]:
    """The segments between consecutive finite vertices, and the index in `xy` of each start."""
    finite = np.isfinite(xy).all(axis=1)
    vertex = np.full(len(xy), -1)
    points, vertex[finite] = number_vertices(xy[finite])
    joined = (part[1:] == part[:-1]) & finite[1:] & finite[:-1] & (vertex[1:] != vertex[:-1])
    first = np.flatnonzero(joined)
    return Segments(points, vertex[first], vertex[first + 1], row[first]), first


def number_vertices(xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct points, to the millimetre, and each point's number among them."""
    # Off the round numbers, where real coordinates gather and noise would tip them either way.
    cells = np.floor(xy / _SAME_VERTEX_M + 0.382).astype(np.int64)
    east, north = (pd.factorize(cells[:, axis])[0].astype(np.int64) for axis in (0, 1))
    numbers, distinct = pd.factorize(east * len(xy) + north)
    points = np.empty((len(distinct), 2))
    points[numbers[::-1]] = xy[::-1]
    return points, numbers


def nearest_share(points: np.ndarray, starts: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """How far along each segment, from 0 to 1, it comes nearest to its point."""
    along = ((points - starts) * vectors).sum(axis=-1)
    return np.clip(along / np.maximum((vectors**2).sum(axis=-1), 1e-18), 0, 1)
