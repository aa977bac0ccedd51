"""Opening a plan's folder as a group of layers. A stored style comes before the built-in one."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDateTimeRange,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDateTime, Qt, QTime

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.project.folder import GEOPACKAGE, SURFACE
from sitesupply.logistics.tables.catalog.project import PLAN_FORMAT_VERSION
from sitesupply.ui import compat
from sitesupply.ui.layer_files import release
from sitesupply.ui.styles.centers import style_cost_surface
from sitesupply.ui.styles.plan import style_plan_layer
from sitesupply.ui.translation import tr

GROUP_ROLE = "sitesupply/role"
"""The custom property that marks a group of layers as SiteSupply's, and says what it holds."""

# From the top of the map down: the layer's name in the folder, its title, and whether it is on.
MAP_LAYERS = (
    ("sites", "Sites", True),
    ("best_center", "Best place for a center", True),
    ("suppliers", "Suppliers", True),
    ("deliveries", "Deliveries", False),
    ("demand", "Demand", False),
    ("footprints", "Building elements", True),
    ("road_loads", "Trucks per road", False),
    ("orders", "Orders by supplier", True),
    ("near_best", "Nearly as good for a center", False),
    (SURFACE, "Cost with a center here", True),
    ("roads", "Roads", True),
)
_UNFOLDED = ("sites", "orders", SURFACE)
TABLES = (
    ("summary", "Summary"),
    ("warnings", "Warnings"),
    ("comparison", "Sites with and without a center"),
    ("options", "Options for each order"),
    ("trips_by_period", "Trips by period"),
    ("trips_by_site", "Trips by site"),
    ("takeoff", "Take-off"),
    ("notes", "Notes on the model's elements"),
    ("activities", "Activities"),
)


def open_plan_layer(folder: Path, name: str, title: str = "") -> QgsMapLayer | None:
    """None if this plan has no such layer."""
    if name == SURFACE:
        return _open_surface(folder, title) if (folder / SURFACE).is_file() else None
    layer = QgsVectorLayer(f"{folder / GEOPACKAGE}|layername={name}", title, "ogr")
    if not layer.isValid():
        return None
    # Opening a file resets its time settings after the style is read, so it is read again.
    if not layer.loadDefaultStyle()[1]:
        style_plan_layer(layer, name)  # the `sitesupply` command stores none
    return layer


def _open_surface(folder: Path, title: str) -> QgsRasterLayer:
    layer = QgsRasterLayer(str(folder / SURFACE), title, "gdal")
    if layer.isValid() and not (folder / SURFACE).with_suffix(".qml").is_file():
        sites = open_plan_layer(folder, "comparison")
        if sites is not None and sites.featureCount() > 0:  # else the surface is empty
            style_cost_surface(
                layer, sum(site["cost_without_center"] for site in sites.getFeatures())
            )
            release(sites)
    return layer


def plan_summary(folder: Path) -> dict[str, Any]:
    """The row of the summary table, if this release can read the plan."""
    layer = open_plan_layer(folder, "summary") if (folder / GEOPACKAGE).is_file() else None
    if layer is None or layer.featureCount() != 1:
        raise InputError(f"{folder} holds no plan. Choose the folder that has {GEOPACKAGE} in it.")
    summary = dict(zip(layer.fields().names(), next(layer.getFeatures()), strict=True))
    release(layer)
    if summary["format_version"] > PLAN_FORMAT_VERSION:
        raise InputError(
            f"{folder / GEOPACKAGE} was made by a later SiteSupply. Update the plugin to open it."
        )
    return summary


def add_plan(
    project: QgsProject, folder: Path, loaded: dict[str, QgsMapLayer] | None = None
) -> dict[str, QgsMapLayer]:
    """Put a plan's layers on top of a project, and return them by their names in the folder.

    `loaded` are layers of the plan that the project has already; they are moved into the group.
    """
    root = project.layerTreeRoot()
    # Built apart from the project, whose layer panel heeds what is folded only as it is inserted.
    group = QgsLayerTreeGroup(plan_summary(folder)["title"])
    group.setCustomProperty(GROUP_ROLE, "plan")
    layers, earlier = {}, []

    def add(parent: QgsLayerTreeGroup, name: str, title: str, shown: bool) -> None:
        layer = (loaded or {}).get(name) or open_plan_layer(folder, name)
        if layer is None or (isinstance(layer, QgsVectorLayer) and layer.featureCount() == 0):
            return
        layer.setName(tr(title))
        earlier.append(root.findLayer(layer.id()))
        project.addMapLayer(layer, False)
        node = parent.addLayer(layer)
        node.setItemVisibilityChecked(shown)
        node.setExpanded(name in _UNFOLDED)
        layers[name] = layer

    for name, title, shown in MAP_LAYERS:
        add(group, name, title, shown)
    tables = group.addGroup(tr("Tables"))
    tables.setExpanded(False)
    for name, title in TABLES:
        add(tables, name, title, False)
    root.insertChildNode(0, group)
    unfold(group)
    for node in earlier:
        if node is not None:
            node.parent().removeChildNode(node)
    return layers


def unfold(group: QgsLayerTreeGroup) -> None:
    """The layer panel shows a new group folded, whatever the group says, until that changes."""
    group.setExpanded(False)
    group.setExpanded(True)


def set_plan_times(project: QgsProject, summary: dict[str, Any]) -> None:
    """Have the Temporal Controller play the plan's days, a week at a step."""
    first, last = (
        QDateTime(day, QTime(0, 0), Qt.TimeSpec.UTC)
        for day in (summary["start"], summary["finish"].addDays(1))
    )
    project.timeSettings().setTemporalRange(QgsDateTimeRange(first, last))
    project.timeSettings().setTimeStep(1)
    project.timeSettings().setTimeStepUnit(compat.WEEKS)


def keep_labels_whole(project: QgsProject) -> None:
    """By default QGIS lets a name run off the edge of the map."""
    settings = project.labelingEngineSettings()
    settings.setFlag(compat.PARTIAL_LABELS, False)
    project.setLabelingEngineSettings(settings)


def plan_extent(layers: dict[str, QgsMapLayer]) -> QgsRectangle:
    """The sites, their routes and the center, with room for labels, in the plan's CRS."""
    extents = [layers[n].extent() for n in ("sites", "orders", "best_center") if n in layers]
    extent = QgsRectangle(extents[0])
    for other in extents[1:]:
        if not other.isNull():
            extent.combineExtentWith(other)
    return extent.buffered(max(0.1 * max(extent.width(), extent.height()), 300))
