"""Plan supply channels over time."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_channel_options
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import channel_plan, channels
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.calendar_parameters import (
    HOLIDAYS,
    WORKING_DAYS,
)
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    Choice,
    Date,
    FileOutput,
    Number,
    TableInput,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.period_parameters import PERIOD
from sitesupply.processing_algorithms.support.road_parameters import (
    DISTANCE_PARAMETERS,
    optional_distances,
)
from sitesupply.processing_algorithms.support.solver_parameters import MAX_GAP, TIME_LIMIT
from sitesupply.ui.styles.channels import style_flows, style_places

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class PlanChannels(Algorithm):
    title = "Plan supply channels"
    topic = Topic.SUPPLY
    summary = (
        "Decides how much of each material comes from which source, into which storage, in each "
        "period, at the least cost of purchase, capital, storage area, deliveries, transport and "
        "handling.\n\n"
        "It keeps the sources' capacities, the storages' areas, the buffer stock and the periods "
        "closed to substitutes, and leaves nothing over. If that cannot be done, it says which "
        "need is short, when, by how much and why."
    )
    keywords = "inventory, stock, yard, laydown, buffer, substitute, lot size, procurement"
    packages = ("scipy", "highspy", "matplotlib")
    declarations = arranged(
        "NEEDS CHANNELS OFFERS STORAGES ROADS DISTANCES PERIOD START INTEREST BUFFER STOCK_RULE",
        TableInput("NEEDS", "Needs", "By period, or a dated demand layer.", channels.NEEDS),
        TableInput(
            "CHANNELS", "Channels", "The ways by which each material can come.", channels.CHANNELS
        ),
        TableInput("OFFERS", "Offers", "The sources' capacities and prices.", channels.OFFERS),
        TableInput(
            "STORAGES", "Storage areas", "The yards, on site and off it.", channels.STORAGES
        ),
        PERIOD,
        Date(
            "START",
            "First day of period 1",
            "Gives numbered periods their dates. For dated needs, an earlier day leaves time to "
            "stock up; empty means the day, week or month of the first need.",
        ),
        Number(
            "INTEREST",
            "Interest (% per period)",
            "The cost of capital, on each purchase from its delivery to the end of the plan.",
            0,
            maximum=100,
            decimals=4,
        ),
        Choice(
            "STOCK_RULE",
            "Rule for stock",
            "Pooled stock moves between channels and storages for free, as in the published model.",
            ("Stays in its channel", "Pooled"),
        ),
        Number(
            "BUFFER",
            "Buffer stock (% of a period's need)",
            "For rows that state no buffer, such as those of a demand layer.",
            0,
        ),
        WORKING_DAYS,
        HOLIDAYS,
        *DISTANCE_PARAMETERS,
        TIME_LIMIT,
        replace(
            MAX_GAP,
            default=None,
            help=f"{MAX_GAP.help} Empty means 1%, and then up to 8 s more to improve the plan.",
        ),
        TableOutput(
            "PLAN", "Supply by channel", "What each channel brings and holds.", channel_plan.PLAN
        ),
        TableOutput(
            "STOCK", "Stock by period", "Deliveries and stock against need.", channel_plan.STOCK
        ),
        TableOutput("AREAS", "Storage in use", "The area in use by period.", channel_plan.AREAS),
        TableOutput(
            "COSTS", "Costs of the channels", "The total cost in its parts.", channel_plan.COSTS
        ),
        TableOutput(
            "FLOWS",
            "Flows by channel",
            "They play in the Temporal Controller. Without dates, each period plays as one day, "
            "from 1 January 2001.",
            channel_plan.FLOWS,
            style_flows,
        ),
        TableOutput(
            "PLACES",
            "Sources, yards and sites",
            "The ends of the flows.",
            channel_plan.PLACES,
            style_places,
        ),
        FileOutput("CHART", "Chart of the supply", "Deliveries and stock against need."),
        ValueOutput("TOTAL_COST", "Total cost", "The sum of the costs of the channels."),
        ValueOutput(
            "GAP", "Gap (share)", "The share of the total, 0 to 1, that could at most be saved."
        ),
        ValueOutput("UNPLANNED", "Left out", "The materials that no channel brings.", str),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.channels.chart import channel_chart
        from sitesupply.logistics.channels.planning import plan_channels

        result = plan_channels(
            inputs.table("NEEDS"),
            inputs.table("CHANNELS"),
            inputs.table("OFFERS"),
            inputs.table("STORAGES"),
            read_channel_options(inputs),
            optional_distances(inputs, Part(progress, 0, 0.15)),
            Part(progress, 0.15, 0.95),
        )
        for name in ("PLAN", "STOCK", "AREAS", "COSTS", "FLOWS", "PLACES"):
            outputs.table(name, getattr(result, name.lower()))
        outputs.chart("CHART", lambda: channel_chart(result))
        outputs.value("TOTAL_COST", result.total_cost)
        outputs.value("GAP", result.gap)
        outputs.value("UNPLANNED", "; ".join(result.unplanned))
