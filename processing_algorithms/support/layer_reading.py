"""From a QGIS layer to a raw table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime

from sitesupply.logistics import limits
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.files import load_tables
from sitesupply.logistics.tables.raw import RawTable, ReadOptions
from sitesupply.logistics.tables.schema import Table
from sitesupply.processing_algorithms.support.projection import crs_text
from sitesupply.processing_algorithms.support.sources import (
    TableFile,
    all_text_twin,
    decimal_mark_of,
    text_settings,
)
from sitesupply.ui import compat


def raws_from_file(
    file: TableFile, table: Table, options: ReadOptions, progress: Progress
) -> list[RawTable]:
    """The file behind a layer, read with what the user told QGIS about it."""
    options = replace(options, encoding=options.encoding or file.encoding)
    return [
        replace(raw, xy_headers=file.xy_headers, crs=file.crs, decimal_mark=file.decimal_mark)
        for raw in load_tables(file.path, table, options, progress, file.sheet)
    ]


def raw_from_source(
    source: QgsProcessingFeatureSource,
    file: str,
    progress: Progress,
    layer: QgsVectorLayer | None = None,
) -> RawTable:
    """Rows are numbered from 1, as in the attribute table. `layer` is the source's, if loaded."""
    names = source.fields().names()
    settings = text_settings(layer)
    crs = crs_text(source.sourceCrs())
    has_lost_rows = bool(settings) and layer is not None and layer.dataProvider().hasErrors()
    # An invalid geometry would otherwise stop the run, or drop its row, by the user's settings.
    features = source.getFeatures(QgsFeatureRequest(), compat.SKIP_VALIDITY_CHECKS)
    # The user may remove the layer while it is read, so nothing is asked of it after this.
    as_typed = _cells_as_typed(layer, file, progress) if settings else {}
    rows: list[list[Any]] = [names]
    shapes: list[bytes | None] = [None]
    for feature in _within_limits(features, file, progress):
        values = map(python_value, feature.attributes())
        texts = as_typed.get(feature.id(), {})
        rows.append([texts.get(name, value) for name, value in zip(names, values, strict=True)])
        shapes.append(flat_wkb(feature.geometry()) if feature.hasGeometry() else None)
    _warn_of_losses(rows, has_lost_rows, file, progress)
    with np.errstate(invalid="ignore"):
        geometry = shapely.from_wkb(np.array(shapes, dtype=object), on_invalid="ignore")
    return RawTable(
        file,
        rows,
        first_row=0,
        geometry=geometry,
        crs=crs,
        decimal_mark=decimal_mark_of(settings),
    )


def landmark_of(source: QgsProcessingFeatureSource, ground: Ground) -> tuple[float, float] | None:
    """The lon and lat of one of a layer's first features."""
    crs = crs_text(source.sourceCrs())
    request = QgsFeatureRequest().setLimit(20).setNoAttributes()
    for feature in source.getFeatures(request, compat.SKIP_VALIDITY_CHECKS):
        if crs and feature.hasGeometry():
            vertex = feature.geometry().vertexAt(0)
            lon, lat = ground.lonlat_of(np.array([vertex.x()]), np.array([vertex.y()]), crs)
            if abs(lon[0]) <= 180 and abs(lat[0]) <= 90:
                return float(lon[0]), float(lat[0])
    return None


def _within_limits(features: Iterable[Any], file: str, progress: Progress) -> Iterator[Any]:
    cells = 0
    for count, feature in enumerate(paced(features, progress, every=200), start=1):
        cells += feature.fields().count()
        limits.check_table_size(file, count, cells)
        yield feature


def _cells_as_typed(
    layer: QgsVectorLayer, file: str, progress: Progress
) -> dict[int, dict[str, Any]]:
    """By feature id. A selection needs QGIS's rows, but not its guess at their types."""
    twin = all_text_twin(layer)
    names = twin.fields().names()
    return {
        feature.id(): dict(zip(names, map(python_value, feature.attributes()), strict=True))
        for feature in _within_limits(twin.getFeatures(), file, progress)
    }


def _warn_of_losses(
    rows: list[list[Any]], has_lost_rows: bool, file: str, progress: Progress
) -> None:
    cells = (cell for row in paced(rows, progress) for cell in row if isinstance(cell, str))
    if garbled := next((cell for cell in cells if "\ufffd" in cell), None):
        progress.warning(
            f"{file}: QGIS could not read some letters, as in '{garbled[:60]}'. Set the encoding "
            "in the layer's properties, or choose the file in place of the layer."
        )
    if has_lost_rows:
        progress.warning(
            f"{file}: QGIS left out rows that it could not read. Choose the file in place of the "
            "layer, to learn what is wrong with them."
        )


def python_value(value: Any) -> Any:
    if isinstance(value, str | float | int):
        return value
    if isinstance(value, QDateTime):
        value = value.date()
    if isinstance(value, QDate):
        return value.toPyDate() if value.isValid() else None
    return None if compat.is_null(value) else value


def flat_wkb(geometry: QgsGeometry) -> bytes:
    """Well-known binary that Shapely reads: without curves or measures."""
    kind = geometry.wkbType()
    if QgsWkbTypes.isCurvedType(kind) or QgsWkbTypes.hasM(kind):
        straight = geometry.constGet().segmentize()
        straight.dropMValue()
        return bytes(straight.asWkb())
    return bytes(geometry.asWkb())
