"""Exact figures for simple solids, in the model's own unit of length. None means not simple."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any, NamedTuple

import shapely

from sitesupply.logistics.bim.figures import Figures
from sitesupply.logistics.bim.kinds import Form


class _Section(NamedTuple):
    area: float
    perimeter: float
    span: float
    """The diagonal of its bounding box."""
    sides: tuple[float, float] | None = None
    """If it is a rectangle."""


def profile_area(profile: Any) -> float | None:
    """The area of a rectangle, a circle, a tube or a polygon."""
    section = _section(profile)
    return None if section is None else section.area


def extrusion_volume(item: Any) -> float | None:
    if item.is_a() != "IfcExtrudedAreaSolid" or (area := profile_area(item.SweptArea)) is None:
        return None
    return area * item.Depth * _steepness(item.ExtrudedDirection)


def prism_figures(item: Any, form: Form) -> Figures | None:
    """The figures of a straight extrusion, if it is plain which side is its face or its length."""
    if item.is_a() != "IfcExtrudedAreaSolid" or _steepness(item.ExtrudedDirection) < 1 - 1e-9:
        return None
    section, depth = _section(item.SweptArea), item.Depth
    if section is None or min(section.area, depth) <= 0:
        return None
    volume, sides = section.area * depth, section.sides
    if form in (Form.BAR, Form.RUN):
        if sides is None and depth < section.span:
            return None
        return Figures(volume, None, max([depth, *(sides or ())])).for_form(form)
    if form is Form.WALL:
        axis = None if item.Position is None else item.Position.Axis
        if sides is None or (axis is not None and _steepness(axis) < 1 - 1e-9):
            return None
        return Figures(volume, max(sides) * depth, max(sides))
    if sides is not None:
        return Figures(volume, volume / min(depth, *sides))
    is_thin = depth * section.perimeter <= 2 * section.area
    return Figures(volume, section.area) if is_thin else None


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


def _steepness(direction: Any) -> float:
    """1 for a direction along z, and 0 for one across it."""
    ratios = direction.DirectionRatios
    return abs(ratios[-1]) / (math.hypot(*ratios) or 1)


def _section(profile: Any) -> _Section | None:
    match None if profile is None or profile.ProfileType == "CURVE" else profile.is_a():
        case "IfcRectangleProfileDef":
            return _rectangle(profile.XDim, profile.YDim)
        case "IfcCircleProfileDef" | "IfcCircleHollowProfileDef" as name:
            outer = profile.Radius
            inner = outer - profile.WallThickness if "Hollow" in name else 0
            area = math.pi * (outer**2 - inner**2)
            return _Section(area, 2 * math.pi * (outer + inner), 2 * outer)
        case "IfcArbitraryClosedProfileDef":
            return _polygon([profile.OuterCurve])
        case "IfcArbitraryProfileDefWithVoids":
            return _polygon([profile.OuterCurve, *profile.InnerCurves])
    return None


def _polygon(curves: list[Any]) -> _Section | None:
    """`curves` are the outline and then the holes."""
    rings = [[point[:2] for point in _corners(curve) or ()] for curve in curves]
    if min(map(len, rings)) < 4:
        return None
    if len(rings) == 1 and (sides := _rectangle_sides(rings[0])):
        return _rectangle(*sides)
    if not (polygon := shapely.Polygon(rings[0], rings[1:])).is_valid:
        return None
    west, south, east, north = polygon.bounds
    return _Section(polygon.area, polygon.length, math.hypot(east - west, north - south))


def _rectangle_sides(ring: list[tuple[float, ...]]) -> tuple[float, float] | None:
    if len(corners := list(dict.fromkeys(ring))) != 4:
        return None
    a, b, c, d = corners
    x, y = math.dist(a, b), math.dist(b, c)
    expected = (((c, d), x), ((d, a), y), ((a, c), math.hypot(x, y)), ((b, d), math.hypot(x, y)))
    fits = all(math.isclose(math.dist(*ends), size, rel_tol=1e-9) for ends, size in expected)
    return (x, y) if fits else None


def _rectangle(x: float, y: float) -> _Section:
    return _Section(x * y, 2 * (x + y), math.hypot(x, y), (x, y))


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
