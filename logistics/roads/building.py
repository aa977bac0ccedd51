"""From a frame of lines and tags to a road network."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.roads.avoiding import cut_at_polygons
from sitesupply.logistics.roads.connectivity import connectivity, report_connectivity
from sitesupply.logistics.roads.gaps import close_gaps
from sitesupply.logistics.roads.graph import contract
from sitesupply.logistics.roads.levels import separate_levels
from sitesupply.logistics.roads.network import RoadNetwork
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.rules import Rules, read_rules
from sitesupply.logistics.roads.segments import Segments, join_vertices, line_vertices
from sitesupply.logistics.roads.tags import Tags

_ANY_TRUCK = RoadOptions()
_VERTICES_AT_ONCE = 200_000
_LARGEST_COORDINATE_M = 1e9


def build_network(
    roads: pd.DataFrame,
    options: RoadOptions = _ANY_TRUCK,
    progress: Progress = SILENT,
    *,
    avoid: Sequence[shapely.Geometry | None] = (),
    ground: Ground | None = None,
    crs: str | None = None,
    file: str = "roads",
) -> RoadNetwork:
    """`roads` has Shapely lines as `geometry`, and any fields of a road layer as columns.

    The lines are in ground metres or, with a `ground`, in `crs`. The polygons to `avoid` are always
    in ground metres. `file` is what messages call the layer.
    """
    geometry = roads["geometry"].to_numpy(dtype=object, na_value=None)
    if not (shapely.get_dimensions(geometry) == 1).any():
        raise InputError(f"{file}: the layer has no lines. Choose a line layer of roads.")
    check_size(file, len(roads), int(shapely.get_num_coordinates(geometry).sum()))
    if ground is not None and not crs:
        raise InputError(f"{file}: the layer has no CRS. Set it in the layer's properties.")
    tags = Tags(roads, options.fields, file)
    checkpoint(progress, 0.1)
    rules = read_rules(tags, options, progress)
    checkpoint(progress, 0.3)

    xyz, part, row = line_vertices(np.where(rules.is_road, geometry, None))
    if ground is not None and crs:
        try:
            _project(xyz, ground, crs, progress)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    segments = _segments(xyz, part, row, tags, rules, progress)
    checkpoint(progress, 0.7)
    if options.gap_tolerance_m:
        segments, joined = close_gaps(segments, rules.levels, options.gap_tolerance_m, progress)
        progress.message(f"{file}: GAP_TOLERANCE joins {joined:,} loose ends to roads nearby.")
        checkpoint(progress, 0.8)
    segments, avoided = _avoid(segments, avoid, progress)
    checkpoint(progress, 0.9)

    graph = contract(segments, rules, avoided)
    found = connectivity(graph, graph.is_open)
    report_connectivity(graph, found, file, progress)
    checkpoint(progress, 1)
    return RoadNetwork(graph, found, options)


def check_size(file: str, lines: int, vertices: int = 0) -> None:
    for count, most, what in (
        (lines, limits.ROAD_LINES, "lines"),
        (vertices, limits.ROAD_VERTICES, "vertices"),
    ):
        if count > most:
            raise InputError(
                f"{file}: the layer has more than {most:,} {what}, which is the limit. "
                "Clip it to the region of the sites and suppliers."
            )


def _project(xyz: np.ndarray, ground: Ground, crs: str, progress: Progress) -> None:
    finite = np.flatnonzero(np.isfinite(xyz[:, :2]).all(axis=1))
    if len(finite):
        ground.settle(xyz[finite, 0], xyz[finite, 1], crs)
    for first in range(0, len(finite), _VERTICES_AT_ONCE):
        checkpoint(progress, 0.3 + 0.3 * first / len(finite))
        batch = finite[first : first + _VERTICES_AT_ONCE]
        xyz[batch, 0], xyz[batch, 1] = ground.project_xy(xyz[batch, 0], xyz[batch, 1], crs)


def _segments(
    xyz: np.ndarray, part: np.ndarray, row: np.ndarray, tags: Tags, rules: Rules, progress: Progress
) -> Segments:
    unusable = ~(np.abs(xyz[:, :2]) < _LARGEST_COORDINATE_M).all(axis=1)
    xyz[unusable] = np.nan
    segments, first = join_vertices(xyz[:, :2], part, row)
    if len(segments) == 0:
        raise InputError(
            f"{tags.file}: none of the lines is a road that a truck can drive. Check the layer, "
            "its class field and CLOSED_CLASSES."
        )
    damaged = rules.is_road.copy()
    damaged[row] = False
    damaged[row[unusable]] = True
    if damaged.any():
        progress.warning(
            f"{tags.file}, {tags.lines_named(np.flatnonzero(damaged))}: the geometry is missing, "
            "is no line, or has invalid coordinates. What cannot be drawn is left out."
        )
    # OpenStreetMap never cuts a bridge where it crosses a road, so there ends that meet do join.
    segments, crossings = separate_levels(
        segments,
        rules.levels,
        np.concatenate([xyz[first, 2], xyz[first + 1, 2]]),
        cut_at_crossings=not tags.has_field("osm_id"),
    )
    if crossings:
        progress.message(
            f"{tags.file}: at {crossings:,} shared vertices, roads cross on different levels and "
            "do not join."
        )
    return segments


def _avoid(
    segments: Segments, polygons: Sequence[shapely.Geometry | None], progress: Progress
) -> tuple[Segments, np.ndarray]:
    if len(polygons) == 0:
        return segments, np.zeros(len(segments), dtype=bool)
    segments, avoided = cut_at_polygons(segments, polygons)
    if avoided.any():
        closed_km = np.hypot(*segments.vectors()[avoided].T).sum() / 1000
        progress.message(f"AVOID closes {closed_km:,.2f} km of roads.")
    else:
        progress.warning("No road lies inside the polygons of AVOID. Check their position.")
    return segments, avoided
