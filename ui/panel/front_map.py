"""One point of a front on the map."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsMapCanvas

from sitesupply.ui.panel import mapping
from sitesupply.ui.panel.fronts import Front
from sitesupply.ui.panel.input_map import road_layer

_LEAST_MARGIN_M = 300


class FrontMap:
    """It keeps layers' ids, as the user may remove the layers at any time."""

    def __init__(self, canvas: QgsMapCanvas, front: Front) -> None:
        self._canvas, self._front = canvas, front
        self._ids: dict[str, str] = {}

    def layer(self, output: str) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self._ids.get(output, ""))

    def show(self, results: dict[str, Any], number: int, roads: str | None, zoom: bool) -> bool:
        """The layers of a run for this point. False if none of them has a position."""
        layers = {name: results[name] for name in self._front.layers}
        layers = {name: layer for name, layer in layers.items() if layer.featureCount()}
        for name, layer in layers.items():
            layer.setName(self._front.layers[name])
        drawn = [layer for layer in layers.values() if mapping.is_drawn(layer)]
        if self._front.of_all in layers:
            self._filter(layers[self._front.of_all], number)
            mapping.step_by_week(self._canvas)
        is_first, base = not mapping.has_layers(), road_layer(roads)
        title = self._front.group_title.format(number=number)
        mapping.show_group(
            self._front.algorithm, title, [*layers.values(), *([] if base is None else [base])]
        )
        self._ids = {name: layer.id() for name, layer in layers.items()}
        if drawn and (zoom or not self._in_view(drawn)):
            extent = _extent(drawn)
            margin = max(0.15 * max(extent.width(), extent.height()), _LEAST_MARGIN_M)
            mapping.frame(self._canvas, extent.buffered(margin), drawn[0].crs(), is_first)
        return bool(drawn)

    def switch_to(self, number: int) -> bool:
        """Show another point without a run, if that can be done.

        What the run worked out for its own point alone goes, so that none takes it for this one's.
        """
        flows = self.layer(self._front.of_all or "")
        if flows is None:
            return False
        self._filter(flows, number)
        if (places := self.layer("PLACES")) is not None:
            _blank_figures(places)
        project = QgsProject.instance()
        project.removeMapLayers([self._ids.get(name, "") for name in ("UNMET", "DETAILS")])
        mapping.rename_group(self._front.algorithm, self._front.group_title.format(number=number))
        mapping.bring_forward(flows)
        return True

    def _filter(self, layer: QgsVectorLayer, number: int) -> None:
        layer.setSubsetString(f'"{self._front.number}" = {number}')

    def _in_view(self, layers: list[QgsVectorLayer]) -> bool:
        in_map = self._canvas.mapSettings().layerExtentToOutputExtent(layers[0], _extent(layers))
        return self._canvas.extent().contains(in_map)


def _extent(layers: list[QgsVectorLayer]) -> QgsRectangle:
    extent = QgsRectangle(layers[0].extent())
    for layer in layers[1:]:
        if not layer.extent().isNull():
            extent.combineExtentWith(layer.extent())
    return extent


def _blank_figures(places: QgsVectorLayer) -> None:
    names = ("plan", "peak_storage", "shortage", "loss")
    blank = {places.fields().indexOf(name): None for name in names}
    places.dataProvider().changeAttributeValues(dict.fromkeys(places.allFeatureIds(), blank))
    places.triggerRepaint()
