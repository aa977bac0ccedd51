"""A raster's values at positions in ground metres, whatever its CRS and cell size."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsRasterDataProvider

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.processing_algorithms.support.projection import crs_text


class RasterSampler:
    """Reads the first band, a pixel at a time, so that a raster of any size takes no memory."""

    def __init__(
        self,
        provider: QgsRasterDataProvider,
        layer_crs: QgsCoordinateReferenceSystem,
        file: str,
        ground: Ground,
        progress: Progress,
    ) -> None:
        crs = crs_text(layer_crs)
        if crs is None:
            raise InputError(f"{file}: the raster has no CRS. Set it in the layer's properties.")
        self._crs = crs
        self._ground = ground
        self._progress = progress
        self._provider = provider

    def __call__(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """NaN outside the raster, and where it has no data."""
        east, north = self._ground.unproject_xy(x, y, self._crs)
        values = np.full(len(x), np.nan)
        for index in np.flatnonzero(np.isfinite(east) & np.isfinite(north)).tolist():
            if index % 200 == 0:
                checkpoint(self._progress)
            value, found = self._provider.sample(QgsPointXY(east[index], north[index]), 1)
            if found:
                values[index] = value
        return values
