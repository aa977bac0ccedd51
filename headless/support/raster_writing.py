"""From an array to a GeoTIFF."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from sitesupply.headless.support.projection import known_crs

NO_DATA = -9999.0


def write_raster(
    costs: np.ndarray, north_west: tuple[float, float], cell_size_m: float, crs: object, path: Path
) -> None:
    """Row 0 of `costs` is the northernmost, and NaN is NoData."""
    # rasterio brings a GDAL of its own, so it loads only where a raster is read or written.
    import rasterio

    (rows, columns), (west, north) = costs.shape, north_west
    # GDAL may report a full disk only in its log, so Python writes the bytes.
    with rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            width=columns,
            height=rows,
            count=1,
            dtype="float64",  # 32 bits cannot tell cents apart in a cost of a million
            crs=rasterio.crs.CRS.from_wkt(known_crs(crs).to_wkt()),
            transform=rasterio.Affine(cell_size_m, 0, west, 0, -cell_size_m, north),
            nodata=NO_DATA,
            compress="deflate",
            predictor=3,
        ) as raster:
            raster.write(np.where(np.isfinite(costs), costs, NO_DATA), 1)
            raster.set_band_description(1, "Total cost")
        path.write_bytes(memory.read())
