"""What a run takes from the open project before it moves to a background thread.

The project and its layers' providers belong to the main thread, which goes on drawing and editing
them. Vector layers are read through feature sources, which QGIS provides for this purpose.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingParameterRasterLayer, QgsRasterDataProvider
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QThreadPool


@dataclass(frozen=True)
class ProjectCopies:
    folder: Path = Path()
    """Where the QGIS project is saved."""
    rasters: dict[str, tuple[QgsRasterDataProvider, Any]] = field(default_factory=dict)
    """By parameter: a provider for this run alone, and the CRS that the layer was given."""


def copy_from_project(algorithm: Any, parameters: dict[str, Any], context: Any) -> ProjectCopies:
    rasters = {}
    for definition in algorithm.parameterDefinitions():
        name = definition.name()
        if isinstance(definition, QgsProcessingParameterRasterLayer) and name in parameters:
            value = str(v) if isinstance(v := parameters[name], Path) else v
            layer = algorithm.parameterAsRasterLayer({name: value}, name, context)
            if layer is not None and layer.isValid():
                provider = layer.dataProvider().clone()
                sip.transferback(provider)  # or nobody deletes it, and its file stays open
                rasters[name] = provider, layer.crs()
    project = context.project()
    return ProjectCopies(Path(project.homePath() if project is not None else ""), rasters)


def keep_threads_alive() -> None:
    """Stop the threads of QGIS's tasks from ending after half a minute without work.

    A CRS that was first made in a thread loses its definition when that thread ends, also in QGIS's
    cache. The layers that have it are then no longer drawn on a map in another CRS.
    """
    task_pool().setExpiryTimeout(-1)


def task_pool() -> QThreadPool:
    """Early versions of QGIS run their tasks in Qt's common pool."""
    return getattr(QgsApplication.taskManager(), "threadPool", QThreadPool.globalInstance)()
