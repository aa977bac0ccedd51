"""What a plan across several sites comes to."""

from sitesupply.logistics.tables.catalog.transfers import DESTINATION, LOCATION, ORIGIN, PERIOD
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

PURCHASE, DISPATCH, TRANSFER = "purchase", "dispatch", "transfer"
OPENING_STOCK, ARRIVAL, USE, SUBSTITUTION = "opening stock", "arrival", "use", "substitution"
STOCK, SHORTAGE, LOSS = "stock", "shortage", "loss"
KINDS = (
    OPENING_STOCK,
    ARRIVAL,
    PURCHASE,
    DISPATCH,
    TRANSFER,
    USE,
    SUBSTITUTION,
    SHORTAGE,
    STOCK,
    LOSS,
)
"""In the order of a period's events."""


def _number(name: str, label: str, help_text: str = "") -> Column:
    return Column(name, Kind.NUMBER, label, help_text)


_PLAN = Column("plan", Kind.INTEGER, "Plan", "Its number on the front. 1 is the cheapest.")
_WHEN = (
    PERIOD,
    Column("start", Kind.DATE, "Start", "The period's first day, if periods have dates."),
    Column("finish", Kind.DATE, "Finish", "The period's last day."),
)
_MATERIAL = Column("material", Kind.TEXT, "Material")
_AMOUNT = (_number("quantity", "Quantity"), Column("unit", Kind.TEXT, "Unit"))
_TIME = _number("time", "Transport time", "In the links' unit, or vehicle minutes by road.")
_EMISSIONS = _number("emissions", "Emissions", "In the links' unit, or kg by road.")

FRONT = Table(
    "front",
    "The plans that no other beats in cost, time and emissions at once.",
    (
        _PLAN,
        _number("cost", "Cost", "In the worst case that the budgets allow."),
        _TIME,
        _EMISSIONS,
        Column("recommended", Kind.FLAG, "Recommended", "It has the lowest score."),
        _number(
            "score", "Score", "The weighted objectives, each scaled to its range on the front."
        ),
        _number("nominal_cost", "Nominal cost", "If no cost deviates: the sum of the seven parts."),
        _number("protection_cost", "Protection", "What the deviations add in that worst case."),
        _number("purchase_cost", "Purchase cost"),
        _number("transport_cost", "Transport cost", "Of dispatches from the center."),
        _number("transfer_cost", "Transfer cost", "Of transfers between sites."),
        _number("holding_cost", "Holding cost"),
        _number("safety_stock_cost", "Safety stock cost"),
        _number("shortage_cost", "Shortage cost"),
        _number("loss_cost", "Loss cost"),
        _number("preference_penalty", "Preference penalty", "Need substituted × rank. Not money."),
        _number("dispatched", "Dispatched", "This and the next three add up all materials' units."),
        _number("transferred", "Transferred"),
        _number("shortage", "Shortage"),
        _number("loss", "Loss"),
        Column("proven", Kind.FLAG, "Proven", "The solver has shown that no plan beats it."),
    ),
)

FLOWS = Table(
    "flows",
    "What moves along each link in each period.",
    (
        _PLAN,
        Column(
            "kind", Kind.TEXT, "Kind", "A dispatch from the center, or a transfer between sites."
        ),
        *_WHEN,
        ORIGIN,
        DESTINATION,
        _MATERIAL,
        *_AMOUNT,
        _number("cost", "Transport cost", "Without the material's price."),
        _TIME,
        _EMISSIONS,
        _number(
            "link_load", "Link load", "Of all materials in the period, in t or the links' unit."
        ),
    ),
    shape=Shape.LINE,
)

DETAILS = Table(
    "plan details",
    "Every event of one plan, by age. Stock is what is held at the period's end.",
    (
        _PLAN,
        Column("kind", Kind.TEXT, "Kind", f"One of: {', '.join(KINDS)}."),
        *_WHEN,
        LOCATION,
        DESTINATION.but(help="Of a dispatch or a transfer."),
        _MATERIAL,
        Column("replaces", Kind.TEXT, "Replaces", "The material that a substitute stands in for."),
        Column("age", Kind.INTEGER, "Age (periods)", "0 in the period in which it is bought."),
        *_AMOUNT,
        _number("cost", "Cost", "The rows add up to the plan's nominal cost."),
    ),
)

UNMET = Table(
    "unmet needs",
    "Each need or safety stock that the plan leaves short.",
    (
        _PLAN,
        Column("site", Kind.TEXT, "Site"),
        _MATERIAL,
        *_WHEN,
        Column("kind", Kind.TEXT, "Kind", "A need, or safety stock."),
        _number("wanted", "Wanted"),
        _AMOUNT[0].but(label="Short by"),
        _AMOUNT[1],
        Column("reason", Kind.TEXT, "Reason"),
    ),
    shape=Shape.POINT,
)

PLACES = Table(
    "places",
    "The center and the sites, with their totals in one plan over all materials' units.",
    (
        _PLAN,
        LOCATION,
        Column("kind", Kind.TEXT, "Kind", "The center, or a site."),
        _number("storage", "Storage"),
        _number("peak_storage", "Peak storage used"),
        _number("need", "Need"),
        _number("shortage", "Shortage"),
        _number("loss", "Loss"),
    ),
    shape=Shape.POINT,
)

ROBUSTNESS = Table(
    "price of robustness",
    "The least cost as one budget grows, while the others stay as they were set.",
    (
        Column("uncertainty", Kind.TEXT, "Uncertainty", "Center loss, site loss or price."),
        _number("budget", "Budget", "The last of each kind is its worst case."),
        _number("cost", "Cost", "In the worst case that the budgets allow."),
        _number("nominal_cost", "Nominal cost", "Of the same plan, if no cost deviates."),
        _number("extra_cost", "Extra cost", "Over the cost at a budget of 0."),
        Column("is_set", Kind.FLAG, "As set", "This is the budget of the run."),
        Column("proven", Kind.FLAG, "Proven", "The solver has shown that no plan is cheaper."),
    ),
)
