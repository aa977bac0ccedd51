"""Quantities by material and activity from IFC models."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import bim
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES, CHANGES
from sitesupply.processing_algorithms.support import demand_parameters
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.calendar_parameters import HOLIDAYS, WORKING_DAYS
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import TableInput, TableOutput
from sitesupply.processing_algorithms.support.schedule_parameters import PROJECT
from sitesupply.ui.styles.demand import style_demand, style_footprints

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class IfcDemand(Algorithm):
    title = "Demand from an IFC model"
    topic = Topic.DEMAND
    summary = (
        "Takes off an IFC model, and gives what to buy for each activity as dated points at the "
        "site.\n\n"
        "Stated quantities are checked against the geometry, and measured where they are missing "
        "or wrong. Rules then turn the model's materials into things to buy, and add waste. The "
        "log shows each conversion. To change one, edit the starter rules and run again with them "
        "as the rules.\n\n"
        "Dates come from the model's tasks, or from a schedule and links. A model without a "
        "position or dates still gives its take-off, and a warning says what to set."
    )
    keywords = "BIM, take-off, takeoff, quantities, 4D, materials, bill of quantities"
    packages = ("ifcopenshell",)
    declarations = arranged(
        "IFC SITE_NAME LOCATION SCHEDULE LINKS START FINISH RULES EXTRA_DEMAND",
        demand_parameters.IFC,
        *demand_parameters.DEMAND_PARAMETERS,
        TableInput(
            "EARLIER_DEMAND",
            "Earlier demand",
            "The demand of an earlier version of the model, to report what changed.",
            bim.EARLIER_DEMAND,
            optional=True,
        ),
        *(replace(each, advanced=True) for each in (PROJECT, WORKING_DAYS, HOLIDAYS)),
        TableOutput(
            "DEMAND", "Demand", "What to buy for each activity, with waste.", DEMAND, style_demand
        ),
        TableOutput("TAKEOFF", "Take-off", "Net quantities of each element.", bim.TAKEOFF),
        TableOutput("ACTIVITIES", "Activities", "The tasks that date the demand.", ACTIVITIES),
        TableOutput(
            "FOOTPRINTS",
            "Footprints",
            "Outlines that rise in the Temporal Controller and in the 3D view. This meshes every "
            "element, and so takes longer.",
            bim.FOOTPRINTS,
            style_footprints,
            on_request=True,
        ),
        TableOutput(
            "NOTES", "Notes on the model", "What became of each element, and why.", bim.NOTES
        ),
        TableOutput(
            "STARTER_RULES",
            "Starter rules",
            "The rules as applied to this model's materials, to edit and give as the rules.",
            bim.RULES,
        ),
        TableOutput(
            "CHANGES",
            "Changes in demand",
            "What differs from the earlier demand. It is made only if that is given.",
            CHANGES,
        ),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.bim.site_demand import site_demand
        from sitesupply.logistics.schedule.changes import compare_demand

        options = demand_parameters.read_demand_options(inputs, outputs.wants("FOOTPRINTS"))
        tables = demand_parameters.read_demand_tables(inputs, Part(progress, 0, 0.05))
        paths = demand_parameters.read_model_paths(inputs)
        result = site_demand(paths, inputs.ground, tables, options, Part(progress, 0.05, 0.95))

        outputs.table("DEMAND", result.demand)
        outputs.table("TAKEOFF", result.takeoff)
        outputs.table("ACTIVITIES", result.activities)
        outputs.table("FOOTPRINTS", result.footprints)
        outputs.table("NOTES", result.notes)
        outputs.table("STARTER_RULES", result.starter_rules)
        if (earlier := inputs.optional_table("EARLIER_DEMAND")) is not None:
            outputs.table("CHANGES", compare_demand(earlier, result.demand, progress))
