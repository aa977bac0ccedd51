"""Closing the roads inside polygons."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import shapely

from sitesupply.logistics.roads.segments import Segments, nearest_share


def cut_at_polygons(
    segments: Segments, polygons: Iterable[shapely.Geometry | None]
) -> tuple[Segments, np.ndarray]:
    """The segments, cut where they cross an outline, and which of them then lie inside.

    What is outside stays open up to the outline, as a site just before a closure needs it.
    """
    area = shapely.union_all(shapely.make_valid([each for each in polygons if each is not None]))
    shapely.prepare(area)
    ends, box = segments.xy[np.stack([segments.start, segments.end])], shapely.bounds(area)
    near = np.flatnonzero(
        ((ends.max(axis=0) >= box[:2]) & (ends.min(axis=0) <= box[2:])).all(axis=1)
    )
    lines = segments[near].lines()
    crossing = shapely.intersects(area, lines) & ~shapely.contains_properly(area, lines)
    points, index = shapely.get_coordinates(
        shapely.intersection(lines[crossing], area), return_index=True
    )
    segment = near[crossing][index]
    share = nearest_share(points, segments.xy[segments.start[segment]], segments.vectors()[segment])
    # A vertex of its own for each cut, or a bridge would join a road that leaves at the same spot.
    own = len(segments.xy) + np.arange(len(points))
    widened = Segments(np.vstack([segments.xy, points]), segments.start, segments.end, segments.row)
    cut, _ = widened.split(segment, share, own)
    middles = cut.xy[cut.start] + cut.vectors() / 2
    return cut, shapely.contains_xy(area, *middles.T)
