"""Reprojection by QGIS, in the form that `logistics.ground` asks for.

Never pyproj here: making one of its CRSs in a background task crashes QGIS.
"""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsLineString,
)

from sitesupply.logistics.errors import InputError
from sitesupply.ui import compat

_WKB_HEADER_BYTES = 9


def crs_text(crs: QgsCoordinateReferenceSystem) -> str | None:
    if not crs.isValid():
        return None
    return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(compat.PREFERRED_WKT)


def qgis_crs(text: str | None) -> QgsCoordinateReferenceSystem:
    if text is None:
        return QgsCoordinateReferenceSystem()
    prefix = "PROJ:" if text.startswith("+") else "WKT:" if "[" in text else ""
    crs = QgsCoordinateReferenceSystem(prefix + text)
    if not crs.isValid():
        raise InputError(f"The CRS '{text[:80]}' is unknown. Name it by its EPSG code.")
    return crs


class QgisTransform:
    """Uses the datum transformations that the user's project has chosen."""

    def __init__(self, context: QgsCoordinateTransformContext) -> None:
        self._context = context

    def __call__(
        self, x: np.ndarray, y: np.ndarray, source: str, target: str
    ) -> tuple[np.ndarray, np.ndarray]:
        transform = QgsCoordinateTransform(qgis_crs(source), qgis_crs(target), self._context)
        result = np.full((len(x), 2), np.nan)
        finite = np.isfinite(x) & np.isfinite(y)
        # An invalid transform would hand the coordinates back unchanged.
        if finite.any() and transform.isValid():
            result[finite] = _transformed(x[finite], y[finite], transform)
        return result[:, 0], result[:, 1]


def _transformed(x: np.ndarray, y: np.ndarray, transform: QgsCoordinateTransform) -> np.ndarray:
    """All points travel as one line, which QGIS transforms in a single call."""
    line = QgsLineString(x.tolist(), y.tolist())
    try:
        line.transform(transform)
    except QgsCsException:
        if len(x) == 1:
            return np.full((1, 2), np.nan)
        half = len(x) // 2
        halves = (slice(None, half), slice(half, None))
        return np.vstack([_transformed(x[part], y[part], transform) for part in halves])
    return np.frombuffer(bytes(line.asWkb()), offset=_WKB_HEADER_BYTES).reshape(-1, 2)
