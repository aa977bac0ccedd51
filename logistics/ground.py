"""The plane in which one run measures: a CRS whose units are metres on the ground."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import shapely

from sitesupply.logistics.earth import arc_km, degrees_per_metre
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Progress

LONLAT = "EPSG:4326"

Transform = Callable[[np.ndarray, np.ndarray, str, str], tuple[np.ndarray, np.ndarray]]
"""(x, y, source CRS, target CRS) -> (x, y), east first, and not finite where it fails.

A CRS is an authority code, WKT or a PROJ string; an unknown one is an InputError. QGIS and pyproj
each supply such a function, so that both choose the same plane and give the same numbers.
"""

_GOOD_SCALE_ERROR = 0.0015


class Ground:
    """Settles on a plane when it meets its first positions, and keeps it for the run."""

    def __init__(
        self, transform: Transform, preferred: Sequence[str] = (), progress: Progress = SILENT
    ) -> None:
        """`preferred` names CRSs to use if they are true to scale there, such as the roads'."""
        self._transform = transform
        self._preferred = tuple(preferred)
        self._progress = progress
        self._center = (0.0, 0.0)
        self.crs: str | None = None
        self.landmark: tuple[float, float] | None = None
        """A lon and lat that were not typed, such as the roads', to tell swapped ones by."""

    def settle(self, x: np.ndarray, y: np.ndarray, crs: str) -> None:
        """Choose the plane for these coordinates, unless it is chosen already.

        It is the first that is true to scale of: the preferred ones, `crs`, the UTM zone, and a
        transverse Mercator through the middle of the data.
        """
        if self.crs is not None:
            return
        step = max(len(x) // 500, 1)
        lon, lat = self.lonlat_of(x[::step], y[::step], crs)
        on_earth = (np.abs(lon) <= 180) & (np.abs(lat) <= 90)
        if not on_earth.any():
            raise InputError(
                "The coordinates do not lie on Earth in the CRS that their layer names. "
                "Set the right CRS in the layer's properties."
            )
        lon, lat = lon[on_earth], lat[on_earth]
        # A position of the data's own, which neither strays nor the date line can move.
        middle = int(np.argmin(np.abs(lon - np.median(lon)) + np.abs(lat - np.median(lat))))
        self._center = center_lon, center_lat = float(lon[middle]), float(lat[middle])
        near = arc_km(lon, lat, center_lon, center_lat) < 1000
        zone = int((center_lon + 180) // 6) % 60 + 1
        candidates = (
            *self._preferred,
            crs,
            f"EPSG:{(32600 if center_lat >= 0 else 32700) + zone}",
            f"+proj=tmerc +lat_0={center_lat:.2f} +lon_0={center_lon:.2f} +datum=WGS84 +units=m",
        )
        for self.crs in candidates:
            error = np.abs(self.units_per_metre(lon[near], lat[near], self.crs) - 1).max()
            if error <= _GOOD_SCALE_ERROR:
                return
        self._progress.warning(
            f"The inputs cover so wide an area that distances may be off by up to {error:.1%}."
        )

    def project_xy(self, x: np.ndarray, y: np.ndarray, crs: str) -> tuple[np.ndarray, np.ndarray]:
        """Coordinates in `crs`, in ground metres."""
        if len(x) == 0:
            return x, y
        self.settle(x, y, crs)
        return self._between(x, y, crs, self.crs or crs)

    def project(self, geometries: np.ndarray, crs: str) -> np.ndarray:
        """Shapely geometries in `crs`, in ground metres."""
        return shapely.transform(
            geometries, lambda xy: np.column_stack(self.project_xy(xy[:, 0], xy[:, 1], crs))
        )

    def unproject_xy(
        self, x: np.ndarray, y: np.ndarray, crs: str = LONLAT
    ) -> tuple[np.ndarray, np.ndarray]:
        """Coordinates in ground metres, in `crs`."""
        return self._between(x, y, self.crs or crs, crs)

    def unproject(self, geometries: np.ndarray, crs: str = LONLAT) -> np.ndarray:
        """Shapely geometries in ground metres, in `crs`."""
        return shapely.transform(
            geometries, lambda xy: np.column_stack(self.unproject_xy(xy[:, 0], xy[:, 1], crs))
        )

    def lonlat_of(self, x: np.ndarray, y: np.ndarray, crs: str) -> tuple[np.ndarray, np.ndarray]:
        """Coordinates in `crs` as longitude and latitude. This settles nothing."""
        return self._between(x, y, crs, LONLAT)

    def units_per_metre(self, lon: np.ndarray, lat: np.ndarray, crs: str) -> np.ndarray:
        """How many of `crs`'s units a metre eastwards (row 0) and northwards (row 1) spans."""
        east, north = degrees_per_metre(lat)
        x, y = self._between(lon, lat, LONLAT, crs)
        steps = (
            self._between(lon + east, lat, LONLAT, crs),
            self._between(lon, lat + north, LONLAT, crs),
        )
        with np.errstate(invalid="ignore"):
            return np.array([np.hypot(to_x - x, to_y - y) for to_x, to_y in steps])

    def look_swapped(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Which positions are far from the run's other data, but near it with lon for lat."""
        as_given = arc_km(lon, lat, *(self.landmark or self._center))
        exchanged = arc_km(lat, lon, *(self.landmark or self._center))
        return (as_given > 300) & (exchanged < np.minimum(as_given / 5, 500))

    def _between(
        self, x: np.ndarray, y: np.ndarray, source: str, target: str
    ) -> tuple[np.ndarray, np.ndarray]:
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        return (x, y) if source == target or len(x) == 0 else self._transform(x, y, source, target)
