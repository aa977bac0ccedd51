"""Ways to tie a model's coordinates to longitude and latitude."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.bim.georeference import MapConversion, SitePosition
from sitesupply.logistics.earth import arc_km, degrees_per_metre
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import LONLAT, Ground

_NEAR_M = 250.0
"""An origin this near the building stands for it. A farther one is a survey point."""
_STEP_M = 100.0
_US_FOOT_M = 1200 / 3937
_FARTHEST_SCALE = 0.1
"""A CRS that is off by more at a point was not made for it, unless it is a world map."""


@dataclass(frozen=True)
class Anchor:
    local: np.ndarray
    """A point of the model at or near the building, in metres."""
    lonlats: np.ndarray
    """Where that point is, and the points 100 m from it along the model's x and y."""

    @property
    def lonlat(self) -> tuple[float, float]:
        return float(self.lonlats[0, 0]), float(self.lonlats[0, 1])

    def distance_km(self, lon: float, lat: float) -> float:
        return float(arc_km(*self.lonlat, lon, lat))

    def to_ground(self, ground: Ground) -> tuple[np.ndarray, np.ndarray]:
        """(matrix, offset), such that a model's (x, y) @ matrix + offset is on the ground."""
        points = np.column_stack(ground.project_xy(self.lonlats[:, 0], self.lonlats[:, 1], LONLAT))
        matrix = (points[1:] - points[0]) / _STEP_M
        return matrix, points[0] - self.local @ matrix


def anchor_at(lon: float, lat: float, local: np.ndarray, turn: float) -> Anchor:
    """`local` is at this longitude and latitude, and the model's x is turned from true east."""
    return Anchor(local, np.array([lon, lat]) + _steps(turn) * degrees_per_metre(lat))


def site_anchor(site: SitePosition, middle: np.ndarray, turn: float) -> Anchor:
    return anchor_at(site.lon, site.lat, _near(site.origin, middle), turn)


def map_anchor(
    conversion: MapConversion,
    unit_m: float | None,
    scale: float,
    middle: np.ndarray,
    ground: Ground,
) -> Anchor | None:
    """With eastings in `unit_m`, or else in the CRS's own unit. None if that is not on the map."""
    crs = conversion.crs or ""
    local = _near(conversion.origin, middle)
    stated = np.array([conversion.east, conversion.north])
    away = scale * (local - conversion.origin) @ _steps(conversion.turn)[1:] / _STEP_M
    try:
        per_metre = _units_per_metre(stated * (unit_m or 1) + away, crs, ground)
    except InputError:
        return None
    if per_metre < 1e-3:  # a CRS in degrees
        on_earth = abs(conversion.east) <= 180 and abs(conversion.north) <= 90
        return (
            anchor_at(stated[0], stated[1], local, conversion.turn)
            if on_earth and stated.any()
            else None
        )
    crs_unit_m = _US_FOOT_M if abs(per_metre * _US_FOOT_M - 1) < _FARTHEST_SCALE else 1.0
    # The two kinds of foot are metres apart at a state's eastings, and only the CRS knows its own.
    factor = 1.0 if unit_m is None or abs(unit_m / crs_unit_m - 1) < 1e-4 else unit_m / crs_unit_m
    points = stated * factor + (away + scale * _steps(conversion.turn)) / crs_unit_m
    lonlats = np.column_stack(ground.lonlat_of(points[:, 0], points[:, 1], crs))
    if not (np.abs(lonlats) <= (180, 90)).all():
        return None
    error = abs(_units_per_metre(points[0], crs, ground) * crs_unit_m - 1)
    is_world_map = crs in ("EPSG:3857", "EPSG:3395")
    return Anchor(local, lonlats) if error < _FARTHEST_SCALE or is_world_map else None


def _units_per_metre(point: np.ndarray, crs: str, ground: Ground) -> float:
    lon, lat = ground.lonlat_of(point[:1], point[1:], crs)
    if (lon[0], lat[0]) == tuple(point):
        return 0.0
    return float(ground.units_per_metre(lon, lat, crs).mean())


def _near(origin: np.ndarray, middle: np.ndarray) -> np.ndarray:
    return origin if math.dist(origin, middle) <= _NEAR_M else middle


def _steps(turn: float) -> np.ndarray:
    cosine, sine = math.cos(turn), math.sin(turn)
    return _STEP_M * np.array([[0, 0], [cosine, sine], [-sine, cosine]])
