"""Writing plan.qgz. Its paths are relative, so the folder can be moved or sent."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject, QgsReferencedRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtXml import QDomDocument

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.project.folder import QGIS_PROJECT, SURFACE
from sitesupply.ui.layer_files import release
from sitesupply.ui.plan.layers import (
    add_plan,
    keep_labels_whole,
    plan_extent,
    plan_summary,
    set_plan_times,
)
from sitesupply.ui.plan.layout_texts import headline_figures
from sitesupply.ui.plan.print_layout import layout_element
from sitesupply.ui.translation import tr

# The suppliers are labelled on the map. The longest list comes last.
_IN_LEGEND = ("best_center", "sites", "near_best", SURFACE, "roads", "road_loads", "orders")


def write_project(folder: Path) -> None:
    """For the plan that is in `folder` already."""
    summary = plan_summary(folder)
    project = QgsProject()
    try:
        layers = add_plan(project, folder)
        crs, extent = layers["sites"].crs(), plan_extent(layers)
        project.setTitle(summary["title"])
        project.setCrs(crs)
        project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(extent, crs))
        set_plan_times(project, summary)
        keep_labels_whole(project)
        explained = [layers[name] for name in _IN_LEGEND if name in layers]

        def add_layout(document: QDomDocument) -> None:
            layouts = document.documentElement().appendChild(document.createElement("Layouts"))
            texts = (tr("Supply plan"), summary["title"], headline_figures(summary))
            layouts.appendChild(layout_element(document, *texts, extent, explained))

        project.writeProject.connect(add_layout, Qt.ConnectionType.DirectConnection)
        if not project.write(str(folder / QGIS_PROJECT)):
            raise OutputError(
                f"{QGIS_PROJECT} could not be written ({project.error()}). Check that the disk has "
                "room and that you may write there. Earlier results are unchanged."
            )
    finally:
        for layer in project.mapLayers().values():
            release(layer)
        project.removeAllMapLayers()
