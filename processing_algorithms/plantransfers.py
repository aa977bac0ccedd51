"""Plan supply and transfers across several sites."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import transfer_results as tables
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import FileOutput, TableOutput, ValueOutput
from sitesupply.processing_algorithms.support.transfer_parameters import (
    CASE_PARAMETERS,
    SEARCH_PARAMETERS,
    read_transfer_inputs,
    read_transfer_options,
)
from sitesupply.ui.styles.transfers import style_flows, style_front, style_places, style_unmet

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class PlanTransfers(Algorithm):
    title = "Plan supply and transfers across sites"
    topic = Topic.SUPPLY
    summary = (
        "Plans what one supply center buys and dispatches, and what the sites pass on to each "
        "other, period by period. Stock ages and is issued oldest first, and substitutes may stand "
        "in.\n\n"
        "It gives the plans that trade cost against transport time and emissions, recommends one "
        "by your weights, and shows what protection against higher prices and loss costs adds. "
        "A need that cannot be met is listed with the reason."
    )
    keywords = "shelf life, expiry, substitute, safety stock, robust, pareto, FIFO, multi-site"
    packages = ("scipy", "highspy", "matplotlib")
    declarations = arranged(
        "NEEDS SITES CENTER ROADS LINKS MATERIALS SUBSTITUTES STOCK PERIOD START "
        "VEHICLE_COST_PER_KM VEHICLE_EMISSIONS_PER_KM VEHICLE_PAYLOAD SERVICE_LEVEL WEIGHTS "
        "PLAN",
        *CASE_PARAMETERS,
        *SEARCH_PARAMETERS,
        TableOutput(
            "FRONT",
            "Plans",
            "The front: a row for each plan that no other beats.",
            tables.FRONT,
            style_front,
        ),
        TableOutput(
            "FLOWS",
            "Flows of the plan",
            "One plan's dispatches and transfers. They play in the Temporal Controller; without "
            "dates, each period plays as one day, from 1 January 2001.",
            tables.FLOWS,
            style_flows,
        ),
        TableOutput(
            "DETAILS",
            "Plan details",
            "That plan's purchases, dispatches, transfers, use, substitutions, stock, shortage and "
            "loss, by age.",
            tables.DETAILS,
        ),
        TableOutput("UNMET", "Unmet needs", "What is short, and why.", tables.UNMET, style_unmet),
        TableOutput(
            "PLACES", "Center and sites", "The ends of the flows.", tables.PLACES, style_places
        ),
        TableOutput(
            "ROBUSTNESS", "Price of robustness", "Cost against each budget.", tables.ROBUSTNESS
        ),
        TableOutput(
            "ALL_FLOWS",
            "Flows of all plans",
            "As the flows, for every plan on the front. Filter it by plan.",
            tables.FLOWS,
            style_flows,
            on_request=True,
        ),
        FileOutput("CHART", "Chart of the front", "Cost, time and emissions against each other."),
        FileOutput("ROBUSTNESS_CHART", "Chart of the price of robustness", "Cost against budget."),
        ValueOutput("RECOMMENDED_PLAN", "Recommended plan", "Its number on the front.", int),
        ValueOutput("TOTAL_COST", "Total cost", "Of the plan whose details are written."),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.transfers.charts import front_chart, robustness_chart
        from sitesupply.logistics.transfers.planning import plan_transfers

        case = read_transfer_inputs(inputs, Part(progress, 0, 0.05))
        price_robustness = outputs.wants("ROBUSTNESS") or outputs.wants("ROBUSTNESS_CHART")
        options = read_transfer_options(inputs, price_robustness, progress)
        result = plan_transfers(case, options, Part(progress, 0.05, 0.95))

        for name in ("FRONT", "FLOWS", "DETAILS", "UNMET", "PLACES", "ROBUSTNESS"):
            outputs.table(name, getattr(result, name.lower()))
        if outputs.wants("ALL_FLOWS"):
            outputs.table("ALL_FLOWS", result.all_flows(progress))
        front = result.front, result.shown, case.links is None
        outputs.chart("CHART", lambda: front_chart(*front))
        outputs.chart("ROBUSTNESS_CHART", lambda: robustness_chart(result.robustness))
        outputs.value("RECOMMENDED_PLAN", result.recommended)
        outputs.value("TOTAL_COST", result.front["cost"].iloc[result.shown - 1])
