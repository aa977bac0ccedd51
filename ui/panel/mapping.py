"""What the panel does to the map: its groups of layers, and where the view is."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsInterval,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsRectangle,
    QgsTemporalNavigationObject,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QTimer

from sitesupply.ui import compat
from sitesupply.ui.plan.layers import GROUP_ROLE, keep_labels_whole, unfold

_CLOSE_SCALE = 10_000


def transform(
    source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem
) -> QgsCoordinateTransform:
    return QgsCoordinateTransform(source, target, QgsProject.instance())


def _own_groups() -> list[QgsLayerTreeGroup]:
    groups = QgsProject.instance().layerTreeRoot().findGroups()
    return [group for group in groups if group.customProperty(GROUP_ROLE)]


def _group(role: str) -> QgsLayerTreeGroup | None:
    return next((each for each in _own_groups() if each.customProperty(GROUP_ROLE) == role), None)


def rename_group(role: str, title: str) -> None:
    if (group := _group(role)) is not None:
        group.setName(title)


def show_group(role: str, title: str, layers: Sequence[QgsMapLayer]) -> None:
    """Put layers on top, in place of the earlier ones of that role. The user's own stay."""
    project = QgsProject.instance()
    if (group := _group(role)) is None:
        group = project.layerTreeRoot().insertGroup(0, title)
        group.setCustomProperty(GROUP_ROLE, role)
    group.setName(title)
    earlier = [x.id() for x in project.mapLayers().values() if x.customProperty(GROUP_ROLE) == role]
    for layer in layers:
        layer.setCustomProperty(GROUP_ROLE, role)
        project.addMapLayer(layer, False)
        group.addLayer(layer)
    project.removeMapLayers(earlier)
    bring_forward(layers[0])


def bring_forward(layer: QgsMapLayer) -> None:
    """Turn on the layer's group, and turn off SiteSupply's others, which show the same places."""
    for group in _own_groups():
        holds_it = group.findLayer(layer.id()) is not None
        group.setItemVisibilityChecked(holds_it)
        if holds_it:
            unfold(group)
        else:
            group.setExpanded(False)


def has_layers() -> bool:
    return QgsProject.instance().count() > 0


def frame(
    canvas: QgsMapCanvas, extent: QgsRectangle, crs: QgsCoordinateReferenceSystem, is_first: bool
) -> None:
    """Show an extent, once QGIS has made its own choice of view for a project's first layers.

    The first layers of a project also give it their CRS.
    """

    def move() -> None:
        if is_first:
            QgsProject.instance().setCrs(crs)
            canvas.setDestinationCrs(crs)
            keep_labels_whole(QgsProject.instance())
        with suppress(QgsCsException):
            to_map = transform(crs, canvas.mapSettings().destinationCrs())
            canvas.setExtent(to_map.transformBoundingBox(extent))
        canvas.refresh()

    QTimer.singleShot(0, move)


def zoom_to(canvas: QgsMapCanvas, point: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> None:
    with suppress(QgsCsException):
        to_map = transform(crs, canvas.mapSettings().destinationCrs())
        canvas.setCenter(to_map.transform(point.centroid().asPoint()))
        canvas.zoomScale(_CLOSE_SCALE)
        canvas.flashGeometries([point], crs)


def step_by_week(canvas: QgsMapCanvas) -> None:
    """The Temporal Controller starts with hours, and reads a project's step only on opening it."""
    if isinstance(controller := canvas.temporalController(), QgsTemporalNavigationObject):
        controller.setFrameDuration(QgsInterval(1, compat.WEEKS))


def is_drawn(layer: QgsVectorLayer) -> bool:
    return layer.isSpatial() and any(feature.hasGeometry() for feature in layer.getFeatures())
