"""What a plan of supply channels starts from."""

from sitesupply.logistics.tables.catalog.demand import (
    ACTIVITY,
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
    "period",
    Kind.INTEGER,
    "Period",
    "Counted from 1.",
    aliases=("period no", "week", "periode", "woche", "periodo", "semana"),
    minimum=1,
)
CHANNEL = Column(
    "channel",
    Kind.TEXT,
    "Channel",
    "The channel's name or number.",
    required=True,
    aliases=("channel id", "channel name", "supply channel", "kanal", "canal"),
)
SOURCE = Column(
    "source",
    Kind.TEXT,
    "Source",
    "The quarry, plant or merchant.",
    required=True,
    aliases=("supplier", "vendor", "source name", "lieferant", "quelle", "proveedor"),
)
STORAGE = Column(
    "storage",
    Kind.TEXT,
    "Storage",
    "The storage's name.",
    required=True,
    aliases=("yard", "storage name", "store", "lager", "almacén"),
)
_UNIT = UNIT.but(required=False, help="What the row's figures are per. Empty means as the needs.")


def _cost(name: str, label: str, help: str, unit: str, *aliases: str) -> Column:
    return Column(name, Kind.NUMBER, label, help, aliases=aliases, unit=unit, minimum=0)


NEEDS = Table(
    "needs",
    "What is used in each period. Rows have a period, or dates as in a demand layer. A position is "
    "the site's. A demand layer's storage and holding_cost are not used: STORAGES and INTEREST "
    "take their place.",
    (
        PERIOD.but(help="Counted from 1. Leave it out if the rows have dates."),
        MATERIAL,
        QUANTITY,
        Column(
            "buffer",
            Kind.NUMBER,
            "Buffer stock",
            "What must still be in stock at the end of the period, or of each period that a dated "
            "row covers.",
            aliases=("safety stock", "reserve", "puffer"),
            unit=ROW_UNIT,
            minimum=0,
        ),
        Column(
            "allow_substitute",
            Kind.FLAG,
            "Substitute allowed",
            "No if only the specified material will do. Empty means yes.",
            default=True,
            aliases=("allow substitutes", "substitutes allowed", "substitute"),
        ),
        SITE.but(required=False, help="Needed only if there are several sites."),
        Column(
            "period_length",
            Kind.NUMBER,
            "Period length",
            "How many days, weeks or months (as PERIOD says) this period lasts. INTEREST is for a "
            "length of 1, which is what empty means.",
            aliases=("length",),
            positive=True,
            maximum=10_000,
        ),
        UNIT.but(required=False),
        START.but(required=False),
        FINISH.but(required=False),
        ACTIVITY.but(required=False),
        DEMAND["direct_only"].but(help="Yes if it cannot be stocked, like ready-mixed concrete."),
    ),
    shape=Shape.POINT,
    ordered=(("start", "finish"),),
)

CHANNELS = Table(
    "channels",
    "The ways by which a material can come: from a source, into a storage. A position is the "
    "source's.",
    (
        CHANNEL,
        SOURCE,
        MATERIAL.but(help="The need that it meets. A substitute has the name of what it replaces."),
        STORAGE.but(
            required=False,
            help="Where it is unloaded. Empty means straight into the work, with no stock.",
        ),
        Column(
            "substitute",
            Kind.FLAG,
            "Substitute",
            "Yes if it brings something other than the specified material.",
            default=False,
            aliases=("is substitute", "ersatz"),
        ),
        _cost(
            "delivery_cost",
            "Cost of a delivery",
            "Paid once in each period in which anything comes, whatever the quantity.",
            "",
            "cost per delivery",
            "order cost",
        ),
        _cost(
            "transport_cost",
            "Transport (per unit)",
            "The part that does not depend on distance. cost_per_unit_km comes on top.",
            PER_ROW_UNIT,
            "freight",
        ),
        _cost(
            "handling_cost",
            "Handling (per unit)",
            "Reloading and pre-processing.",
            PER_ROW_UNIT,
            "processing cost",
        ),
        Column(
            "units_per_m2",
            Kind.NUMBER,
            "Units per m²",
            "How much can be stacked on one m². Empty means that it takes no room.",
            aliases=("stacking density",),
            unit=f"{ROW_UNIT}/m2",
            positive=True,
        ),
        Column(
            "area_factor",
            Kind.NUMBER,
            "Area factor",
            "The gross area for each m² of stack, with aisles: 1.2 adds a fifth. Empty means 1.",
            default=1.0,
            positive=True,
        ),
        _cost(
            "cost_per_unit_km",
            "Transport (per unit and km)",
            "For the way from the source to the storage.",
            f"{PER_ROW_UNIT}/km",
        ),
        _cost(
            "onward_cost_per_unit_km",
            "Onward transport (per unit and km)",
            "From an off-site yard to the site. Empty means cost_per_unit_km; give 0 if "
            "handling_cost covers it.",
            f"{PER_ROW_UNIT}/km",
        ),
        SITE.but(required=False, help="The only site that it serves. Empty means any."),
        _UNIT,
    ),
    shape=Shape.POINT,
    unique=("channel", "material", "site"),
)

OFFERS = Table(
    "offers",
    "What each source can supply, and at what price. A row without a period or dates holds for "
    "all periods; one with them overrides the cells that it fills. A position is the source's.",
    (
        SOURCE,
        MATERIAL,
        PERIOD.but(help="Counted from 1. Empty means all periods."),
        Column(
            "capacity",
            Kind.NUMBER,
            "Capacity (per period)",
            "The most in one period, for all channels and sites together. Empty means no limit.",
            aliases=("supply limit", "available", "kapazität", "capacidad"),
            unit=ROW_UNIT,
            minimum=0,
        ),
        _cost(
            "price",
            "Price (per unit)",
            "Without transport.",
            PER_ROW_UNIT,
            "unit price",
            "preis",
            "precio",
        ),
        _UNIT,
        START.but(
            required=False,
            help="The offer holds for periods that begin on or after this day.",
            aliases=("valid from", "from", *START.aliases),
        ),
        FINISH.but(
            required=False,
            help="The offer holds for periods that begin on or before this day.",
            aliases=("valid until", "valid to", "until", *FINISH.aliases),
        ),
    ),
    shape=Shape.POINT,
    unique=("source", "material", "period", "start", "finish"),
    ordered=(("start", "finish"),),
)

STORAGES = Table(
    "storages",
    "The yards and laydown areas for which the materials compete.",
    (
        STORAGE.but(aliases=(*STORAGE.aliases, "name")),
        Column(
            "max_area_m2",
            Kind.NUMBER,
            "Largest area (m²)",
            "Empty means no limit.",
            aliases=("max area", "area", "area m2", "available area", "fläche"),
            unit="m2",
            minimum=0,
        ),
        _cost(
            "cost_per_m2",
            "Cost (per m²)",
            "Paid once, for the most area that is in use at any time.",
            "/m2",
            "area cost",
        ),
        SITE.but(required=False, help="The site that alone can use it. Empty means all."),
        Column(
            "on_site",
            Kind.FLAG,
            "On site",
            "Yes if it lies on the building site, so that each site has its own. A storage named "
            "'site' or 'on-site' always does. The sites share any other.",
            default=False,
        ),
    ),
    shape=Shape.POINT,
    unique=("storage", "site"),
)
