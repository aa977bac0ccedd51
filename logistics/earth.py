"""Distances between longitudes and latitudes, which are numbers or arrays in degrees."""

from __future__ import annotations

from typing import Any

import numpy as np

_MEAN_RADIUS_KM = 6371.0
_WGS84_RADIUS_M = 6_378_137.0
_WGS84_ECCENTRICITY_SQUARED = 0.00669437999014


def arc_km(lon: Any, lat: Any, to_lon: float, to_lat: float) -> Any:
    """On a sphere, which is near enough to tell whether two positions agree."""
    phi, to_phi = np.radians(lat), np.radians(to_lat)
    across = np.cos(phi) * np.cos(to_phi) * np.sin(np.radians(lon - to_lon) / 2) ** 2
    haversine = np.sin((phi - to_phi) / 2) ** 2 + across
    return 2 * _MEAN_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def degrees_per_metre(lat: Any) -> tuple[Any, Any]:
    """Eastwards and northwards, on the ellipsoid of WGS 84."""
    phi = np.radians(lat)
    w = 1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(phi) ** 2
    east = np.sqrt(w) / (_WGS84_RADIUS_M * np.cos(phi))
    north = w**1.5 / (_WGS84_RADIUS_M * (1 - _WGS84_ECCENTRICITY_SQUARED))
    return np.degrees(east), np.degrees(north)
