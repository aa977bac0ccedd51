"""From an array to a GeoTIFF that carries its style."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.ground import Ground
from sitesupply.processing_algorithms.support.projection import qgis_crs
from sitesupply.ui import compat
from sitesupply.ui.styles.symbols import Style

NO_DATA = -9999.0
_COMPRESSED = ["COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1"]


def write_raster(
    values: np.ndarray,
    north_west: tuple[float, float],
    cell_size_m: float,
    ground: Ground,
    path: Path,
    style: Style | None,
) -> None:
    """Row 0 of `values` is the northernmost, and NaN is NoData."""
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise OutputError(f"{path.name}: the raster is a GeoTIFF. End its name in .tif.")
    rows, columns = values.shape
    # 64 bits, as 32 cannot tell cents apart in a cost of a million.
    cells = np.where(np.isfinite(values), values, NO_DATA).astype(np.float64).tobytes()
    try:
        raster = gdal.GetDriverByName("GTiff").Create(
            str(path), columns, rows, 1, gdal.GDT_Float64, _COMPRESSED
        )
        raster.SetGeoTransform((north_west[0], cell_size_m, 0, north_west[1], 0, -cell_size_m))
        raster.SetProjection(qgis_crs(ground.crs).toWkt(compat.PREFERRED_WKT))
        raster.GetRasterBand(1).SetNoDataValue(NO_DATA)
        raster.GetRasterBand(1).SetDescription("Total cost")  # heads the legend
        raster.WriteRaster(0, 0, columns, rows, cells)
        del raster  # closes the file
        # GDAL reports a full disk only in its log, so the file is read back.
        whole = bytes(gdal.Open(str(path)).ReadRaster() or b"") == cells
    except (RuntimeError, AttributeError):  # by GDAL's settings, a failure raises or gives None
        whole = False
    if whole and style is not None:
        layer = QgsRasterLayer(str(path), path.stem, "gdal")
        style(layer)
        whole = layer.saveNamedStyle(str(path.with_suffix(".qml")))[1]
    if not whole:
        raise OutputError(
            f"{path.name} could not be written. Check that the disk has room and that you may "
            "write there. Earlier results are unchanged."
        )
