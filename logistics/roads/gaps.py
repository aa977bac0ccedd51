"""Closing the gaps that digitising left between a line's end and the road it should meet."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.connectivity import label_parts
from sitesupply.logistics.roads.levels import end_levels
from sitesupply.logistics.roads.segments import Segments, nearest_share

_SEGMENTS_AT_ONCE = 50_000


def close_gaps(
    segments: Segments, levels: np.ndarray, tolerance_m: float, progress: Progress
) -> tuple[Segments, int]:
    """Extend loose ends to each line within the tolerance, and count the ends so joined.

    An extension is part of its line, with the same direction and limits.
    """
    # An "end" numbers the starts of all segments, and then their ends.
    vertex = np.concatenate([segments.start, segments.end])
    near = _lines_near_ends(segments, vertex, tolerance_m, progress)
    gaps = near[_may_join(segments, vertex, levels, near, tolerance_m)]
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


def _lines_near_ends(
    segments: Segments, vertex: np.ndarray, tolerance_m: float, progress: Progress
) -> pd.DataFrame:
    """A row for each end of a line and each target segment near it that it does not yet meet."""
    first, last = segments.line_ends()
    ends, line = np.flatnonzero(np.concatenate([first, last])), np.cumsum(first)
    tree = shapely.STRtree(shapely.points(segments.xy[vertex[ends]]))
    pairs = []
    for batch in np.array_split(np.arange(len(segments)), len(segments) // _SEGMENTS_AT_ONCE + 1):
        checkpoint(progress)
        asked, found = tree.query(segments[batch].lines(), "dwithin", tolerance_m)
        end, target = ends[found], batch[asked]
        apart = (segments.start[target] != vertex[end]) & (segments.end[target] != vertex[end])
        pairs.append(
            np.array([end, target])[:, apart & (line[target] != line[end % len(segments)])]
        )

    end, target = np.hstack(pairs)
    points, starts = segments.xy[vertex[end]], segments.xy[segments.start[target]]
    vectors = segments[target].vectors()
    share = nearest_share(points, starts, vectors)
    near = pd.DataFrame({"end": end, "line": line[target], "target": target, "share": share})
    return near.assign(gap_m=np.hypot(*(starts + share[:, None] * vectors - points).T))


def _may_join(
    segments: Segments,
    vertex: np.ndarray,
    levels: np.ndarray,
    near: pd.DataFrame,
    tolerance_m: float,
) -> np.ndarray:
    end, target = near["end"].to_numpy(), near["target"].to_numpy()
    tip = np.where(near["share"] < 0.5, target, target + len(segments))
    to_tip_m = np.hypot(*(segments.xy[vertex[tip]] - segments.xy[vertex[end]]).T)
    at_tip = to_tip_m <= tolerance_m

    # An end that other lines share is loose only towards roads that it cannot reach at all.
    part = label_parts(len(segments.xy), segments.start, segments.end)[vertex]
    dead_end = segments.degrees()[vertex] == 1
    loose = dead_end[end] | (part[end] != part[tip])
    level = end_levels(segments, levels)
    same_level = level[end] == np.where(at_tip, level[tip], levels[segments.row[target], 1])
    bridge_meets_ramp = at_tip & dead_end[end] & dead_end[tip]
    # Two vertices on one spot were parted on purpose, by their levels.
    return loose & (same_level | bridge_meets_ramp) & (to_tip_m > 0)
