"""The best supplier and number of deliveries for every demand row."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.limits import TABLE_ROWS
from sitesupply.logistics.progress import Part, Progress, checkpoint
from sitesupply.logistics.tables.catalog import sourcing as tables
from sitesupply.processing_algorithms.support import sourcing_parameters as shared
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.dialog_order import arranged
from sitesupply.processing_algorithms.support.parameters import (
    Flag,
    Number,
    TableOutput,
    ValueOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import DISTANCE_PARAMETERS
from sitesupply.ui.styles import sourcing as styles

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class SelectSuppliers(Algorithm):
    title = "Select suppliers and deliveries"
    topic = Topic.PROCUREMENT
    summary = (
        "Finds the cheapest supplier and number of deliveries for every demand row, counting "
        "price, ordering, delivery and stock on site, and dates each order and delivery.\n\n"
        "Loads fit the truck and the site's storage. Quantity discounts, minimum orders and "
        "supply limits are honoured, and each order shows its runner-up. Demand that nobody "
        "supplies stays in the orders, flagged, and the total is then marked as incomplete."
    )
    keywords = "procurement, quotes, purchase, vendor, orders, delivery schedule, lot size"
    declarations = arranged(
        "DEMAND SUPPLIERS ROADS DISTANCES VEHICLE_WEIGHT VEHICLE_HEIGHT ORDER_COST_BASIS "
        "HOLDING_COST WORKING_DAYS",
        shared.DEMAND,
        shared.SUPPLIERS,
        *DISTANCE_PARAMETERS,
        *shared.SOURCING_PARAMETERS,
        Flag(
            "ALL_OPTIONS",
            "List every number of deliveries",
            "The comparison then prices each quote from 1 delivery up to 10, or twice its best.",
        ),
        Number(
            "MAX_OPTIONS",
            "Most quotes listed in the comparison",
            "Counted over all orders. Past it, each order lists only its cheapest quotes, which is "
            "quicker to write. Every quote is still compared.",
            tables.USUAL_PAIRS_LISTED,
            minimum=1,
            maximum=TABLE_ROWS,
            whole=True,
            advanced=True,
        ),
        TableOutput(
            "ORDERS",
            "Orders",
            "Each demand row with its supplier, costs and route.",
            tables.ORDERS,
            styles.style_orders,
        ),
        TableOutput(
            "DELIVERIES",
            "Deliveries",
            "Each truck, with its date and the date on which to order it.",
            tables.DELIVERIES,
            styles.style_deliveries,
        ),
        TableOutput(
            "OPTIONS",
            "Quotes compared",
            "What each quote would cost for each order.",
            tables.OPTIONS,
            styles.style_choices,
        ),
        TableOutput(
            "SUPPLIER_POINTS",
            "Suppliers",
            "The suppliers' depots, labelled, with what each wins.",
            tables.SUPPLIER_POINTS,
            styles.style_suppliers,
        ),
        TableOutput(
            "SITE_POINTS",
            "Sites",
            "The sites, labelled, with their costs.",
            tables.SITE_POINTS,
            styles.style_sites,
        ),
        shared.TOTAL_COST,
        shared.COMPLETE,
        ValueOutput("UNSUPPLIED", "Rows not supplied", "How many the total leaves out.", int),
        ValueOutput(
            "GAP",
            "Gap (share)",
            "At most this share of the total could still be saved. It is 0 unless supply limits "
            "bind and the solver stopped early.",
        ),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        plan = shared.read_supply_plan(inputs, Part(progress, 0, 0.7))
        outputs.table("ORDERS", plan.orders)
        checkpoint(progress, 0.8)
        outputs.table("DELIVERIES", plan.deliveries)
        checkpoint(progress, 0.9)
        if outputs.wants("OPTIONS"):
            every_number, most = inputs.flag("ALL_OPTIONS"), inputs.integer("MAX_OPTIONS")
            outputs.table("OPTIONS", plan.options(every_number, progress, most))
        outputs.table("SUPPLIER_POINTS", plan.suppliers)
        outputs.table("SITE_POINTS", plan.sites)
        outputs.value("TOTAL_COST", plan.total_cost)
        outputs.value("COMPLETE", plan.complete)
        outputs.value("UNSUPPLIED", len(plan.unsupplied))
        outputs.value("GAP", plan.gap)
