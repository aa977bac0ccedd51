"""A point or an extent that a script gives in place of a layer with one feature."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsVectorLayer,
)

from sitesupply.logistics.tables.schema import Shape
from sitesupply.processing_algorithms.support.parameters import Declaration, LayerInput, TableInput

_NUMBER = r"\s*-?\d+(?:\.\d+)?\s*"
_TYPED = re.compile(rf"({_NUMBER}(?:,{_NUMBER})+)(?:\[(.*)\])?\s*")


def with_shapes_as_layers(
    parameters: dict[str, Any], declarations: Iterable[Declaration]
) -> dict[str, Any]:
    """Takes QGIS's own forms, such as "8.4,49.1 [EPSG:4326]". Without a CRS they are degrees."""
    layers = {}
    for each in declarations:
        shape, crs = _shape_and_crs(parameters.get(each.name))
        if isinstance(shape, QgsPointXY) and _is_bare_point_table(each):
            layers[each.name] = _layer(each.name, "Point", QgsGeometry.fromPointXY(shape), crs)
        elif isinstance(shape, QgsRectangle) and _takes_polygons(each):
            layers[each.name] = _layer(each.name, "Polygon", QgsGeometry.fromRect(shape), crs)
    return parameters | layers


def _shape_and_crs(value: Any) -> tuple[QgsPointXY | QgsRectangle | None, Any]:
    degrees = "EPSG:4326"
    if isinstance(value, QgsPointXY | QgsRectangle):
        return value, value.crs() if hasattr(value, "crs") else degrees
    if isinstance(value, str) and (match := _TYPED.fullmatch(value)):
        numbers, crs = [float(text) for text in match[1].split(",")], match[2] or degrees
        if len(numbers) == 2:
            return QgsPointXY(*numbers), crs
        if len(numbers) == 4:
            west, east, south, north = numbers
            return QgsRectangle(west, south, east, north), crs
    return None, None


def _is_bare_point_table(declaration: Declaration) -> bool:
    return (
        isinstance(declaration, TableInput)
        and declaration.table.shape is Shape.POINT
        and not any(column.required for column in declaration.table.columns)
    )


def _takes_polygons(declaration: Declaration) -> bool:
    return isinstance(declaration, LayerInput) and declaration.shapes == (Shape.POLYGON,)


def _layer(name: str, kind: str, geometry: QgsGeometry, crs: Any) -> QgsVectorLayer:
    layer = QgsVectorLayer(kind, name, "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs))
    feature = QgsFeature()
    feature.setGeometry(geometry)
    layer.dataProvider().addFeatures([feature])
    return layer
