"""Writing a plan's folder, with every layer styled."""

from __future__ import annotations

from functools import partial
from pathlib import Path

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
    style = None
    if plan.surface is not None:
        style = partial(centers.style_cost_surface, direct_cost=plan.surface.direct_cost)
    write_raster(*plan.raster, ground, staging.path(folder / names.SURFACE), style)
    write_report(plan, staging.path(folder / names.REPORT), Part(progress, 0.55, 0.8))
    write_schedule(plan, staging.path(folder / names.WORKBOOK), Part(progress, 0.8, 0.9))
    checkpoint(progress, 0.9)
    write_project(staging.path(folder / names.QGIS_PROJECT).parent)
