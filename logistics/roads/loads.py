"""Adding up what many routes carry over each stretch of road. It needs only their lines."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.roads.segments import (
    Segments,
    join_vertices,
    line_vertices,
    nearest_share,
)
from sitesupply.logistics.row_groups import sum_by

_ON_THE_LINE_M = 0.02


def sum_loads(routes: np.ndarray, loads: pd.DataFrame, progress: Progress = SILENT) -> pd.DataFrame:
    """`loads` has a row of numbers for each route, which is a line in ground metres or None.

    The result has their sums and a `geometry` for each stretch along which they stay the same, the
    lightest first. Both directions count together. A sum with an unknown load in it is NaN.
    """
    lines = pd.Series(list(routes), dtype=object).to_numpy(dtype=object, na_value=None)
    # Many orders share one route, which is then taken apart only once.
    route, distinct = pd.factorize(shapely.to_wkb(lines))
    drawn = route >= 0
    per_route = sum_by(route[drawn], loads.to_numpy(dtype=float)[drawn], len(distinct))
    xyz, part, row = line_vertices(shapely.from_wkb(distinct))
    segments, _ = join_vertices(xyz[:, :2], part, row)
    if len(segments) == 0:
        return loads.iloc[:0].astype(float).assign(geometry=pd.Series([], dtype=object))
    checkpoint(progress, 0.3)

    # A route joins the road at its second vertex, and leaves it at its last but one.
    first, last = segments.line_ends()
    joints = [ends[which] for ends in (segments.start, segments.end) for which in (first, last)]
    segments, sums = _merge_repeats(segments, per_route)
    segments, sums = _merge_repeats(_cut_at(segments, np.unique(np.concatenate(joints))), sums)
    checkpoint(progress, 0.6)

    frame = pd.DataFrame(sums, columns=loads.columns)
    group = frame.round(9).fillna(-np.inf).groupby(list(frame.columns)).ngroup().to_numpy()
    order = np.argsort(group, kind="stable")
    merged = shapely.line_merge(
        shapely.multilinestrings(segments.lines()[order], indices=group[order])
    )
    stretches, owner = shapely.get_parts(merged, return_index=True)
    example = np.unique(group, return_index=True)[1]
    checkpoint(progress, 1)
    return frame.iloc[example[owner]].reset_index(drop=True).assign(geometry=stretches)


def _merge_repeats(segments: Segments, loads: np.ndarray) -> tuple[Segments, np.ndarray]:
    """Each segment once, whatever its direction, with its own row of summed loads."""
    low, high = np.sort([segments.start, segments.end], axis=0).astype(np.int64)
    number, keys = pd.factorize(low * len(segments.xy) + high)
    start, end = np.divmod(keys, len(segments.xy))
    merged = Segments(segments.xy, start, end, np.arange(len(keys)))
    return merged, sum_by(number, loads[segments.row], len(keys))


def _cut_at(segments: Segments, vertices: np.ndarray) -> Segments:
    """Where one route joins the road mid-segment, the others need that vertex too."""
    found, segment = shapely.STRtree(segments.lines()).query(
        shapely.points(segments.xy[vertices]), "dwithin", _ON_THE_LINE_M
    )
    starts = segments.xy[segments.start[segment]]
    share = nearest_share(segments.xy[vertices[found]], starts, segments.vectors()[segment])
    return segments.split(segment, share, vertices[found])[0]
