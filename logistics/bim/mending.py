"""Turning the faces of a closed mesh outwards, where an exporter has turned some inwards."""

from __future__ import annotations

from collections import defaultdict
from itertools import product

import numpy as np

from sitesupply.logistics.bim.mesh_figures import Mesh, area_vectors, enclosed_volume

_MOST_TRIANGLES = 50_000
_MOST_PATCHES = 6


def mended(mesh: Mesh) -> Mesh | None:
    """The mesh with every solid closed, or None if turning faces cannot close one. It adds none."""
    if len(mesh.triangles) > _MOST_TRIANGLES:
        return None
    labels = mesh.solids if len(mesh.solids) == len(mesh.triangles) else np.zeros(1)
    middle, solids = mesh.middle, []
    for label in np.unique(labels):
        own = mesh.triangles[np.broadcast_to(labels == label, len(mesh.triangles))]
        if (closed := _closed(_patches(own - middle))) is None:
            return None
        solids += closed
    numbers = np.repeat(np.arange(len(solids)), [len(solid) for solid in solids])
    return Mesh(np.concatenate(solids) + middle, numbers) if solids else None


def _patches(triangles: np.ndarray) -> list[np.ndarray]:
    """The pieces of the surface, each with its faces turned one way.

    A piece ends at an edge that has not exactly two faces.
    """
    _, numbers = np.unique(triangles.reshape(-1, 3).round(6) + 0.0, axis=0, return_inverse=True)
    corners = numbers.reshape(-1, 3)
    _, once = np.unique(np.sort(corners), axis=0, return_index=True)  # faces may be doubled
    triangles, faces = triangles[once], corners[once].tolist()
    by_edge = defaultdict(list)
    for face, (a, b, c) in enumerate(faces):
        for start, end in ((a, b), (b, c), (c, a)) if len({a, b, c}) == 3 else ():
            by_edge[min(start, end), max(start, end)].append((face, start < end))
    neighbours = defaultdict(list)
    for (first, first_way), (second, second_way) in (f for f in by_edge.values() if len(f) == 2):
        # Two faces agree if they run along their common edge in opposite directions.
        neighbours[first].append((second, first_way == second_way))
        neighbours[second].append((first, first_way == second_way))

    turned: dict[int, bool] = {}
    patches = []
    for seed in (face for face, each in enumerate(faces) if len(set(each)) == 3):
        if seed in turned:
            continue
        turned[seed], members = False, [seed]
        for face in members:
            for other, disagrees in neighbours[face]:
                if other not in turned:
                    turned[other] = turned[face] != disagrees
                    members.append(other)
        flip = np.array([turned[face] for face in members])[:, None, None]
        patches.append(np.where(flip, triangles[members, ::-1], triangles[members]))
    return patches


def _closed(patches: list[np.ndarray]) -> list[np.ndarray] | None:
    """The patches that are solids by themselves, and one more solid made of the rest."""
    solids = [patch for patch in patches if _volume(patch)]
    rest = [patch for patch in patches if not _volume(patch)]
    if len(rest) > _MOST_PATCHES:
        return None
    # A flat patch holds no volume, and may be a doubled end or an inner face.
    ways = [(1, -1, 0) if _is_flat(patch) else (1, -1) for patch in rest]
    best: tuple[float, list[np.ndarray]] | None = None
    for signs in product(*ways):
        kept = [patch[:, ::sign] for patch, sign in zip(rest, signs, strict=True) if sign]
        whole = [np.concatenate(kept)] if kept else []
        volume = _volume(whole[0]) if whole else 0.0
        if volume is not None and (best is None or volume > best[0]):
            best = volume, whole if volume else []
    # Faces that close nothing are dropped only beside a solid that they were a part of.
    return None if best is None or not (solids or best[1]) else [*solids, *best[1]]


def _volume(triangles: np.ndarray) -> float | None:
    return enclosed_volume(triangles.mean(axis=1), area_vectors(triangles))


def _is_flat(triangles: np.ndarray) -> bool:
    vectors = area_vectors(triangles)
    normal = vectors[np.argmax((vectors**2).sum(axis=1))]
    return bool(np.ptp(triangles @ normal) <= 1e-5 * np.linalg.norm(normal))
