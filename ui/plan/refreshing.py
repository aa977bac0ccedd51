"""Showing a plan in a project that may hold an earlier plan from the same folder."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsProject,
    QgsProviderRegistry,
)

from sitesupply.logistics.project.folder import GEOPACKAGE, SURFACE
from sitesupply.ui.layer_files import release
from sitesupply.ui.plan.layers import GROUP_ROLE, add_plan, open_plan_layer, plan_summary
from sitesupply.ui.plan.layout_texts import update_labels

_CLOSED_FILE = "sitesupply/closed_file"


def show_plan(
    project: QgsProject, folder: Path, loaded: dict[str, QgsMapLayer] | None = None
) -> dict[str, QgsMapLayer]:
    """As `add_plan`, but an earlier group of this folder gives way to the new one.

    Its layers are reread and kept, so that a print layout does not lose them.
    """
    reopen_surface(project)
    groups = project.layerTreeRoot().findGroups()
    earlier = {g: found for g in groups if is_plan(g) and (found := _layers_of(g, folder))}
    kept = {name: layer for layers in earlier.values() for name, layer in layers.items()}
    for layer in kept.values():
        release(layer)
    summary = plan_summary(folder)
    kept = {name: layer for name, layer in kept.items() if _reread(layer, folder, name)}
    shown = add_plan(project, folder, kept | (loaded or {}))
    update_labels(project, {layer.id() for layer in kept.values()}, summary)
    for group, layers in earlier.items():
        project.removeMapLayers([x.id() for x in layers.values() if x not in shown.values()])
        if not group.findLayers():
            group.parent().removeChildNode(group)
        else:  # it holds layers of the user's own
            group.removeChildrenGroupWithoutLayers()
            group.removeCustomProperty(GROUP_ROLE)
    return shown


def top_plan_folder(project: QgsProject) -> Path | None:
    """The folder of the project's uppermost plan, if it has one."""
    for group in filter(is_plan, project.layerTreeRoot().findGroups()):
        for node in group.findLayers():
            if node.layer() is not None and (path := _parts(node.layer())[0]).name == GEOPACKAGE:
                return path.parent
    return None


def close_surface(project: QgsProject, folder: Path) -> None:
    """Windows replaces no file that is open. Call `reopen_surface` after planning."""
    for layer in project.mapLayers().values():
        if _name_in(folder, layer) == SURFACE:
            layer.setCustomProperty(_CLOSED_FILE, layer.source())
            layer.setDataSource("", layer.name(), "gdal", QgsDataProvider.ProviderOptions())


def reopen_surface(project: QgsProject) -> None:
    for layer in project.mapLayers().values():
        if source := layer.customProperty(_CLOSED_FILE):
            layer.removeCustomProperty(_CLOSED_FILE)
            _reread(layer, Path(source).parent, SURFACE)


def is_plan(group: QgsLayerTreeNode) -> bool:
    return group.customProperty(GROUP_ROLE) == "plan"


def _layers_of(group: QgsLayerTreeGroup, folder: Path) -> dict[str, QgsMapLayer]:
    layers = [node.layer() for node in group.findLayers() if node.layer() is not None]
    return {name: layer for layer in layers if (name := _name_in(folder, layer))}


def _name_in(folder: Path, layer: QgsMapLayer) -> str | None:
    """The layer's name in the plan's folder, if it comes from there."""
    path, name = _parts(layer)
    if path.name not in (GEOPACKAGE, SURFACE) or path.parent.resolve() != folder.resolve():
        return None
    return SURFACE if path.name == SURFACE else name


def _parts(layer: QgsMapLayer) -> tuple[Path, str | None]:
    """Its file, and its name within that file."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return Path(parts.get("path") or ""), parts.get("layerName")


def _reread(layer: QgsMapLayer, folder: Path, name: str) -> bool:
    """With the new plan's style, whose classes follow from it. False if it has no such layer."""
    if (fresh := open_plan_layer(folder, name)) is None:
        return False
    options = QgsDataProvider.ProviderOptions()
    layer.setDataSource(fresh.source(), layer.name(), fresh.providerType(), options)
    style = QgsMapLayerStyle()
    style.readFromLayer(fresh)
    style.writeToLayer(layer)
    layer.triggerRepaint()
    return True
