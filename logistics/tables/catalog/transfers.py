"""What a plan across several sites is made from."""

from sitesupply.logistics.tables.catalog.demand import (
    DEMAND,
    FINISH,
    MATERIAL,
    QUANTITY,
    SITE,
    START,
    UNIT,
)
from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Column, Kind, Shape, Table

PERIOD = Column(
    "period", Kind.INTEGER, "Period", "Counted from 1.", aliases=("periode", "periodo"), minimum=1
)
ORIGIN = Column(
    "origin", Kind.TEXT, "From", "The center or a site.", required=True, aliases=("von", "origen")
)
DESTINATION = Column(
    "destination", Kind.TEXT, "To", "A site.", required=True, aliases=("nach", "destino")
)
LOCATION = Column(
    "location",
    Kind.TEXT,
    "Location",
    "A site, or the center.",
    required=True,
    aliases=("site", "place", "ort", "ubicación"),
)
_ANY_UNIT = UNIT.but(required=False, help="Needed only where it is not the material's own.")
_STORAGE = Column(
    "storage",
    Kind.NUMBER,
    "Storage",
    "The most that it can hold at a period's end, of all materials together. Empty means no limit.",
    aliases=("capacity", "storage capacity", "storage limit", "max storage"),
    unit=ROW_UNIT,
    minimum=0,
)
_STORAGE_UNIT = UNIT.but(
    required=False, help="Of the storage, such as t. Empty means the materials' own units."
)
_EACH_PERIOD = f"{PER_ROW_UNIT}/period"


def _rate(name: str, label: str, help_text: str, *aliases: str) -> Column:
    return Column(
        name, Kind.NUMBER, label, help_text, aliases=aliases, unit=PER_ROW_UNIT, minimum=0
    )


def _loss_columns(place: str, where: str) -> tuple[Column, Column]:
    spellings = (place, "centre") if place == "center" else (place, "sites")
    costs = [
        f for p in spellings for f in (f"{p} loss cost", f"loss cost {p}", f"{p} loss", f"loss {p}")
    ]
    deviations = [f"{cost} {end}" for cost in costs for end in ("deviation", "dev")]
    return (
        _rate(f"{place}_loss_cost", f"Loss cost at {where}", "Replaces loss_cost there.", *costs),
        _rate(
            f"{place}_loss_deviation",
            f"Loss deviation at {where}",
            "Replaces loss_deviation there.",
            *deviations,
        ),
    )


NEEDS = Table(
    "site needs",
    "What each site needs of each material, by numbered period or from a start to a finish date. "
    "A demand layer serves as it is.",
    (
        SITE,
        MATERIAL,
        PERIOD.but(help="Counted from 1. Without it, start and finish are needed."),
        QUANTITY,
        _rate(
            "price",
            "Price",
            "The price at this site, charged on what is dispatched to it in this period.",
            "unit price",
            "preis",
            "precio",
        ),
        Column(
            "safety_stock",
            Kind.NUMBER,
            "Safety stock",
            "What the site should still hold at the period's end.",
            aliases=("safety", "buffer", "minimum stock", "sicherheitsbestand"),
            unit=ROW_UNIT,
            minimum=0,
        ),
        _ANY_UNIT,
        START.but(required=False),
        FINISH.but(required=False),
        DEMAND["storage"].but(help="Not used here: a site's storage is in the table of sites."),
        DEMAND["holding_cost"].but(
            help="For dated needs, where the materials give no holding cost."
        ),
        DEMAND["tonnes_per_unit"].but(help="Where the materials give no weight."),
        DEMAND["direct_only"].but(
            help="Yes gives a shelf life of one period, unless one is given."
        ),
    ),
    shape=Shape.POINT,
    ordered=(("start", "finish"),),
)

SITES = Table(
    "sites",
    "A row for each site. A row with the center's name gives the center's storage and position.",
    (SITE.but(aliases=(*SITE.aliases, "name", "location")), _STORAGE, _STORAGE_UNIT),
    shape=Shape.POINT,
    unique=("site",),
)

CENTER = Table(
    "supply center",
    "One row: where the supply center is.",
    (
        Column("center", Kind.TEXT, "Center", "Its name.", aliases=("name", "centre", "site")),
        _STORAGE,
        _STORAGE_UNIT,
    ),
    shape=Shape.POINT,
)

MATERIALS = Table(
    "materials",
    "Each material's shelf life, supply and costs. An empty limit means none, an empty cost 0.",
    (
        MATERIAL,
        UNIT.but(required=False, help="What the figures are per. Empty means the needs' unit."),
        Column(
            "shelf_life",
            Kind.INTEGER,
            "Shelf life (periods)",
            "For how many periods it is usable, counting the one in which it is bought.",
            aliases=("life", "lifetime", "haltbarkeit"),
            positive=True,
        ),
        Column(
            "supply_limit",
            Kind.NUMBER,
            "Supply limit (per period)",
            "The most that the center can buy in a period.",
            aliases=("supply", "max supply", "supply capacity"),
            unit=f"{ROW_UNIT}/period",
            minimum=0,
        ),
        _rate("price", "Price", "What the center pays on buying.", "unit price", "purchase price"),
        _rate(
            "price_deviation",
            "Price deviation",
            "By how much money the price may be higher.",
            "price dev",
        ),
        _rate(
            "holding_cost", "Holding cost", "For each unit held at a period's end.", "holding"
        ).but(unit=_EACH_PERIOD),
        _rate(
            "center_holding_cost",
            "Holding cost at the center",
            "Replaces holding_cost there.",
            "holding cost center",
            "centre holding cost",
        ).but(unit=_EACH_PERIOD),
        _rate("loss_cost", "Loss cost", "For each unit that expires.", "loss", "waste cost"),
        _rate(
            "loss_deviation",
            "Loss deviation",
            "By how much money the loss cost may be higher.",
            "loss cost deviation",
            "loss cost dev",
            "loss dev",
        ),
        *_loss_columns("center", "the center"),
        *_loss_columns("site", "a site"),
        _rate("shortage_cost", "Shortage cost", "For each unit of need not met.", "shortage"),
        _rate(
            "safety_stock_cost",
            "Safety stock cost",
            "For each unit of safety stock kept at a period's end, on top of holding.",
            "safety cost",
        ).but(unit=_EACH_PERIOD),
        DEMAND["tonnes_per_unit"].but(
            help="What one unit weighs, for transport and storage by the tonne."
        ),
        Column(
            "space_per_unit",
            Kind.NUMBER,
            "Space per unit",
            "How much storage one unit takes. Empty means its amount in the storage's unit, or 1.",
            aliases=("space",),
            minimum=0,
        ),
    ),
    unique=("material",),
)

SUBSTITUTES = Table(
    "substitutes",
    "Which material may meet the need for which other.",
    (
        MATERIAL.but(help="The one that is needed."),
        Column(
            "substitute",
            Kind.TEXT,
            "Substitute",
            "The one that may be used instead.",
            required=True,
            aliases=("alternative", "replacement", "ersatz", "sustituto"),
        ),
        Column(
            "preference",
            Kind.NUMBER,
            "Preference",
            "1 is the first choice. It decides only between otherwise equal plans.",
            default=1.0,
            aliases=("rank", "priority", "order"),
            positive=True,
        ),
        Column(
            "ratio",
            Kind.NUMBER,
            "Ratio",
            "How many units of the substitute replace one unit. Empty means the same amount.",
            positive=True,
        ),
    ),
    unique=("material", "substitute"),
    may_be_empty=True,
)

LINKS = Table(
    "transport links",
    "The allowed moves, each in one direction, with their figures per unit moved.",
    (
        ORIGIN,
        DESTINATION,
        _rate("cost", "Cost (per unit)", "Empty means 0.", "transport cost", "unit cost"),
        _rate(
            "time", "Time (per unit)", "In minutes, or any one unit.", "transport time", "time min"
        ).but(unit=f"min{PER_ROW_UNIT}"),
        _rate(
            "emissions",
            "Emissions (per unit)",
            "In kg, or any one unit.",
            "emission",
            "carbon",
            "co2",
        ).but(unit=f"kg{PER_ROW_UNIT}"),
        PERIOD.but(help="Empty means every period that has no row of its own for this link."),
        UNIT.but(
            required=False,
            help="What the figures are per, such as t. Empty means one unit of any material.",
        ),
    ),
    unique=("origin", "destination", "period"),
)

STOCK = Table(
    "stock",
    "Opening stock, and deliveries that are already committed. Both count as paid for.",
    (
        LOCATION,
        MATERIAL,
        Column(
            "age",
            Kind.INTEGER,
            "Age (periods)",
            "In period 1, or on arrival. 0 is fresh, and the shelf life less 1 is its last period.",
            aliases=("alter", "edad"),
            minimum=0,
        ),
        QUANTITY.but(help="How much there is."),
        PERIOD.but(
            name="arrival_period",
            label="Arrival period",
            help="Empty means that it is there from the start.",
            aliases=("arrival", "period"),
            minimum=0,
        ),
        _ANY_UNIT,
    ),
    may_be_empty=True,
)
