"""The rows of a result, as plain dicts."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsExpression, QgsFeatureRequest, QgsReferencedGeometry, QgsVectorLayer

from sitesupply.logistics.project.folder import GEOPACKAGE
from sitesupply.ui import compat
from sitesupply.ui.layer_files import release

Record = dict[str, Any]


def records(layer: QgsVectorLayer, **equal: object) -> list[Record]:
    """Those whose fields have these values. An empty field, or "geometry", is None."""
    request = QgsFeatureRequest()
    for name, value in equal.items():
        request.combineFilterExpression(QgsExpression.createFieldEqualityExpression(name, value))
    names, found = layer.fields().names(), []
    for feature in layer.getFeatures(request):
        values = [None if compat.is_null(value) else value for value in feature.attributes()]
        drawn = feature.hasGeometry()
        geometry = QgsReferencedGeometry(feature.geometry(), layer.crs()) if drawn else None
        found.append(dict(zip(names, values, strict=True), geometry=geometry))
    return found


def plan_records(folder: Path, name: str, **equal: object) -> list[Record]:
    """From a table of plan.gpkg, which is closed again."""
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    layer = QgsVectorLayer(f"{folder / GEOPACKAGE}|layername={name}", name, "ogr", options)
    found = records(layer, **equal) if layer.isValid() else []
    release(layer)
    return found
