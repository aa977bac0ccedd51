"""The main job from end to end."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.headless.support import model_inputs as models
from sitesupply.headless.support.center_inputs import read_center_options, read_search_area
from sitesupply.headless.support.inputs import Data, File, Inputs
from sitesupply.headless.support.logged import LoggedProgress
from sitesupply.headless.support.plan_writing import PlanFiles
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.headless.support.road_inputs import read_network
from sitesupply.logistics.consolidation.cells import search_grid
from sitesupply.logistics.parameters.catalog import PROJECT_PARAMETERS
from sitesupply.logistics.parameters.demand_source import check_source
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.project import planning, site_models
from sitesupply.logistics.project.contents import plan_tables


@dataclass(frozen=True, repr=False, eq=False)
class Plan(Result):
    layers: dict[str, pd.DataFrame]
    """The layers and tables of plan.gpkg, by their names there."""
    total_cost: float
    complete: bool
    """False if some demand has no supplier, and so is missing from `total_cost`."""
    best_cost: float | None
    """Of delivery, stock and the best center. None if nothing is supplied."""
    saving: float
    carbon_kg: float
    _files: PlanFiles

    def write(self, folder: File, *, progress: Progress | None = None) -> None:
        """Write plan.gpkg, cost_surface.tif, report.html and schedule.xlsx: all, or none.

        They hold the plan as it was computed, whatever has been done to `layers` since.
        """
        self._files.write(Path(folder), progress or LoggedProgress())


def plan_project(
    *,
    suppliers: Data,
    roads: Data,
    ifc: File | None = None,
    sites: Data | None = None,
    demand: Data | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Plan:
    """Orders, deliveries, traffic and the place for a center. Options: `planproject`'s.

    Give one of `ifc` (a model), `sites` (a table of several sites' models) and `demand`.
    """
    given = {"ifc": ifc, "sites": sites, "demand": demand, "suppliers": suppliers, "roads": roads}
    inputs = Inputs(PROJECT_PARAMETERS, progress, **given, **options)
    check_source(inputs)
    files = inputs.files()
    plan = _planned(inputs, tuple(path.name for path in files))
    tables = plan_tables(plan, Part(inputs.log, 0.9))
    return Plan(
        {
            name: output_frame(frame, table, inputs.ground)
            for name, (table, frame) in tables.items()
        },
        plan.supply.total_cost,
        plan.supply.complete,
        plan.surface.best_cost if plan.surface else None,
        plan.surface.saving if plan.surface else 0.0,
        plan.traffic.carbon_kg,
        PlanFiles(plan, tables, inputs.ground, [*files, *plan.needs.listed_files]),
        **said(inputs),
    )


def _planned(inputs: Inputs, file_names: tuple[str, ...]) -> planning.ProjectPlan:
    options = planning.ProjectOptions.of(inputs, read_center_options(inputs))
    quotes = inputs.table("SUPPLIERS")
    network = read_network(inputs, Part(inputs.log, 0, 0.2))
    search = read_search_area(inputs)
    search_grid(network, options.center, search)  # refuses too many cells before the long work
    needs = _needs(inputs, Part(inputs.log, 0.2, 0.6))
    vehicles, log = inputs.optional_table("VEHICLES"), inputs.log.part(0.6, 0.9)
    return planning.plan_project(needs, quotes, network, log, options, search, vehicles, file_names)


def _needs(inputs: Inputs, progress: Progress) -> site_models.ProjectDemand:
    if inputs.given("DEMAND"):
        return site_models.ProjectDemand(inputs.table("DEMAND"))
    shared = models.read_demand_tables(inputs, progress), models.read_demand_options(inputs)
    if inputs.given("IFC"):
        sites = [site_models.SiteModels(models.read_model_paths(inputs), *shared)]
    else:
        folder = Path() if inputs.is_frame("SITES") else inputs.source("SITES").path.parent
        sites = site_models.listed_sites(inputs.table("SITES"), folder, inputs.reader, *shared)
    return site_models.project_demand(sites, inputs.ground, progress)
