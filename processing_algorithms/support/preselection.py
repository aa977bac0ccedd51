"""The layers that a dialog's pickers start with.

Left alone, QGIS puts the active layer into every picker that needs one, so that quotes are offered
as demand. Optional pickers stay empty: an input that nobody chose must not change a result.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer, QgsWkbTypes

from sitesupply.logistics.tables.catalog.roads import is_base_map
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.schema import Column, Table
from sitesupply.processing_algorithms.support.parameters import Declaration, LayerInput, TableInput

NO_LAYER = " "
"""A picker that needs a layer cannot be emptied, but it shows any text that it is given."""

_ROAD_WORDS = re.compile("road|street|highway|fclass|oneway|centerline|stra(ss|ß)e|calle|carretera")


def preselect(algorithm: Any, declarations: Iterable[Declaration], project: QgsProject) -> None:
    nodes = project.layerTreeRoot().findLayers()
    layers = [node.layer() for node in nodes if isinstance(node.layer(), QgsVectorLayer)]
    for each in declarations:
        if isinstance(each, TableInput | LayerInput) and not each.optional:
            best = _best_table(each.table, layers) if isinstance(each, TableInput) else None
            best = _best_roads(layers) if each.name == "ROADS" else best
            definition = algorithm.parameterDefinition(each.name)
            definition.setGuiDefaultValueOverride(NO_LAYER if best is None else best.id())


def _best_table(table: Table, layers: Sequence[QgsVectorLayer]) -> QgsVectorLayer | None:
    """The layer whose fields are most like the table's columns; of equals, the topmost."""
    best = max(layers, key=lambda layer: _likeness(table, layer), default=None)
    return best if best is not None and _likeness(table, best) >= 0.25 else None


def _likeness(table: Table, layer: QgsVectorLayer) -> float:
    """The share of all columns and fields that both have, or 0 if a required one is missing."""
    headers = {header_key(name) for name in layer.fields().names()}
    found = [column for column in table.stored_columns if headers & _spellings(column)]
    required = [column for column in table.columns if column.required]
    if not required or any(column not in found for column in required):
        return 0
    return len(found) / (len(headers) + len(table.stored_columns) - len(found))


def _spellings(column: Column) -> set[str]:
    return {header_key(name) for name in (column.name, column.label, *column.aliases)}


def _best_roads(layers: Sequence[QgsVectorLayer]) -> QgsVectorLayer | None:
    """The largest line layer that is called roads or has their fields, but is no result of ours."""
    line = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("LineString"))
    roads = [
        layer
        for layer in layers
        if layer.geometryType() == line
        and not {"movements", "distance_km"} & set(layer.fields().names())
        and not is_base_map(layer.fields().names())
        and _ROAD_WORDS.search(" ".join([layer.name(), *layer.fields().names()]).lower())
    ]
    return max(roads, key=lambda layer: layer.featureCount(), default=None)
