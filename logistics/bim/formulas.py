"""Exact figures for simple solids, in the model's own unit of length. None means not simple."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any


def profile_area(profile: Any) -> float | None:
    """The area of a rectangle, a circle, a tube or a polygon."""
    match None if profile is None else profile.is_a():
        case "IfcRectangleProfileDef":
            return profile.XDim * profile.YDim
        case "IfcCircleProfileDef":
            return math.pi * profile.Radius**2
        case "IfcCircleHollowProfileDef":
            return math.pi * profile.WallThickness * (2 * profile.Radius - profile.WallThickness)
        case "IfcArbitraryClosedProfileDef":
            return _polygon_area(profile.OuterCurve)
        case "IfcArbitraryProfileDefWithVoids":
            areas = [_polygon_area(curve) for curve in (profile.OuterCurve, *profile.InnerCurves)]
            known = [area for area in areas if area is not None]
            return known[0] - sum(known[1:]) if len(known) == len(areas) else None
    return None


def extrusion_volume(item: Any) -> float | None:
    if item.is_a() != "IfcExtrudedAreaSolid" or (area := profile_area(item.SweptArea)) is None:
        return None
    direction = item.ExtrudedDirection.DirectionRatios
    return area * item.Depth * abs(direction[-1]) / (math.hypot(*direction) or 1)


def swept_disk(item: Any) -> tuple[float, float] | None:
    """The volume and the length of a bar or a pipe that follows its whole directrix."""
    if not item.is_a("IfcSweptDiskSolid") or item.StartParam:
        return None
    # Exporters write 1 for the end of a polyline, whatever its number of segments.
    points = _corners(item.Directrix)
    if points is None or (item.EndParam not in (None, 1) and item.EndParam < len(points) - 1):
        return None
    length = sum(math.dist(a, b) for a, b in pairwise(points))
    return math.pi * (item.Radius**2 - (item.InnerRadius or 0) ** 2) * length, length


def _polygon_area(curve: Any) -> float | None:
    if (points := _corners(curve)) is None:
        return None
    x, y = points[0][:2]
    twice = sum((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y) for a, b in pairwise(points))
    return abs(twice) / 2


def _corners(curve: Any) -> list[tuple[float, ...]] | None:
    """The points of a curve that has only straight segments."""
    if curve.is_a("IfcPolyline"):
        return [point[0] for point in curve.Points]
    if not curve.is_a("IfcIndexedPolyCurve"):
        return None
    points, segments = curve.Points.CoordList, curve.Segments
    if not segments:
        return list(points)
    if any(segment.is_a("IfcArcIndex") for segment in segments):
        return None
    return [points[index - 1] for segment in segments for index in segment.wrappedValue]
