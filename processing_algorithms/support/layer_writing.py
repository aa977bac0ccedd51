"""From a frame to a QGIS layer, and from a layer to a file that carries its style."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeedback,
    QgsFields,
    QgsGeometry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.ground import LONLAT, Ground
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.frames import stored_frame
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table
from sitesupply.processing_algorithms.support.projection import qgis_crs
from sitesupply.ui import compat
from sitesupply.ui.layer_files import release
from sitesupply.ui.styles.symbols import Style
from sitesupply.ui.translation import tr

_LONGEST_SHAPEFILE_TEXT = 254
_QT_TYPES = {
    Kind.TEXT: "QString",
    Kind.NUMBER: "Double",
    Kind.INTEGER: "LongLong",
    Kind.DATE: "QDate",
    Kind.FLAG: "Bool",
}
_PYTHON_TYPES = {
    Kind.TEXT: str,
    Kind.NUMBER: float,
    Kind.INTEGER: lambda number: round(float(number)),
    Kind.DATE: lambda day: QDate(day.year, day.month, day.day),
    Kind.FLAG: bool,
}
_WKB_TYPES = {
    Shape.NONE: compat.WkbType.NoGeometry,
    Shape.POINT: compat.WkbType.Point,
    Shape.LINE: compat.WkbType.LineString,
    Shape.POLYGON: compat.WkbType.MultiPolygon,
}


def memory_layer(
    frame: pd.DataFrame, table: Table, ground: Ground, progress: Progress
) -> QgsVectorLayer:
    """`table`'s columns of a frame whose geometry is in ground metres."""
    fields = QgsFields()
    for column in table.stored_columns:
        fields.append(compat.new_field(column.name, _QT_TYPES[column.kind]))
    crs = qgis_crs(None if table.shape is Shape.NONE else ground.crs or LONLAT)
    layer = _empty_layer(table, fields, crs)
    stored = stored_frame(frame, table, ground)
    for start in range(0, len(stored), 5000):
        checkpoint(progress)
        features = _features(stored.iloc[start : start + 5000], table, fields)
        # Features that live longer set off full garbage collections, which are slow inside QGIS.
        while few := list(islice(features, 100)):
            if not layer.dataProvider().addFeatures(few)[0]:
                reason = _last_error(layer)
                raise OutputError(f"The {table.name} layer could not be made: {reason}")
    layer.updateExtents()
    return layer


def _empty_layer(table: Table, fields: QgsFields, crs: Any) -> QgsVectorLayer:
    """Not by QgsMemoryProviderUtils, whose layers PyQt watches from the window's thread.

    It hears late that one has gone, and then takes a task's next layer at that address for deleted.
    """
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    kind = QgsWkbTypes.displayString(_WKB_TYPES[table.shape])
    layer = QgsVectorLayer(kind, table.name, "memory", options)
    layer.setCrs(crs)
    layer.dataProvider().addAttributes(fields.toList())
    layer.updateFields()
    return layer


def table_style(table: Table, style: Style | None = None) -> Style:
    """`style`, with readable aliases for `table`'s fields."""

    def apply(layer: QgsVectorLayer) -> None:
        for column in table.stored_columns:
            if (index := layer.fields().lookupField(column.name)) >= 0:
                layer.setFieldAlias(index, tr(column.label))
        # Formats without geometry, or with short field names, cannot be drawn as intended.
        whole = all(layer.fields().lookupField(name) >= 0 for name in table.names)
        if style is not None and whole and (layer.isSpatial() or table.shape is Shape.NONE):
            style(layer)

    return apply


def write_layer(
    layer: QgsVectorLayer, path: Path, style: Style, progress: Progress, name: str | None = None
) -> None:
    """Write a file, or add a layer to a GeoPackage, with its style inside or beside it."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    if not options.driverName:
        raise OutputError(f"{path.name}: QGIS cannot write this kind of file. End it in .gpkg.")
    in_database = options.driverName == "GPKG"
    options.fileEncoding = "UTF-8"
    options.layerName = name or path.stem
    if options.driverName == "CSV":
        options.layerOptions = ["WRITE_BOM=YES"]  # or Excel takes it for a Windows code page
    if path.suffix.lower() == ".shp" and not layer.isSpatial():
        options.overrideGeometryType = compat.WkbType.Point  # or only a .dbf file is written
    if path.suffix.lower() in (".shp", ".dbf"):
        _warn_of_cut_texts(layer, path, progress)
    if in_database and path.exists():
        options.actionOnExistingFile = (
            QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        )
    options.feedback = feedback = QgsFeedback()
    feedback.progressChanged.connect(lambda _: feedback.cancel() if progress.cancelled() else None)
    error, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(path), QgsCoordinateTransformContext(), options
    )
    feedback.progressChanged.disconnect()
    checkpoint(progress)
    if error != QgsVectorFileWriter.WriterError.NoError:
        raise _not_written(path, reason)

    # Some drivers say nothing of a full disk, so what they wrote is counted.
    uri = f"{path}|layername={options.layerName}" if in_database else str(path)
    written = QgsVectorLayer(uri, options.layerName, "ogr")
    if layer.featureCount() and written.featureCount() < layer.featureCount():
        raise _not_written(path, "rows are missing")
    if not written.isValid():
        return  # some formats cannot hold an empty table
    style(written)
    release(written)
    if in_database:
        failure = compat.save_default_style(written)
    else:
        message, saved = written.saveNamedStyle(str(path.with_suffix(".qml")))
        failure = "" if saved else message
    if failure:
        raise _not_written(path, failure)


def _warn_of_cut_texts(layer: QgsVectorLayer, path: Path, progress: Progress) -> None:
    for index, name in enumerate(layer.fields().names()):
        texts = (value for value in layer.uniqueValues(index) if isinstance(value, str))
        if any(len(text.encode()) > _LONGEST_SHAPEFILE_TEXT for text in texts):
            progress.warning(
                f"{path.name}: a Shapefile holds {_LONGEST_SHAPEFILE_TEXT} characters a cell, so "
                f"the column '{name}' is cut short. Save as .gpkg to keep all of it."
            )


def _features(stored: pd.DataFrame, table: Table, fields: QgsFields) -> Iterator[QgsFeature]:
    columns = [_attribute_values(stored[column.name], column) for column in table.stored_columns]
    shapes = [None] * len(stored)
    if table.shape is not Shape.NONE:
        shapes = shapely.to_wkb(stored["geometry"].to_numpy(), output_dimension=2)
    for *attributes, wkb in zip(*columns, shapes, strict=True):
        feature = QgsFeature(fields)
        feature.setAttributes(attributes)
        if wkb is not None:
            geometry = QgsGeometry()
            geometry.fromWkb(wkb)
            if table.shape is Shape.POLYGON:
                geometry.convertToMultiType()
            feature.setGeometry(geometry)
        yield feature


def _attribute_values(series: pd.Series, column: Column) -> list[object]:
    """Whole columns at a time, as a large result has millions of cells."""
    # An infinite limit is no limit, which the tables write as an empty cell.
    if column.kind is Kind.NUMBER and series.dtype == float:
        return np.where(np.isfinite(series), series.to_numpy(object), None).tolist()
    convert: Any = _PYTHON_TYPES[column.kind]
    codes, distinct = pd.factorize(series)
    values = [None if value in (np.inf, -np.inf) else convert(value) for value in distinct.tolist()]
    return list(map([*values, None].__getitem__, codes.tolist()))  # a missing value has code -1


def _last_error(layer: QgsVectorLayer) -> str:
    return "; ".join(layer.dataProvider().errors()[-1:])


def _not_written(path: Path, reason: str) -> OutputError:
    return OutputError(
        f"{path.name} could not be written ({reason.strip()[:300]}). Check that the disk has room "
        "and that you may write there. Earlier results are unchanged."
    )
