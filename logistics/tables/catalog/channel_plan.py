"""What a plan of supply channels comes to."""

from sitesupply.logistics.tables.catalog.channels import CHANNEL, NEEDS, PERIOD, SOURCE, STORAGE
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table


def _number(name: str, label: str, help: str = "") -> Column:
    return Column(name, Kind.NUMBER, label, help)


_SITE = NEEDS["site"].but(help="Empty if the needs name no site.")
_WHAT = (_SITE, NEEDS["material"].but(help=""), NEEDS["unit"].but(help="That of the needs."))
_DATES = (
    NEEDS["start"].but(help="The period's first day, if the needs have dates or START is given."),
    NEEDS["finish"].but(help="Its last day."),
)
_STORAGE = STORAGE.but(required=False)
_STOCK = _number("stock", "Stock at the end", "What is left at the end of the period.")
COST_PARTS = (
    _number("purchase_cost", "Purchase"),
    _number("capital_cost", "Capital", "Interest on the purchase, to the end of the plan."),
    _number("storage_cost", "Storage area"),
    _number("delivery_cost", "Deliveries", "Sites that share a delivery pay by quantity."),
    _number("transport_cost", "Transport"),
    _number("handling_cost", "Handling"),
)

PLAN = Table(
    "plan",
    "A row for each channel, site and period with a delivery or with stock.",
    (
        CHANNEL,
        PERIOD,
        _number("quantity", "Delivered", "It arrives at the start of the period."),
        _STOCK,
        _number("opening_stock", "Stock at the start", "Before the period's delivery."),
        _number("used", "Used"),
        _number("moved", "Taken over", "Stock from (+) or to (-) other channels, if it is pooled."),
        *_WHAT,
        SOURCE,
        _STORAGE,
        Column("substitute", Kind.FLAG, "Substitute"),
        *_DATES,
        _number("price", "Price (per unit)"),
        *(part for part in COST_PARTS if part.name != "storage_cost"),
    ),
)

STOCK = Table(
    "stock",
    "Deliveries and stock against need, for each site, material and period.",
    (
        *_WHAT,
        PERIOD,
        *_DATES,
        _number("need", "Need"),
        _number("delivered", "Delivered"),
        _STOCK,
        _number("buffer", "Buffer stock"),
    ),
)

AREAS = Table(
    "areas",
    "How full each storage is in each period, just after the deliveries.",
    (
        STORAGE,
        _SITE.but(help="Empty if the sites share it."),
        PERIOD,
        *_DATES,
        _number("area_m2", "Area in use (m²)"),
        _number("peak_area_m2", "Area to provide (m²)", "The most in any period."),
        _number("max_area_m2", "Largest area (m²)"),
    ),
)

COSTS = Table(
    "costs",
    "The parts that add up to the total cost.",
    (
        Column(
            "part",
            Kind.TEXT,
            "Part",
            "purchase, capital, storage, delivery, transport or handling.",
        ),
        _number("cost", "Cost"),
        _number("percent", "Share (%)"),
    ),
)

FLOWS = Table(
    "flows",
    "What moves in each period: from a source to a storage, and from an off-site yard to a site.",
    (
        CHANNEL,
        PERIOD,
        *_DATES,
        *_WHAT,
        _number("quantity", "Quantity"),
        Column("origin", Kind.TEXT, "From"),
        Column("destination", Kind.TEXT, "To"),
        Column("onward", Kind.FLAG, "From a yard", "Yes on the way from a yard to the site."),
        _number("distance_km", "Distance (km)"),
        _number("relative_size", "Relative size", "1 for the material's largest flow."),
    ),
    shape=Shape.LINE,
)

PLACES = Table(
    "places",
    "The sources, yards and sites that the plan uses.",
    (
        Column("name", Kind.TEXT, "Name"),
        Column("role", Kind.TEXT, "Role", "source, yard or site."),
    ),
    shape=Shape.POINT,
)
