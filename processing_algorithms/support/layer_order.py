"""Stacking one run's layers so that none hides another. QGIS 3.22 loads them by name."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayer, QgsVectorLayer, QgsWkbTypes

_FROM_THE_TOP = ("Point", "Line", "Polygon", "Raster")


class Stack:
    """Points lie over lines, areas and rasters, and plain tables come last.

    Of two map layers of a kind, the one written later lies on top.
    """

    def __init__(self) -> None:
        self._places: dict[str, tuple[int, int]] = {}

    def add(self, layer: QgsMapLayer, written_as: int, project: Any) -> None:
        """Move a layer that QGIS has just put into the project to its place among the others."""
        place = _place(layer, written_as)
        root = project.layerTreeRoot()
        node = root.findLayer(layer.id())
        if node is None:
            return
        group = node.parent()
        others = [
            (index, self._places[child.layerId()])
            for index, child in enumerate(group.children())
            if child in group.findLayers() and child.layerId() in self._places
        ]
        self._places[layer.id()] = place
        if place[0] == _FROM_THE_TOP.index("Raster"):
            others += [(index, (0, 0)) for index in _points_and_lines(group)]
        if others:
            above = [index + 1 for index, other in others if other < place]
            group.insertChildNode(max(above, default=others[0][0]), node.clone())
            group.removeChildNode(node)


def _points_and_lines(group: Any) -> list[int]:
    """Where the group has layers, of any run, that a raster would hide."""
    return [
        group.children().index(node)
        for node in group.findLayers()
        if node in group.children() and _kind(node.layer()) in ("Point", "Line")
    ]


def _kind(layer: QgsMapLayer) -> str:
    is_vector = isinstance(layer, QgsVectorLayer)
    return QgsWkbTypes.geometryDisplayString(layer.geometryType()) if is_vector else "Raster"


def _place(layer: QgsMapLayer, written_as: int) -> tuple[int, int]:
    if (kind := _kind(layer)) in _FROM_THE_TOP:
        return _FROM_THE_TOP.index(kind), -written_as
    return len(_FROM_THE_TOP), written_as
