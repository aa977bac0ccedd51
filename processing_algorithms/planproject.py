"""The algorithm that runs the main job from end to end."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputFile, QgsProcessingOutputHtml

from sitesupply.logistics.parameters.demand_source import check_source
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.project import folder as names
from sitesupply.logistics.tables.catalog.project import SITES
from sitesupply.processing_algorithms.support import (
    center_parameters,
    demand_parameters,
    road_parameters,
    sourcing_parameters,
    traffic_parameters,
)
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.loading import load_with
from sitesupply.processing_algorithms.support.parameters import (
    Flag,
    FolderOutput,
    PathOutput,
    TableInput,
    Text,
    ValueOutput,
)
from sitesupply.ui.plan.refreshing import show_plan

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class PlanProject(Algorithm):
    title = "Plan a whole project"
    topic = Topic.PROJECT
    summary = (
        "From an IFC model, quotes and roads to a supply plan in one run: what is needed when, "
        "whom to buy from, in how many deliveries, the traffic, and where a consolidation center "
        "would pay.\n\n"
        "Give one model, a table of several sites and their models, or a table of demand. The "
        "folder gets a report to hand in (report.html), the delivery schedule (schedule.xlsx), a "
        "QGIS project with a print layout (plan.qgz), and its layers (plan.gpkg, cost_surface.tif)."
    )
    keywords = "BIM, IFC, report, supply plan, construction logistics plan, all in one"
    packages = ("scipy", "matplotlib", "jinja2", "openpyxl")
    declarations = arranged(
        "IFC SITES DEMAND SUPPLIERS ROADS SCHEDULE START FINISH LOCATION RULES VEHICLE_WEIGHT "
        "HOLDING_COST SETUP_COST HANDLING_COST EXCLUDE TITLE CURRENCY",
        replace(demand_parameters.IFC, optional=True),
        TableInput(
            "SITES",
            "Or: several sites and their models",
            "A layer or table with each site's name and the path of its IFC model.",
            SITES,
            optional=True,
        ),
        replace(sourcing_parameters.DEMAND, label="Or: a table of demand", optional=True),
        sourcing_parameters.SUPPLIERS,
        *road_parameters.ROAD_PARAMETERS,
        *demand_parameters.DEMAND_PARAMETERS,
        *sourcing_parameters.SOURCING_PARAMETERS,
        *center_parameters.CENTER_PARAMETERS,
        center_parameters.NEAR_BEST_PERCENT,
        *traffic_parameters.TRAFFIC_PARAMETERS,
        Text("TITLE", "Title of the report", "Empty names it after the sites."),
        Text("CURRENCY", "Currency", "Such as EUR. It labels the report, and converts nothing."),
        Flag(
            "DRAW_FOOTPRINTS",
            "Draw the buildings' elements",
            "Their outlines rise in the Temporal Controller. It takes longer for large models.",
        ),
        Flag(
            "LOAD_LAYERS",
            "Add the plan to the map",
            "Turn it off in a batch or a model that only needs the files.",
            True,
        ),
        FolderOutput("OUTPUT", "Folder for the plan", "An earlier plan in it is replaced."),
        PathOutput("REPORT", "Report", "The path of report.html.", QgsProcessingOutputHtml),
        PathOutput("PLAN", "Layers", "The path of plan.gpkg.", QgsProcessingOutputFile),
        PathOutput(
            "QGIS_PROJECT", "QGIS project", "The path of plan.qgz.", QgsProcessingOutputFile
        ),
        sourcing_parameters.TOTAL_COST,
        sourcing_parameters.COMPLETE,
        ValueOutput("BEST_COST", "Cost with the best center", "Of delivery, stock and the center."),
        ValueOutput("SAVING", "Saving with a center", "Against going direct. 0 if none pays."),
        traffic_parameters.CARBON_KG,
    )
    _folder_to_load: Path | None = None

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.consolidation.cells import search_grid
        from sitesupply.logistics.project.planning import ProjectOptions, plan_project
        from sitesupply.processing_algorithms.support.plan_writing import write_plan
        from sitesupply.processing_algorithms.support.project_needs import read_needs

        check_source(inputs)
        options = ProjectOptions.of(inputs, center_parameters.read_center_options(inputs))
        quotes = inputs.table("SUPPLIERS")
        network = road_parameters.read_network(inputs, Part(progress, 0, 0.15))
        search = center_parameters.read_search_area(inputs, progress)
        search_grid(network, options.center, search)  # refuses too many cells before the long work
        needs = read_needs(inputs, Part(progress, 0.15, 0.45))
        outputs.staging.protect(needs.listed_files)
        plan = plan_project(
            needs,
            quotes,
            network,
            inputs.log.part(0.45, 0.7),
            options,
            search,
            inputs.optional_table("VEHICLES"),
            tuple(path.name for path in inputs.files()),
        )
        folder = outputs.folder("OUTPUT")
        write_plan(plan, folder, inputs.ground, outputs.staging, Part(progress, 0.7, 0.99))
        outputs.value("REPORT", str(folder / names.REPORT))
        outputs.value("PLAN", str(folder / names.GEOPACKAGE))
        outputs.value("QGIS_PROJECT", str(folder / names.QGIS_PROJECT))
        outputs.value("TOTAL_COST", plan.supply.total_cost)
        outputs.value("COMPLETE", plan.supply.complete)
        outputs.value("BEST_COST", plan.surface.best_cost if plan.surface else None)
        outputs.value("SAVING", plan.surface.saving if plan.surface else 0.0)
        outputs.value("CARBON_KG", plan.traffic.carbon_kg)
        self._folder_to_load = folder if inputs.flag("LOAD_LAYERS") else None

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        """QGIS loads one layer, and that brings the others, in their order and in a group."""
        if (folder := self._folder_to_load) and (project := context.project()):
            source = f"{folder / names.GEOPACKAGE}|layername=sites"
            load_with(context, source, "OUTPUT", lambda x: show_plan(project, folder, {"sites": x}))
        return {}
