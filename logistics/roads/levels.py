"""Keeping a bridge apart from the road below it, where the two share a vertex."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from sitesupply.logistics.roads.segments import Segments

_HEADROOM_M = 3.0
_STRAIGHT_ON = 0.5
"""Two unit vectors whose mean is shorter than this are more than 120° apart."""


def end_levels(segments: Segments, levels: np.ndarray) -> np.ndarray:
    """The level at the start of each segment, and then at the end of each."""
    first, last = segments.line_ends()
    at_start = levels[segments.row, np.where(first, 0, 1)]
    return np.concatenate([at_start, levels[segments.row, np.where(last, 2, 1)]])


def separate_levels(
    segments: Segments, levels: np.ndarray, z_m: np.ndarray, cut_at_crossings: bool
) -> tuple[Segments, int]:
    """Give each level that passes through a vertex its own, and count the vertices so divided.

    A level that only ends at a vertex, as a bridge does on its ramp, joins the nearest other one.
    `z_m` is ordered as `end_levels` is. In a layer that may be `cut_at_crossings`, two lines that
    meet head on pass through too.
    """
    vertex = np.concatenate([segments.start, segments.end])
    level = end_levels(segments, levels)
    if np.nan_to_num(z_m).any():
        lowest = pd.Series(z_m).groupby(vertex).transform("min").to_numpy()
        level = level + np.nan_to_num(np.floor((z_m - lowest) / _HEADROOM_M))
    any_level = np.zeros(len(segments.xy))
    any_level[vertex] = level
    mixed = np.zeros(len(segments.xy), dtype=bool)
    mixed[vertex[level != any_level[vertex]]] = True
    ends = np.flatnonzero((mixed & (segments.degrees() >= 4))[vertex])
    if len(ends) == 0:
        return segments, 0

    vectors = segments.vectors()[ends % len(segments)]
    away = vectors / np.hypot(*vectors.T)[:, None] * np.where(ends < len(segments), 1, -1)[:, None]
    meeting = pd.DataFrame({"end": ends, "vertex": vertex[ends], "level": level[ends]}).assign(
        east=away[:, 0], north=away[:, 1], midway=~np.concatenate(segments.line_ends())[ends]
    )
    mean = meeting.groupby(["vertex", "level"], as_index=False).mean()
    head_on = np.hypot(mean["east"], mean["north"]) < _STRAIGHT_ON
    passing = mean.loc[(mean["midway"] > 0) | (head_on & cut_at_crossings), ["vertex", "level"]]
    passing = passing[passing.duplicated("vertex", keep=False)]
    passing = passing.assign(own=len(segments.xy) + np.arange(len(passing)))

    choices = meeting.merge(passing, on="vertex", suffixes=("", "_passing"))
    choices["apart"] = (choices["level"] - choices["level_passing"]).abs()
    chosen = choices.sort_values("apart", kind="stable").drop_duplicates("end")
    vertex[chosen["end"].to_numpy()] = chosen["own"].to_numpy()
    xy = np.vstack([segments.xy, segments.xy[passing["vertex"].to_numpy()]])
    start, end = np.split(vertex, 2)
    return replace(segments, xy=xy, start=start, end=end), passing["vertex"].nunique()
