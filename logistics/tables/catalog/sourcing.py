"""What is ordered from whom, when it arrives, and what else was on offer."""

from sitesupply.logistics.tables.catalog.demand import DEMAND, MATERIAL, QUANTITY, SITE, UNIT
from sitesupply.logistics.tables.catalog.quotes import SUPPLIER, SUPPLIERS
from sitesupply.logistics.tables.schema import ROW_UNIT, Column, Kind, Shape, Table

ORDERED = "ordered"
NOT_NEEDED = "nothing needed"
NO_QUOTE = "no quote"
NO_ROUTE = "no route"
OVER_LIMIT = "over supply limit"

ORDER_ID = Column(
    "order_id", Kind.TEXT, "Order", "The site's name and a number.", aliases=("order no",)
)
_SUPPLIER = SUPPLIER.but(required=False, aliases=("supplier name", "vendor"))
_DISTANCE = Column(
    "distance_km", Kind.NUMBER, "Distance (km)", "From supplier to site.", unit="km", minimum=0
)
_DELIVERIES = Column("deliveries", Kind.INTEGER, "Deliveries", "How many trucks come.", minimum=0)
_LOAD = Column("load_t", Kind.NUMBER, "Load (t)", "Empty if the weight is unknown.", unit="t")
_TOTAL = Column("total_cost", Kind.NUMBER, "Total cost", "Material, ordering, delivery and stock.")
_COSTS = (
    Column("material_cost", Kind.NUMBER, "Material cost", "After any discount."),
    Column("ordering_cost", Kind.NUMBER, "Ordering cost", "The charges for ordering."),
    Column("delivery_cost", Kind.NUMBER, "Delivery cost", "Deliveries times distance times fee."),
    Column("inventory_cost", Kind.NUMBER, "Inventory cost", "Of holding stock on the site."),
    _TOTAL,
)
_CHOSEN = Column("chosen", Kind.FLAG, "Chosen", "Yes if it is in the plan.", default=False)
_ORDER_COUNT = Column("orders", Kind.INTEGER, "Orders", "How many are placed.")

QUOTE_TERMS = (
    "price", "fee_per_km", "capacity", "order_cost", "lead_days", "vehicle_class", "min_order",
    "supply_limit",
)  # fmt: skip

ORDERS = Table(
    "orders",
    "A row for each demand row, with the chosen quote in the demand's unit, drawn from supplier "
    "to site. A row that nobody supplies has no supplier, costs or line.",
    (
        ORDER_ID,
        *DEMAND.columns,
        Column(
            "status",
            Kind.TEXT,
            "Status",
            f"'{ORDERED}', '{NOT_NEEDED}' (a quantity of 0), or why the row is missing from the "
            f"total: '{NO_QUOTE}', '{NO_ROUTE}' or '{OVER_LIMIT}'.",
        ),
        _SUPPLIER,
        *(SUPPLIERS[name].but(required=False, aliases=()) for name in QUOTE_TERMS),
        Column("discount_percent", Kind.NUMBER, "Discount (%)", "What this order earns.", unit="%"),
        Column(
            "billed_quantity",
            Kind.NUMBER,
            "Billed quantity",
            "The quantity, or the minimum order if that is larger.",
            unit=ROW_UNIT,
        ),
        Column(
            "order_cost_basis",
            Kind.TEXT,
            "Ordering is charged",
            "'per order', 'per delivery' or 'per unit'. Empty means per order.",
            aliases=("order_co_1",),  # in a Shapefile, whose short name for it is taken
        ),
        _DISTANCE,
        _DELIVERIES,
        _LOAD,
        *_COSTS,
        Column(
            "runner_up", Kind.TEXT, "Runner-up", "The cheapest other supplier that can take it."
        ),
        Column("margin", Kind.NUMBER, "Margin", "How much more the runner-up costs."),
        Column("margin_percent", Kind.NUMBER, "Margin (%)", "Of the total cost.", unit="%"),
        Column(
            "critical_storage",
            Kind.NUMBER,
            "Critical storage level",
            "With less storage than this the site needs extra trips, and a consolidation center "
            "may pay. Empty if stock costs nothing.",
            unit=ROW_UNIT,
        ),
        Column(
            "storage_extra_cost",
            Kind.NUMBER,
            "Extra cost of tight storage",
            "What the order would save with the same supplier if the site had room.",
        ),
        Column(
            "route_deliveries",
            Kind.INTEGER,
            "Deliveries on the route",
            "Of all orders from this depot to this site, which share one line on the map.",
        ),
        _LOAD.but(name="route_load_t", label="Load on the route (t)", help="Of the same orders."),
        Column("note", Kind.TEXT, "Note", "What to know before placing the order."),
    ),
    shape=Shape.LINE,
    ordered=DEMAND.ordered,
)

DELIVERIES = Table(
    "deliveries",
    "A row for each truck, by date, at its site.",
    (
        ORDER_ID.but(required=True),
        Column("delivery", Kind.INTEGER, "Delivery number", "Within its order, from 1."),
        Column("order_date", Kind.DATE, "Order date", "The lead time before the delivery."),
        Column(
            "order_by",
            Kind.DATE,
            "Order by (working day)",
            "The last working day on or before the order date.",
        ),
        Column(
            "date", Kind.DATE, "Delivery date", "A working day.", required=True, aliases=("day",)
        ),
        SITE.but(required=False),
        MATERIAL.but(required=False),
        QUANTITY.but(help="What this truck brings."),
        UNIT.but(required=False),
        _SUPPLIER,
        SUPPLIERS["vehicle_class"],
        _LOAD,
    ),
    shape=Shape.POINT,
    may_be_empty=True,
)

USUAL_PAIRS_LISTED = 100_000
OPTIONS = Table(
    "options",
    "Each quote for each order, the cheapest first: at its best number of deliveries, or at all.",
    (
        ORDER_ID,
        SITE,
        MATERIAL,
        SUPPLIER,
        Column("quote", Kind.INTEGER, "Quote", "Its place in the table of quotes, from 1."),
        _DISTANCE,
        _DELIVERIES,
        Column("feasible", Kind.FLAG, "Feasible", "No if it breaks a limit.", default=False),
        *_COSTS,
        _CHOSEN,
        Column("reason", Kind.TEXT, "Why not", "The limit that rules it out."),
    ),
    may_be_empty=True,
)

SUPPLIER_POINTS = Table(
    "supplier_points",
    "Each depot that quotes a needed material, and what it wins.",
    (
        SUPPLIER,
        Column("materials", Kind.TEXT, "Materials", "The needed ones that it quotes."),
        _CHOSEN,
        _ORDER_COUNT,
        _DELIVERIES,
        _TOTAL,
    ),
    shape=Shape.POINT,
    may_be_empty=True,
)

SITE_POINTS = Table(
    "site_points",
    "Each site, and what its supplies cost.",
    (
        SITE,
        _ORDER_COUNT,
        Column("unsupplied", Kind.INTEGER, "Rows not supplied", "They are missing from its costs."),
        _DELIVERIES,
        *_COSTS,
    ),
    shape=Shape.POINT,
)

RISK = Table(
    "risk",
    "A row for each order and supplier: how often the supplier is the cheapest, and what staying "
    "with it and its number of deliveries costs over the draws.",
    (
        ORDER_ID,
        SITE,
        MATERIAL,
        _SUPPLIER.but(help="Empty if nobody supplies the order."),
        _CHOSEN,
        Column(
            "win_share",
            Kind.NUMBER,
            "Share of draws won",
            "From 0 to 1: how often it is the cheapest.",
            unit="share",
        ),
        _DELIVERIES.but(help="As planned. A draw that overfills the truck or the site adds more."),
        _TOTAL.but(help="At the quoted prices and the planned quantity."),
        Column("mean_cost", Kind.NUMBER, "Mean cost", "Over all draws."),
        Column("p10_cost", Kind.NUMBER, "P10 cost", "One draw in ten costs less."),
        Column("p90_cost", Kind.NUMBER, "P90 cost", "One draw in ten costs more."),
        Column(
            "mean_regret",
            Kind.NUMBER,
            "Mean regret",
            "The cost less that of the best choice for the same draw.",
        ),
        ORDERS["status"],
    ),
)
