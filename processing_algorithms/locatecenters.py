"""Where to open several consolidation centers."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sitesupply.logistics.consolidation.options import AS_MANY_AS_PAY
from sitesupply.logistics.parameters.options import read_location_options
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog.centers import (
    ALLOCATIONS,
    CANDIDATES,
    CENTERS,
    COST_BY_COUNT,
    PLACES,
)
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.center_parameters import (
    CENTER_PARAMETERS,
    ORDERS_INPUT,
    read_center_options,
    read_search_area,
)
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    FileOutput,
    Flag,
    Number,
    TableInput,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import ROAD_PARAMETERS, read_network
from sitesupply.processing_algorithms.support.solver_parameters import TIME_LIMIT
from sitesupply.ui.styles import centers as styles

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class LocateCenters(Algorithm):
    title = "Locate consolidation centers"
    topic = Topic.ROADS
    summary = (
        "Chooses where to open consolidation centers, among your own plots or the cells of a "
        "grid, and sends each order direct or through one of them.\n\n"
        "It also gives the cost with 0, 1, 2, ... centers, and the gap: the most that another "
        "choice could still save. The suppliers stay those of the orders, so the materials' own "
        "cost is in no figure."
    )
    keywords = "consolidation centre, facility location, p-median, hub, depot, warehouse, plots"
    packages = ("scipy", "highspy")
    declarations = arranged(
        "ORDERS ROADS CANDIDATES COUNT SETUP_COST HANDLING_COST FLAT_LAND_COST AREA EXCLUDE "
        "CELL_SIZE VEHICLE_WEIGHT VEHICLE_HEIGHT",
        ORDERS_INPUT,
        *ROAD_PARAMETERS,
        Number(
            "COUNT",
            "Number of centers (0: as many as pay)",
            "Exactly this many are opened, even at a loss.",
            0,
            whole=True,
        ),
        TableInput(
            "CANDIDATES",
            "Candidate plots",
            "Points or outlines, each with its own cost and throughput. Without them, every cell "
            "of the grid is a candidate.",
            CANDIDATES,
            optional=True,
        ),
        Flag(
            "ALLOW_SPLIT",
            "Let an order take several ways",
            "This helps only where a throughput runs out. Each part pays its share of what the "
            "whole order would cost that way.",
        ),
        *CENTER_PARAMETERS,
        replace(TIME_LIMIT, default=AS_MANY_AS_PAY.time_limit_s),
        TableOutput(
            "ALLOCATIONS",
            "Flows of the orders",
            ALLOCATIONS.help,
            ALLOCATIONS,
            styles.style_allocations,
        ),
        TableOutput("PLACES", "Suppliers and sites", PLACES.help, PLACES, styles.style_places),
        TableOutput("CENTERS", "Centers", CENTERS.help, CENTERS, styles.style_open_centers),
        TableOutput(
            "COST_BY_COUNT", "Cost by number of centers", COST_BY_COUNT.help, COST_BY_COUNT
        ),
        FileOutput("CHART", "Chart of the cost", "The cost by number of centers.", on_request=True),
        ValueOutput("TOTAL_COST", "Total cost", "Of delivery, stock, handling and setup."),
        ValueOutput(
            "GAP", "Gap (share)", "The share of the total, 0 to 1, that could at most be saved."
        ),
        ValueOutput("DIRECT_COST", "Cost without a center", "With every order going direct."),
        ValueOutput("VERDICT", "Verdict", "The outcome in words.", str),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.consolidation.locating import locate_centers

        options = read_center_options(inputs)
        location = read_location_options(inputs)
        network = read_network(inputs, Part(progress, 0, 0.2))
        plan = locate_centers(
            inputs.table("ORDERS"),
            network,
            options,
            read_search_area(inputs, progress),
            location,
            inputs.optional_table("CANDIDATES"),
            Part(progress, 0.2, 0.95),
        )
        outputs.table("ALLOCATIONS", plan.allocations)
        outputs.table("PLACES", plan.places)
        outputs.table("CENTERS", plan.centers)
        outputs.table("COST_BY_COUNT", plan.cost_by_count)
        if outputs.wants("CHART"):
            from sitesupply.logistics.consolidation.count_chart import count_chart

            outputs.chart("CHART", lambda: count_chart(plan.cost_by_count))
        outputs.value("TOTAL_COST", plan.total_cost)
        outputs.value("GAP", plan.gap)
        outputs.value("DIRECT_COST", plan.direct_cost)
        outputs.value("VERDICT", plan.verdict)
