"""Writing a plan's folder, with every layer styled."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np

from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Part, Progress, checkpoint
from sitesupply.logistics.project import folder as names
from sitesupply.logistics.project.contents import plan_tables
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.project.report.page import write_report
from sitesupply.logistics.project.report.workbook import write_schedule
from sitesupply.logistics.staging import Staging
from sitesupply.processing_algorithms.support.layer_writing import (
    memory_layer,
    table_style,
    write_layer,
)
from sitesupply.processing_algorithms.support.raster_writing import write_raster
from sitesupply.ui.plan.project_file import write_project
from sitesupply.ui.styles import centers
from sitesupply.ui.styles.plan import PLAN_STYLES


def write_plan(
    plan: ProjectPlan, folder: Path, ground: Ground, staging: Staging, progress: Progress
) -> None:
    geopackage = staging.path(folder / names.GEOPACKAGE)
    tables = plan_tables(plan, Part(progress, 0, 0.1))
    for done, (name, (table, frame)) in enumerate(tables.items()):
        checkpoint(progress, 0.1 + 0.4 * done / len(tables))
        layer = memory_layer(frame, table, ground, progress)
        write_layer(layer, geopackage, table_style(table, PLAN_STYLES.get(name)), progress, name)
    _write_surface(plan, ground, staging.path(folder / names.SURFACE))
    write_report(plan, staging.path(folder / names.REPORT), Part(progress, 0.55, 0.8))
    write_schedule(plan, staging.path(folder / names.WORKBOOK), Part(progress, 0.8, 0.9))
    checkpoint(progress, 0.9)
    write_project(staging.path(folder / names.QGIS_PROJECT).parent)


def _write_surface(plan: ProjectPlan, ground: Ground, path: Path) -> None:
    """A plan without a surface writes an empty one, so that no earlier plan's stays beside it."""
    size_m, surface = plan.options.center.cell_size_m, plan.surface
    if surface is None:
        west, _, _, north = plan.network.bounds
        write_raster(np.full((1, 1), np.nan), (west, north), size_m, ground, path, None)
    else:
        style = partial(centers.style_cost_surface, direct_cost=surface.direct_cost)
        write_raster(surface.costs, surface.grid.north_west, size_m, ground, path, style)
