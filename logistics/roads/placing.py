"""Putting named places on the roads, and telling the planner where that went badly."""

from __future__ import annotations

import numpy as np
import shapely

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.snapping import Snapper, Snaps
from sitesupply.logistics.wording import listing

_ON_THE_ROAD_M = 1.0
_NOTABLY_FARTHER_M = 50.0
_ANYWHERE_M = 1e8


def place(
    snapper: Snapper, places: Places, max_snap_m: float, problems: Problems, progress: Progress
) -> Snaps:
    """A place that has only closed roads near it joins one of them, and so has no way."""
    points = np.asarray(places.points, dtype=object)
    points = np.where(shapely.is_empty(points), None, points)
    xy = np.column_stack([shapely.get_x(points), shapely.get_y(points)])
    snaps = snapper.snap(xy, max_snap_m, progress)
    snapper.without_frontage.join(snaps, _ON_THE_ROAD_M, progress)
    _warn_of_nearer_roads(snapper, places, snaps, max_snap_m, progress)
    snapper.closed.join(snaps, max(max_snap_m, _ON_THE_ROAD_M), progress)

    if len(off := np.flatnonzero(~snaps.on_road)):
        sets = (*snapper.usable, snapper.closed)
        away_m = np.min([roads.distance_m(xy[off], _ANYWHERE_M, progress) for roads in sets], 0)
        texts = (
            _off_road(f"{places.kind} '{places.names[index]}'", xy[index], metres, max_snap_m)
            for index, metres in zip(off, away_m, strict=True)
        )
        for text in dict.fromkeys(texts):
            problems.add("", text)
    return snaps


def _off_road(who: str, xy: np.ndarray, away_m: float, max_snap_m: float) -> str:
    if np.isnan(xy).any():
        return f"The {who} has no position. Give its lon and lat, or draw it."
    if away_m > 20_000:
        return (
            f"The {who} is {min(away_m, 2e7) / 1000:,.0f} km from the nearest road, far beyond "
            f"MAX_SNAP ({max_snap_m:g} m). Check its position and the CRS of both layers, or use "
            "roads that cover it."
        )
    return (
        f"The {who} is {away_m:.0f} m from the nearest road that a truck can stop at, and "
        f"MAX_SNAP is {max_snap_m:g} m. Raise MAX_SNAP, move it, or draw its access road."
    )


def _warn_of_nearer_roads(
    snapper: Snapper, places: Places, snaps: Snaps, max_snap_m: float, progress: Progress
) -> None:
    """A long straight link may cross a river or a closure that the truck cannot."""
    far = np.flatnonzero(snaps.on_road & (snaps.link_m > _NOTABLY_FARTHER_M))
    passed_over = (snapper.one_way_out_or_in, snapper.fragments, snapper.closed)
    nearer_m = np.min([s.distance_m(snaps.xy[far], max_snap_m, progress) for s in passed_over], 0)
    if len(moved := far[nearer_m < snaps.link_m[far] - _NOTABLY_FARTHER_M]):
        names = listing(f"'{places.names[i]}' ({snaps.link_m[i]:.0f} m)" for i in moved)
        progress.warning(
            f"The truck cannot both reach and leave the road nearest to {places.kind} {names}. "
            "A straight link of that length to a farther road is used. Check that it can be driven."
        )
