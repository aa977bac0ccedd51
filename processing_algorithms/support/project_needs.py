"""The demand of `planproject`, from whichever of IFC, SITES and DEMAND it is given."""

from __future__ import annotations

from pathlib import Path

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.project.site_models import (
    ProjectDemand,
    SiteModels,
    listed_sites,
    project_demand,
)
from sitesupply.processing_algorithms.support import demand_parameters as models
from sitesupply.processing_algorithms.support.inputs import Inputs


def read_needs(inputs: Inputs, progress: Progress) -> ProjectDemand:
    if inputs.given("DEMAND"):
        return ProjectDemand(inputs.table("DEMAND"))
    tables = models.read_demand_tables(inputs, progress)
    options = models.read_demand_options(inputs, inputs.flag("DRAW_FOOTPRINTS"))
    if inputs.given("IFC"):
        sites = [SiteModels(models.read_model_paths(inputs), tables, options)]
    else:
        sites = listed_sites(inputs.table("SITES"), _folder(inputs), inputs.reader, tables, options)
    return project_demand(sites, inputs.ground, progress)


def _folder(inputs: Inputs) -> Path:
    """Where the paths in SITES start: at its file, or for a scratch layer at the QGIS project."""
    if path := inputs.source_path("SITES"):
        return path.parent
    return inputs.project.folder
