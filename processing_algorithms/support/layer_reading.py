"""From a QGIS layer to a raw table."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsProcessingFeatureSource, QgsWkbTypes
from qgis.PyQt.QtCore import QDate, QDateTime

from sitesupply.logistics import limits
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.raw import RawTable
from sitesupply.processing_algorithms.support.projection import crs_text
from sitesupply.ui import compat


def raw_from_source(source: QgsProcessingFeatureSource, file: str, progress: Progress) -> RawTable:
    """Rows are numbered from 1, as in the attribute table."""
    names = source.fields().names()
    rows: list[list[Any]] = [names]
    shapes: list[bytes | None] = [None]
    # An invalid geometry would otherwise stop the run, or drop its row, by the user's settings.
    for feature in source.getFeatures(QgsFeatureRequest(), compat.SKIP_VALIDITY_CHECKS):
        if len(rows) % 2000 == 0:
            checkpoint(progress)
            limits.check_table_size(file, len(rows), len(rows) * len(names))
        rows.append([python_value(value) for value in feature.attributes()])
        shapes.append(flat_wkb(feature.geometry()) if feature.hasGeometry() else None)
    with np.errstate(invalid="ignore"):
        geometry = shapely.from_wkb(np.array(shapes, dtype=object), on_invalid="ignore")
    return RawTable(file, rows, first_row=0, geometry=geometry, crs=crs_text(source.sourceCrs()))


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
