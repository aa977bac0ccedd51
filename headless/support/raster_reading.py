"""A raster's values at positions in ground metres, whatever its CRS and cell size."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError

from sitesupply.headless.support.projection import crs_text
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Progress, checkpoint

_TILE = 512


class RasterSampler:
    """Reads the first band, a tile at a time, so that a raster of any size takes little memory."""

    def __init__(self, path: Path, ground: Ground, progress: Progress) -> None:
        self._path, self._ground, self._progress = path, ground, progress
        with self._opened() as raster:
            crs = crs_text(raster.crs and raster.crs.to_wkt())
        if crs is None:
            raise InputError(f"{path.name}: the raster has no CRS. Save it again with one.")
        self._crs = crs

    def __call__(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """NaN outside the raster, and where it has no data."""
        east, north = self._ground.unproject_xy(x, y, self._crs)
        values = np.full(len(x), np.nan)
        with self._opened() as raster:
            to_pixel = np.reshape((~raster.transform)[:6], (2, 3))
            column, row = np.floor(to_pixel @ np.array([east, north, np.ones(len(x))]))
            inside = (column >= 0) & (column < raster.width) & (row >= 0) & (row < raster.height)
            pixels = pd.DataFrame({"row": row, "column": column})[inside].astype(int)
            for _, tile in pixels.groupby([pixels["row"] // _TILE, pixels["column"] // _TILE]):
                checkpoint(self._progress)
                values[tile.index] = _pixels(raster, *tile.to_numpy().T)
            return values * raster.scales[0] + raster.offsets[0]

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", NotGeoreferencedWarning)
                with rasterio.open(self._path) as raster:
                    yield raster
        except (RasterioError, OSError, IndexError):
            raise InputError(
                f"LAND_COST: {self._path.name} is damaged, or is no raster. Give a GeoTIFF, or "
                "one figure as FLAT_LAND_COST."
            ) from None


def _pixels(raster: Any, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    window = (rows.min(), rows.max() + 1), (columns.min(), columns.max() + 1)
    block = raster.read(1, window=window, masked=True).astype(float).filled(np.nan)
    return block[rows - rows.min(), columns - columns.min()]
