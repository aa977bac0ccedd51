"""Consolidation centers: the plots on offer, and what opening them would do.

Costs here are those of delivery, stock and the centers. The materials cost the same either way.
"""

from sitesupply.logistics.tables.catalog.demand import MATERIAL, QUANTITY, SITE, UNIT
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

DIRECT = "direct"
VIA_CENTER = "via center"
LEFT_OUT = "left out"

_CENTER = Column("center", Kind.TEXT, "Center", "The center's name.")
_SETUP_COST = Column("setup_cost", Kind.NUMBER, "Setup cost", "With the cost of the land.")
_THROUGHPUT = Column(
    "throughput_t",
    Kind.NUMBER,
    "Throughput limit (t)",
    "The most that may pass through over the whole plan. Empty means no limit.",
    aliases=("throughput", "max throughput", "capacity", "capacity_t", "durchsatz"),
    unit="t",
    minimum=0,
)
_WITHOUT = Column(
    "cost_without_center", Kind.NUMBER, "Cost without a center", "With every order going direct."
)
_WITH = Column("cost_with_center", Kind.NUMBER, "Cost with the center", "With its setup cost.")
_SAVING = Column("saving", Kind.NUMBER, "Saving", "Against going direct. Below 0, it is a loss.")
_SAVING_PERCENT = Column(
    "saving_percent", Kind.NUMBER, "Saving (%)", "Of the cost of going direct.", unit="%"
)
_ORDERS_VIA = Column(
    "orders_via", Kind.INTEGER, "Orders through the center", "Wholly or in part.", default=0
)
_LOAD = Column(
    "load_t",
    Kind.NUMBER,
    "Load (t)",
    "What passes through. Empty if the weight of any of it is unknown.",
    unit="t",
)

POLYGONS = Table("polygons", "Any polygon layer.", (), shape=Shape.POLYGON, may_be_empty=True)

CANDIDATES = Table(
    "candidates",
    "A row for each plot that could be rented as a center.",
    (
        _CENTER.but(
            help="The plot's name. Without one, it is named after its row.",
            aliases=("name", "candidate", "centre", "plot", "plot name", "standort", "nombre"),
        ),
        _SETUP_COST.but(
            help="What it costs to open and run over the whole plan, land included. Empty means "
            "SETUP_COST plus the land cost there.",
            aliases=("cost", "fixed cost", "opening cost", "setup", "rent", "kosten", "coste"),
            minimum=0,
        ),
        _THROUGHPUT,
    ),
    shape=Shape.POINT,
    needs_geometry=True,
)

BEST_CENTER = Table(
    "best_center",
    "The middle of the cheapest cell. It is empty if no center pays.",
    (_CENTER, _WITH, _WITHOUT, _SAVING, _SAVING_PERCENT, _SETUP_COST, _ORDERS_VIA, _LOAD),
    shape=Shape.POINT,
)

COMPARISON = Table(
    "comparison",
    "Each site's cost of delivery and stock, with a center in the cheapest cell and without.",
    (
        SITE,
        _WITHOUT,
        _WITH.but(help="With the site's part of the setup cost."),
        _SAVING,
        _SAVING_PERCENT,
        Column(
            "setup_share",
            Kind.NUMBER,
            "Part of the setup cost",
            "The sites share it in proportion to what they save, or equally if none does.",
        ),
        Column("orders", Kind.INTEGER, "Orders compared", "The site's orders in these costs."),
        _ORDERS_VIA,
        Column(
            "orders_left_out",
            Kind.INTEGER,
            "Orders left out",
            "Those without a supplier or a route. The log names them.",
        ),
        Column("verdict", Kind.TEXT, "Verdict", "The comparison in words."),
    ),
    shape=Shape.POINT,
)

NEAR_BEST = Table(
    "near_best",
    "Where to look for a plot: the cells that cost little more than the cheapest.",
    (
        Column("within_percent", Kind.NUMBER, "Within (%)", "Of the lowest cost.", unit="%"),
        Column("highest_cost", Kind.NUMBER, "Highest cost", "Of any cell in the zone."),
        Column("area_ha", Kind.NUMBER, "Area (ha)", "Of all its parts.", unit="ha"),
    ),
    shape=Shape.POLYGON,
)

CENTERS = Table(
    "centers",
    "The centers to open, the busiest first. It is empty if no center pays.",
    (
        _CENTER,
        _SETUP_COST,
        _ORDERS_VIA,
        _LOAD,
        _THROUGHPUT,
        _SAVING.but(help="What its orders save against going direct, less its setup cost."),
    ),
    shape=Shape.POINT,
)

ALLOCATIONS = Table(
    "allocations",
    "A row for each way that an order takes, drawn on its roads from supplier to site.",
    (
        Column("order_id", Kind.TEXT, "Order", "As in the orders."),
        SITE,
        MATERIAL,
        Column("supplier", Kind.TEXT, "Supplier", "As in the orders."),
        _CENTER.but(help="Empty if it goes direct."),
        Column(
            "way",
            Kind.TEXT,
            "Way",
            "An order that is left out has no supplier or no route, and is in no total.",
            choices=(DIRECT, VIA_CENTER, LEFT_OUT),
        ),
        Column("share", Kind.NUMBER, "Share of the order", "From 0 to 1.", unit="share"),
        QUANTITY.but(help="How much takes this way."),
        UNIT,
        _LOAD.but(help="The weight of that quantity, if it is known."),
        Column("inbound_km", Kind.NUMBER, "To the center (km)", "From the supplier.", unit="km"),
        Column("distance_km", Kind.NUMBER, "Distance (km)", "From supplier to site.", unit="km"),
        Column("inbound_deliveries", Kind.NUMBER, "Deliveries to the center", "For this share."),
        Column("deliveries", Kind.NUMBER, "Deliveries to the site", "For this share."),
        Column("cost", Kind.NUMBER, "Cost", "Delivery, stock and handling, without setup."),
        Column("direct_cost", Kind.NUMBER, "Cost if direct", "Of the same share."),
        _SAVING,
    ),
    shape=Shape.LINE,
)

PLACES = Table(
    "places",
    "The suppliers and sites at the ends of the flows.",
    (
        Column("name", Kind.TEXT, "Name", "As in the orders."),
        Column("kind", Kind.TEXT, "Kind", "What stands there.", choices=("supplier", "site")),
    ),
    shape=Shape.POINT,
)

COST_BY_COUNT = Table(
    "cost_by_count",
    "The lowest cost that was found for 0, 1, 2, ... centers.",
    (
        Column("centers", Kind.INTEGER, "Centers", "How many are open."),
        Column("total_cost", Kind.NUMBER, "Total cost", "Empty if no plan was found."),
        _SAVING,
        Column("lower_bound", Kind.NUMBER, "Lower bound", "No plan with as many costs less."),
        Column(
            "gap",
            Kind.NUMBER,
            "Gap (share)",
            "At most this share of the cost could still be saved. 0 means proven best.",
            unit="share",
        ),
        Column("chosen", Kind.FLAG, "Chosen", "Yes for the plan in the other outputs."),
    ),
)
