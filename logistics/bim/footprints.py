"""Each element's outline on the ground, with its heights and dates."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.mesh_figures import area_vectors
from sitesupply.logistics.bim.placing import Placement
from sitesupply.logistics.bim.takeoff import TakeOff
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Progress, checkpoint, nth_part
from sitesupply.logistics.wording import count_of

_MOST_TRIANGLES = 1500
"""An element with more is drawn as its convex hull."""
_THINNEST_M = 0.01
_DEEPEST_M = 40.0
"""A model whose lowest point is farther from 0 is in heights above sea level."""


def element_footprints(
    takeoff: TakeOff, rows: pd.DataFrame, placement: Placement, ground: Ground, progress: Progress
) -> pd.DataFrame:
    """FOOTPRINTS, lowest first. `rows` are the take-off's, with their site, activity and dates."""
    largest = rows.sort_values("volume_m3", ascending=False, kind="stable")
    drawn = largest[~largest["element"].duplicated()]
    outlines: dict[Element, tuple[Any, float, float]] = {}
    count = len(takeoff.geometries)
    for index, (geometry, anchor) in enumerate(
        zip(takeoff.geometries, placement.anchors, strict=True)
    ):
        matrix, offset = anchor.to_ground(ground)
        own = [e for e in drawn["element"] if e.model is geometry.model and e.body is not None]
        with geometry.model.reading():
            part = nth_part(progress, index, count)
            for group, mesh in geometry.mesher.meshes(own, part):
                if mesh is None:
                    continue
                for element in group:
                    checkpoint(progress)
                    corners = mesh.moved(geometry.mesher.placement(element)).triangles
                    corners[..., :2] = corners[..., :2] @ matrix + offset
                    heights = corners[..., 2].min(), corners[..., 2].max()
                    outlines[element] = (_outline(corners, element.kind.form), *heights)
    if missing := len(drawn) - len(outlines):
        progress.message(f"Without a body to draw in FOOTPRINTS: {count_of(missing)}.")
    frame = drawn[drawn["element"].isin(outlines)].copy()
    found = [outlines[element] for element in frame["element"]]
    base, top = (np.array([each[index] for each in found], float) for index in (1, 2))
    ground_floor = base.min() if len(base) and abs(base.min()) > _DEEPEST_M else 0
    frame["base_m"], frame["height_m"] = (base - ground_floor).round(3), (top - base).round(3)
    frame["geometry"] = pd.Series([each[0] for each in found], frame.index, object)
    return frame.sort_values("base_m", kind="stable", ignore_index=True)


def _outline(corners: np.ndarray, form: Form) -> Any:
    flat = corners[..., :2]
    if form is not Form.PIECE and len(corners) <= _MOST_TRIANGLES:
        seen = np.abs(area_vectors(corners)[:, 2]) > 1e-7
        union = shapely.union_all(shapely.polygons(flat[seen]), grid_size=1e-4)
        parts = [part for part in shapely.get_parts(union) if part.geom_type == "Polygon"]
        if parts and union.area > 0:
            return shapely.multipolygons(parts).simplify(1e-3)
    hull = shapely.linestrings(flat.reshape(-1, 2)).convex_hull
    return hull if hull.area > 0 else hull.buffer(_THINNEST_M / 2, quad_segs=1)
