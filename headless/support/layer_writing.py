"""From an output frame to a layer of a GeoPackage."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.tables.schema import Kind, Shape, Table

_GEOMETRY_TYPES = {Shape.POINT: "Point", Shape.LINE: "LineString", Shape.POLYGON: "MultiPolygon"}
# pyogrio takes each field's type from its array, so an empty column keeps its type too.
_ARRAY_TYPES = {
    Kind.TEXT: (object, None),
    Kind.NUMBER: (float, np.nan),
    Kind.INTEGER: (np.int64, 0),
    Kind.FLAG: (bool, False),
}


def write_layer(frame: pd.DataFrame, table: Table, path: Path, name: str) -> None:
    """Add a frame from `results.output_frame` to a GeoPackage, with the plugin's field types."""
    columns, drawn = table.stored_columns, table.shape is not Shape.NONE
    try:
        pyogrio.raw.write(
            str(path),
            geometry=shapely.to_wkb(frame.geometry.to_numpy()) if drawn else None,
            field_data=[_array(frame[column.name], column.kind) for column in columns],
            fields=[column.name for column in columns],
            field_mask=[frame[column.name].isna().to_numpy() for column in columns],
            layer=name,
            driver="GPKG",
            geometry_type=_GEOMETRY_TYPES.get(table.shape),
            crs=frame.crs.to_wkt() if drawn else None,
            promote_to_multi=table.shape is Shape.POLYGON,
            # The GDAL of older QGIS versions warns of the later ones.
            dataset_options=None if path.exists() else {"VERSION": "1.2"},
        )
    except (DataSourceError, DataLayerError) as error:
        raise _not_written(path, str(error)) from None


def check_written(path: Path, rows: dict[str, int]) -> None:
    """GDAL may say nothing of a full disk, so what it wrote is counted."""
    try:
        found = {name: pyogrio.read_info(path, layer=name)["features"] for name in rows}
    except (DataSourceError, DataLayerError) as error:
        raise _not_written(path, str(error)) from None
    if found != rows:
        raise _not_written(path, "rows are missing")


def _array(series: pd.Series, kind: Kind) -> np.ndarray:
    if kind is Kind.DATE:
        return series.to_numpy().astype("datetime64[D]")
    dtype, empty = _ARRAY_TYPES[kind]
    return series.to_numpy(dtype=dtype, na_value=empty)


def _not_written(path: Path, reason: str) -> OutputError:
    return OutputError(
        f"{path.name} could not be written ({reason[-200:]}). Check that the disk has room and "
        "that you may write there. Earlier results are unchanged."
    )
