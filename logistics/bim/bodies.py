"""Which of an element's representations is its body, and what that body is built from."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from ifcopenshell.util.placement import get_axis2placement

_BODY_NAMES = ("body", "body-fallback", "facetation", "mesh", "")
_NOT_BODIES = {
    "BoundingBox", "Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "GeometricSet",
    "Annotation2D", "Point", "PointCloud",
}  # fmt: skip
_DEEPEST_MAPPING = 16


def body_of(entity: Any) -> Any:
    """The three-dimensional representation to measure, or None."""
    shape = entity.Representation
    ranked = []
    for each in () if shape is None else shape.Representations or ():
        name = (each.RepresentationIdentifier or "").lower()
        if name in _BODY_NAMES and each.RepresentationType not in _NOT_BODIES and each.Items:
            context = each.ContextOfItems
            in_plan = context is not None and context.ContextType == "Plan"
            ranked.append((in_plan, _BODY_NAMES.index(name), each.id(), each))
    return min(ranked)[-1] if ranked else None


def placed_items(
    representation: Any, length_m: float, depth: int = 0
) -> Iterator[tuple[Any, np.ndarray | None]]:
    """Each solid of a body, with the matrix (in metres) that places it, if it is a mapped one."""
    if depth > _DEEPEST_MAPPING:
        raise RuntimeError("a shape is mapped into itself")
    for item in representation.Items:
        if not item.is_a("IfcMappedItem"):
            yield item, None
            continue
        source = item.MappingSource
        matrix = _operator(item.MappingTarget) @ get_axis2placement(source.MappingOrigin)
        matrix[:3, 3] *= length_m
        for solid, inner in placed_items(source.MappedRepresentation, length_m, depth + 1):
            yield solid, matrix if inner is None else matrix @ inner


def shape_key(items: list[tuple[Any, np.ndarray | None]]) -> Hashable:
    """Equal for two bodies that are the same solids in the same places."""
    return tuple((item.id(), None if m is None else m.tobytes()) for item, m in items)


def _operator(operator: Any) -> np.ndarray:
    """The matrix of an IfcCartesianTransformationOperator, by the standard's IfcBaseAxis."""
    is_3d = operator.is_a("IfcCartesianTransformationOperator3D")
    z = _axis(operator.Axis3 if is_3d else None, (0, 0, 1), [])
    x = _axis(operator.Axis1, (1, 0, 0) if abs(z[0]) < 0.999999 else (0, 1, 0), [z])
    y = _axis(operator.Axis2, None, [z, x])
    scales = [operator.Scale or 1.0] * 3
    if operator.is_a().endswith("nonUniform"):
        scales[1] = operator.Scale2 or scales[0]
        scales[2] = (operator.Scale3 if is_3d else None) or scales[0]
    matrix = np.eye(4)
    matrix[:3, :3] = np.column_stack([x, y, z]) * scales
    origin = operator.LocalOrigin.Coordinates
    matrix[: len(origin), 3] = origin
    return matrix


def _axis(direction: Any, default: tuple[int, ...] | None, others: list[np.ndarray]) -> np.ndarray:
    if direction is None and default is None:
        return np.cross(*others)
    axis = np.array(default if direction is None else (*direction.DirectionRatios, 0)[:3], float)
    for other in others:
        axis -= (axis @ other) * other
    return axis / (np.linalg.norm(axis) or 1)
