"""Closing the gaps that digitising left between a line's end and the road it should meet."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.roads.connectivity import label_parts
from sitesupply.logistics.roads.levels import end_levels
from sitesupply.logistics.roads.segments import Segments, nearest_share


def close_gaps(segments: Segments, levels: np.ndarray, tolerance_m: float) -> tuple[Segments, int]:
    """Extend loose ends to each line within the tolerance, and count the ends so joined.

    An extension is part of its line, with the same direction and limits.
    """
    vertex = np.concatenate([segments.start, segments.end])
    is_line_end = np.concatenate(segments.line_ends())
    ends = np.flatnonzero(is_line_end)
    found, target = shapely.STRtree(segments.lines()).query(
        shapely.points(segments.xy[vertex[ends]]), "dwithin", tolerance_m
    )
    end = ends[found]
    points, starts = segments.xy[vertex[end]], segments.xy[segments.start[target]]
    vectors = segments.vectors()[target]
    share = nearest_share(points, starts, vectors)
    line = np.cumsum(is_line_end[: len(segments)])
    gaps = pd.DataFrame({"end": end, "line": line[target], "target": target, "share": share})
    gaps["gap_m"] = np.hypot(*(starts + share[:, None] * vectors - points).T)

    # An end that other lines share is loose only towards roads that it cannot reach at all.
    part = label_parts(len(segments.xy), segments.start, segments.end)
    dead_end = segments.degrees()[vertex] == 1
    loose = dead_end[end] | (part[vertex[end]] != part[segments.start[target]])
    # Levels differ where a bridge ends on its ramp, but never join otherwise.
    level = end_levels(segments, levels)
    target_end = np.where(share < 0.5, target, target + len(segments))
    to_tip_m = np.hypot(*(segments.xy[vertex[target_end]] - points).T)
    tip_to_tip = dead_end[end] & dead_end[target_end] & (to_tip_m <= tolerance_m)
    level_there = np.where(
        to_tip_m <= tolerance_m, level[target_end], levels[segments.row[target], 1]
    )
    other_line = line[target] != line[end % len(segments)]
    gaps = gaps[loose & other_line & ((level[end] == level_there) | tip_to_tip)]
    gaps = gaps.sort_values("gap_m", kind="stable").drop_duplicates(["end", "line"])

    end = gaps["end"].to_numpy()
    cut, met = segments.split(gaps["target"].to_numpy(), gaps["share"].to_numpy())
    at_start = end < len(segments)
    closed = Segments(
        cut.xy,
        np.concatenate([cut.start, np.where(at_start, met, vertex[end])]),
        np.concatenate([cut.end, np.where(at_start, vertex[end], met)]),
        np.concatenate([cut.row, segments.row[end % len(segments)]]),
    )
    return closed, len(np.unique(vertex[end]))
