"""How sure the choice of suppliers is."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_risk_options
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog.sourcing import RISK
from sitesupply.processing_algorithms.support import sourcing_parameters as shared
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    SEED,
    FileOutput,
    Number,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import DISTANCE_PARAMETERS
from sitesupply.ui.styles.sourcing import style_choices

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class SupplierRisk(Algorithm):
    title = "Assess supplier risk"
    topic = Topic.PROCUREMENT
    summary = (
        "Selects suppliers, then varies prices, delivery fees and quantities at random, to show "
        "how often each supplier is the cheapest and how far the plan's cost may move.\n\n"
        "The plan keeps its suppliers and its numbers of deliveries, and adds a trip only where a "
        "larger quantity overfills the truck or the site. Its regret is what it costs more than "
        "the best choice for the same draw."
    )
    keywords = "Monte Carlo, uncertainty, sensitivity, P10, P90, regret, procurement"
    packages = ("matplotlib",)
    declarations = arranged(
        "DEMAND SUPPLIERS ROADS DISTANCES PRICE_SPREAD FEE_SPREAD QUANTITY_SPREAD "
        "VEHICLE_WEIGHT VEHICLE_HEIGHT ORDER_COST_BASIS HOLDING_COST WORKING_DAYS",
        shared.DEMAND,
        shared.SUPPLIERS,
        *DISTANCE_PARAMETERS,
        *shared.SOURCING_PARAMETERS,
        Number(
            "PRICE_SPREAD",
            "Spread of prices (± %)",
            "With 10, each quote's price is drawn evenly from 90% to 110% of what it states.",
            10,
            maximum=100,
        ),
        Number(
            "FEE_SPREAD", "Spread of fees (± %)", "For each quote's fee per km.", 10, maximum=100
        ),
        Number("QUANTITY_SPREAD", "Spread of quantities (± %)", "For each order.", 10, maximum=100),
        Number(
            "DRAWS",
            "Draws",
            "How many cases are tried. With 10,000, a share is good to about one percentage point.",
            10_000,
            minimum=1,
            whole=True,
        ),
        SEED,
        TableOutput(
            "OUTPUT",
            "Supplier risk",
            "For each order and supplier: the share of draws won, and the costs and regret of "
            "staying with it.",
            RISK,
            style_choices,
        ),
        FileOutput(
            "CHART", "Chart of the risk", "The spread of the total, and the orders most in doubt."
        ),
        shared.TOTAL_COST,
        shared.COMPLETE,
        ValueOutput("MEAN_COST", "Mean cost", "Of the whole plan, over all draws."),
        ValueOutput("P10_COST", "P10 cost", "In one draw of ten the whole plan costs less."),
        ValueOutput("P90_COST", "P90 cost", "In one draw of ten the whole plan costs more."),
        ValueOutput("MEAN_REGRET", "Mean regret", "What choosing anew in each draw would save."),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.sourcing.risk import supplier_risk
        from sitesupply.logistics.sourcing.risk_chart import risk_chart

        options = read_risk_options(inputs)
        plan = shared.read_supply_plan(inputs, Part(progress, 0, 0.3))
        risk = supplier_risk(plan, options, Part(progress, 0.3, 0.9))
        outputs.table("OUTPUT", risk.table)
        outputs.chart("CHART", lambda: risk_chart(risk))
        outputs.value("TOTAL_COST", plan.total_cost)
        outputs.value("COMPLETE", plan.complete)
        outputs.value("MEAN_COST", risk.mean_cost)
        outputs.value("P10_COST", risk.percentile(10))
        outputs.value("P90_COST", risk.percentile(90))
        outputs.value("MEAN_REGRET", risk.mean_regret)
