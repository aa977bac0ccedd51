"""Reprojection by pyproj, in the form that `logistics.ground` asks for."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError, ProjError

from sitesupply.logistics.errors import InputError


def known_crs(crs: Any) -> CRS:
    try:
        return CRS.from_user_input(crs)
    except CRSError:
        raise InputError(f"The CRS '{crs!s:.80}' is unknown. Name it by its EPSG code.") from None


def crs_text(crs: Any) -> str | None:
    """Its EPSG code if it has one, as the plugin would name it, and else its WKT."""
    if not crs:
        return None
    known = known_crs(crs)
    # What GDAL reports for a GeoPackage layer that was saved without a CRS.
    if known.name.lower().startswith("undefined"):
        return None
    code = known.to_epsg(min_confidence=100)
    return f"EPSG:{code}" if code else known.to_wkt()


def transform(
    x: np.ndarray, y: np.ndarray, source: str, target: str
) -> tuple[np.ndarray, np.ndarray]:
    result = np.full((2, len(x)), np.nan)
    finite = np.isfinite(x) & np.isfinite(y)
    if (transformer := _transformer(source, target)) and finite.any():
        # pyproj takes an array of one number for a scalar, which NumPy deprecates.
        one = finite.sum() == 1
        known = (x[finite].tolist(), y[finite].tolist()) if one else (x[finite], y[finite])
        result[:, finite] = transformer.transform(*known)
    result[~np.isfinite(result)] = np.nan
    return result[0], result[1]


@lru_cache(maxsize=64)
def _transformer(source: str, target: str) -> Transformer | None:
    """None if there is no way between them, as from a drawing's local grid."""
    try:
        return Transformer.from_crs(known_crs(source), known_crs(target), always_xy=True)
    except ProjError:
        return None
