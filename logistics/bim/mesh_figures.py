"""Volume, area and length from triangles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from sitesupply.logistics.bim.figures import Figures
from sitesupply.logistics.bim.kinds import Form

_LEAK = 0.002
"""How far the volumes found along the three axes may differ, as a share."""
_PARALLEL = 0.9999
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


@dataclass(frozen=True)
class Mesh:
    triangles: np.ndarray
    """Corners, of shape (triangles, 3, 3)."""
    solids: np.ndarray
    """The number of the solid that each triangle belongs to."""

    def moved(self, matrix: np.ndarray) -> Mesh:
        return Mesh(self.triangles @ matrix[:3, :3].T + matrix[:3, 3], self.solids)

    @property
    def middle(self) -> np.ndarray:
        corners = self.triangles.reshape(-1, 3)
        return (corners.min(axis=0) + corners.max(axis=0)) / 2


def joined(meshes: Sequence[Mesh]) -> Mesh:
    """One mesh in which each of `meshes` is a solid."""
    solids = np.repeat(np.arange(len(meshes)), [len(mesh.triangles) for mesh in meshes])
    return Mesh(np.concatenate([mesh.triangles for mesh in meshes]), solids)


def area_vectors(triangles: np.ndarray) -> np.ndarray:
    """Each triangle's normal times its area."""
    return _cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def mesh_figures(mesh: Mesh, form: Form) -> Figures:
    """The volume is None if the mesh is open or broken. A flat surface still has its area."""
    triangles = mesh.triangles - mesh.middle  # survey coordinates would swamp the sums
    vectors = area_vectors(triangles)
    areas = np.sqrt((vectors**2).sum(axis=1))
    if not areas.any():
        return Figures()
    volume = _volume(triangles, vectors, mesh.solids)
    real = areas > areas.max() * 1e-12
    triangles, areas = triangles[real], areas[real]
    normals = vectors[real] / areas[:, None]
    if form in (Form.BAR, Form.RUN):
        # A duct is often drawn without its ends, and has its length all the same.
        trusted = volume is not None or form is Form.RUN
        return Figures(volume, None, _length(triangles) if trusted else None).for_form(form)
    across = _main_normal(normals, areas, form)
    if volume is None:
        is_flat = np.ptp(triangles @ across) < 1e-4
        return Figures(area_m2=_face_area(triangles, normals, areas, across) if is_flat else None)
    area = _bent_area(triangles, normals, areas, across, volume)
    length = None
    if area is None:
        area = _face_area(triangles, normals, areas, across)
        if form is Form.WALL:
            length = float(np.ptp(triangles @ np.array([-across[1], across[0], 0]))) or None
    return Figures(volume, area, length)


def _volume(triangles: np.ndarray, vectors: np.ndarray, solids: np.ndarray) -> float | None:
    """The sum over the solids, any of which may be inside out."""
    centres = triangles.sum(axis=1) / 3
    if len(solids) == len(triangles) and (solids != solids[0]).any():
        order = np.argsort(solids, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(solids[order])) + 1)
        volumes = [enclosed_volume(centres[group], vectors[group]) for group in groups]
        if None not in volumes:
            return sum(volume or 0 for volume in volumes) or None
    return enclosed_volume(centres, vectors) or None


def enclosed_volume(centres: np.ndarray, vectors: np.ndarray) -> float | None:
    """The volume inside a surface, or None if it has a hole or a face turned the wrong way.

    By the divergence theorem, a closed surface has area vectors that add up to nothing, and their
    first moments are its volume times the unit matrix. Unlike pairing edges, this accepts the
    T-junctions and unwelded corners that exporters write.
    """
    centres = centres - centres.mean(axis=0)
    moments = centres.T @ vectors
    volume = moments.trace() / 3
    gaps = np.abs(vectors.sum(axis=0))
    flux = np.abs(vectors).sum(axis=0)
    if (gaps > _LEAK * flux + 1e-9 * flux.max()).any():
        return None
    if abs(volume) < 1e-9 * flux.max() ** 1.5:
        return 0.0
    # A hole matters by how much the volume depends on the point from which it is measured.
    uneven = np.abs(moments.diagonal() - volume).max()
    return None if uneven > _LEAK * abs(volume) else float(abs(volume))


def _main_normal(normals: np.ndarray, areas: np.ndarray, form: Form) -> np.ndarray:
    """The direction in which most of the surface faces. A wall's is level."""
    largest = np.argsort(-areas)[:24]
    facing = (np.abs(normals[largest] @ normals.T) > _PARALLEL) @ areas
    if form is Form.WALL:
        facing = facing * np.where(np.abs(normals[largest, 2]) < 0.7, 1, 1e-6)
    return normals[largest[np.argmax(facing)]]


def _face_area(
    triangles: np.ndarray, normals: np.ndarray, areas: np.ndarray, across: np.ndarray
) -> float:
    """What the element covers, seen along `across`. Faces behind each other count once."""
    cosines = normals @ across
    front = cosines > 1e-6
    if np.ptp(triangles[front] @ across) < 1e-6:
        return float(areas[front] @ cosines[front])
    first = _cross(across, np.eye(3)[np.argmin(np.abs(across))])
    first /= np.linalg.norm(first)
    flat = triangles[front] @ np.column_stack([first, _cross(across, first)])
    return float(shapely.union_all(shapely.polygons(flat), grid_size=1e-6).area)


def _bent_area(
    triangles: np.ndarray, normals: np.ndarray, areas: np.ndarray, across: np.ndarray, volume: float
) -> float | None:
    """The developed area of a curved wall or a folded roof. None for a flat element."""
    cosines = np.abs(normals @ across)
    slanted = areas[(cosines > 0.05) & (cosines < _PARALLEL)].sum()
    depth = np.ptp(triangles @ across)
    if slanted < 0.1 * areas.sum() and depth < 4 * volume / areas[cosines > _PARALLEL].sum():
        return None
    start = np.argmax(areas * (cosines > _PARALLEL))
    thickness = _nearest_hit(triangles, triangles[start].mean(axis=0), across)
    if thickness is None or depth < 2 * thickness:
        return None
    # Hollow and ribbed sections are thin where the ray met them, but are not bent.
    span = np.sort(np.ptp(triangles.reshape(-1, 3), axis=0))[1]
    is_section = depth < 0.5 and depth < span / 2
    return None if is_section else min(volume / thickness, float(areas.sum()) / 2)


def _nearest_hit(triangles: np.ndarray, origin: np.ndarray, direction: np.ndarray) -> float | None:
    """The distance along a line, either way, to the next triangle (Möller and Trumbore)."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    offset = origin - triangles[:, 0]
    p, q = _cross(direction, second), _cross(offset, first)
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = 1 / (first * p).sum(axis=1)
        u, v = (offset * p).sum(axis=1) * scale, (q @ direction) * scale
        distances = np.abs((second * q).sum(axis=1) * scale)
        hit = (u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9) & (distances > 1e-5)
    return float(distances[hit].min()) if hit.any() else None


def _length(triangles: np.ndarray) -> float:
    """The extent in the direction that most of the long edges have."""
    edges = (triangles - triangles[:, _NEXT]).reshape(-1, 3)
    lengths = np.sqrt((edges**2).sum(axis=1))
    longest = np.argsort(-lengths)[:600]
    edges, lengths = edges[longest], lengths[longest]
    directions = edges[:48] / np.maximum(lengths[:48, None], 1e-12)
    # The edges that run along a member are many and parallel; diagonals point every way.
    support = (np.abs(directions @ edges.T) > (1 - 1e-10) * lengths) @ lengths
    return float(np.ptp(triangles @ directions[np.argmax(support)]))


def _cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """As np.cross, which spends longer on its checks than a small mesh takes."""
    return a[..., _NEXT] * b[..., _LAST] - a[..., _LAST] * b[..., _NEXT]
