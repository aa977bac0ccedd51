"""The quotes and how they are compared, for every algorithm that chooses suppliers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_sourcing_options
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog import demand, quotes
from sitesupply.processing_algorithms.support.calendar_parameters import (
    HOLIDAYS,
    WORKING_DAYS,
)
from sitesupply.processing_algorithms.support.parameters import (
    Choice,
    Number,
    TableInput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import read_distances
from sitesupply.processing_algorithms.support.solver_parameters import (
    MAX_GAP,
    TIME_LIMIT,
)

if TYPE_CHECKING:
    from sitesupply.logistics.sourcing.selection import SupplyPlan
    from sitesupply.processing_algorithms.support.inputs import Inputs

DEMAND = TableInput(
    "DEMAND", "Demand", "What each site needs, how much of it, and when.", demand.DEMAND
)
SUPPLIERS = TableInput(
    "SUPPLIERS",
    "Quotes",
    "A table of quotes, a returned quote workbook, or the path of a folder of them.",
    quotes.SUPPLIERS,
)

SOURCING_PARAMETERS = (
    Choice(
        "ORDER_COST_BASIS",
        "The ordering cost is charged",
        "What a quote's order_cost is paid for.",
        ("Once per order", "Per delivery", "Per unit"),
    ),
    Number(
        "HOLDING_COST",
        "Holding cost (per unit and day)",
        "The cost of keeping one unit on site for a day, for demand rows that state none. With 0, "
        "loads are as large as the truck and the site allow.",
        0,
        decimals=6,
    ),
    WORKING_DAYS,
    HOLIDAYS,
    TIME_LIMIT,
    MAX_GAP,
)

TOTAL_COST = ValueOutput(
    "TOTAL_COST", "Total cost", "Material, ordering, delivery and stock of all that is supplied."
)
COMPLETE = ValueOutput(
    "COMPLETE",
    "The total is complete",
    "False if some demand has no supplier, and so is missing from the costs.",
    bool,
)


def read_supply_plan(inputs: Inputs, progress: Progress) -> SupplyPlan:
    """The plan for DEMAND, SUPPLIERS, the distance parameters and SOURCING_PARAMETERS."""
    from sitesupply.logistics.sourcing.selection import select_suppliers

    options = read_sourcing_options(inputs)
    needs, offers = inputs.table("DEMAND"), inputs.table("SUPPLIERS")
    distances = read_distances(inputs, Part(progress, 0.1, 0.4))
    return select_suppliers(needs, offers, distances, options, Part(progress, 0.4, 1))
