"""The tables and options of a plan across several sites."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.tables.catalog import transfers
from sitesupply.logistics.transfers.options import (
    MOST_PLANS,
    OBJECTIVES,
    Budgets,
    Method,
    TransferOptions,
    Vehicle,
    service_share,
)
from sitesupply.processing_algorithms.support.calendar_parameters import (
    HOLIDAYS,
    WORKING_DAYS,
)
from sitesupply.processing_algorithms.support.parameters import (
    SEED,
    Choice,
    Date,
    Number,
    TableInput,
    Text,
)
from sitesupply.processing_algorithms.support.period_parameters import PERIOD
from sitesupply.processing_algorithms.support.road_parameters import (
    DISTANCE_PARAMETERS,
    optional_distances,
)
from sitesupply.processing_algorithms.support.solver_parameters import TIME_LIMIT
from sitesupply.processing_algorithms.support.weight_parameters import (
    read_weights,
    weight_parameters,
)

if TYPE_CHECKING:
    from sitesupply.logistics.progress import Progress
    from sitesupply.logistics.transfers.tables import TransferInputs
    from sitesupply.processing_algorithms.support.inputs import Inputs

_OPTIONAL_TABLES = (
    ("LINKS", "Or: a table of links", "The allowed moves, in place of a center and roads."),
    ("CENTER", "Supply center", "A layer or table with one point, for use with roads."),
    ("MATERIALS", "Materials", "Shelf lives, supply limits, costs and their deviations."),
    ("SUBSTITUTES", "Substitutes", "What may stand in for what, in order of preference."),
    ("STOCK", "Opening stock", "What is on hand, with its age, and what is already on order."),
)
_BUDGET = (
    "The budget of uncertainty: how many {} may be at their worst at once. 0 plans for the stated "
    "costs."
)
_BY_ROAD = "Used with roads or distances. The default is a placeholder."

CASE_PARAMETERS = (
    TableInput("NEEDS", "Needs", "By period, or a dated demand layer.", transfers.NEEDS),
    TableInput("SITES", "Sites", "Their names, storage and positions.", transfers.SITES),
    *(
        TableInput(*texts, getattr(transfers, texts[0]), optional=True)
        for texts in _OPTIONAL_TABLES
    ),
    Number(
        "CENTER_CAPACITY",
        "Storage at the center",
        "The most that it holds at a period's end, of all materials. Empty means no limit.",
    ),
    Text(
        "CENTER_NAME",
        "Name of the center",
        "What LINKS, DISTANCES and STOCK call it. Needed only where that is not clear.",
        advanced=True,
    ),
    PERIOD,
    Date(
        "START",
        "First day of period 1",
        "Gives numbered periods their dates. For dated needs, empty means the day, week or month "
        "of the first need. Opening stock is counted on this day.",
    ),
    replace(WORKING_DAYS, advanced=True),
    HOLIDAYS,
    *DISTANCE_PARAMETERS,
    Number(
        "VEHICLE_COST_PER_KM",
        "Vehicle cost (per loaded km)",
        f"Include the empty way back. {_BY_ROAD}",
        Vehicle.cost_per_km,
        decimals=4,
    ),
    Number(
        "VEHICLE_EMISSIONS_PER_KM",
        "Vehicle emissions (kg per loaded km)",
        f"Include the empty way back. {_BY_ROAD}",
        Vehicle.emissions_per_km,
        decimals=5,
    ),
    Number(
        "VEHICLE_PAYLOAD",
        "Vehicle load (t)",
        f"Each tonne bears its share of a trip with this load. {_BY_ROAD}",
        Vehicle.payload_t,
    ),
    Number(
        "MAX_TRANSFER_KM",
        "Transfers shorter than (km)",
        "With roads or distances: sites farther apart have no link. Empty means any distance, and "
        "0 no transfers.",
        advanced=True,
    ),
)

SEARCH_PARAMETERS = (
    Number(
        "SERVICE_LEVEL",
        "Service level",
        "The share of each need that is met wherever it can be: 0 to 1, or a percentage above 1. "
        "The rest is met where that pays.",
        1,
        maximum=100,
        decimals=4,
    ),
    Number(
        "BUDGET_CENTER_LOSS",
        "Protection: loss costs at the center (count)",
        _BUDGET.format("of the center's loss costs, one per material and period,"),
        0,
    ),
    Number(
        "BUDGET_SITE_LOSS",
        "Protection: loss costs at sites (count)",
        _BUDGET.format("loss costs, one per site, material and period,"),
        0,
    ),
    Number(
        "BUDGET_PRICE",
        "Protection: prices (count)",
        _BUDGET.format("prices, one per material and period (and site, where NEEDS gives them),"),
        0,
    ),
    Choice(
        "METHOD",
        "Method",
        "Epsilon-constraint is exact. Choose NSGA-II where it runs out of time.",
        [method.label for method in Method],
    ),
    *weight_parameters("Such as cost=5, time=2, emissions=3. Empty weighs the three equally."),
    Number(
        "PLAN",
        "Plan to show",
        "Its number in an earlier run with the same inputs. Empty or 0 is the recommended one.",
        whole=True,
    ),
    Number(
        "MAX_PLANS",
        "Most plans on the front",
        "1 gives only the cheapest.",
        TransferOptions.most_plans,
        minimum=1,
        maximum=MOST_PLANS,
        whole=True,
        advanced=True,
    ),
    replace(
        TIME_LIMIT,
        help="Every method then returns the plans that it has found so far. 0 means no limit.",
    ),
    Number(
        "EVALUATIONS",
        "Plans that a heuristic tries",
        "It stops after so many, or at the time limit if that comes first.",
        TransferOptions.evaluations,
        minimum=1,
        whole=True,
        advanced=True,
    ),
    SEED,
)


def read_transfer_inputs(inputs: Inputs, progress: Progress) -> TransferInputs:
    from sitesupply.logistics.periods import Period
    from sitesupply.logistics.transfers.tables import TransferInputs

    distances = optional_distances(inputs, progress)
    rates = ("VEHICLE_COST_PER_KM", "VEHICLE_EMISSIONS_PER_KM", "VEHICLE_PAYLOAD")
    return TransferInputs(
        needs=inputs.table("NEEDS"),
        sites=inputs.table("SITES"),
        links=inputs.optional_table("LINKS"),
        center=inputs.optional_table("CENTER"),
        materials=inputs.optional_table("MATERIALS"),
        substitutes=inputs.optional_table("SUBSTITUTES"),
        stock=inputs.optional_table("STOCK"),
        distances=distances,
        vehicle=Vehicle(*map(inputs.number, rates)),
        longest_transfer_km=inputs.optional_number("MAX_TRANSFER_KM"),
        center_name=inputs.text("CENTER_NAME"),
        center_storage=inputs.optional_number("CENTER_CAPACITY"),
        period=Period(inputs.choice("PERIOD")),
        start=inputs.date("START"),
        work_calendar=read_calendar(inputs),
    )


def read_transfer_options(
    inputs: Inputs, price_robustness: bool, progress: Progress
) -> TransferOptions:
    return TransferOptions(
        method=Method(inputs.choice("METHOD")),
        service_level=service_share(inputs.number("SERVICE_LEVEL")),
        budgets=Budgets(*(inputs.number(f"BUDGET_{kind.upper()}") for kind in Budgets._fields)),
        weights=read_weights(inputs, OBJECTIVES, progress),
        plan=inputs.integer("PLAN") or None,
        most_plans=inputs.integer("MAX_PLANS"),
        time_limit_s=inputs.number("TIME_LIMIT") or None,
        evaluations=inputs.integer("EVALUATIONS"),
        seed=inputs.integer("SEED"),
        price_robustness=price_robustness,
    )
