"""What a building consists of, what each part could be made of, and who sells that."""

from sitesupply.logistics.tables.catalog import demand
from sitesupply.logistics.tables.catalog.demand import MATERIAL, QUANTITY, UNIT
from sitesupply.logistics.tables.catalog.quotes import SUPPLIER
from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Column, Kind, Shape, Table

LATER_PHASES = ("construction", "maintenance", "demolition")
SUPPLIER_CRITERIA = ("cost", "quality", "environment", "distance")

COMPONENT = Column(
    "component",
    Kind.TEXT,
    "Component",
    "A part of the building, such as the exterior walls.",
    required=True,
    aliases=("component name", "element", "bauteil", "componente"),
)
ALTERNATIVE = Column(
    "alternative",
    Kind.TEXT,
    "Alternative",
    "One way to build the component. An assembly has a row for each of its materials.",
    required=True,
    aliases=("alternative name", "assembly", "variant", "variante", "alternativa"),
)
_SITE = demand.SITE.but(required=False, help="Leave it out if there is only one.")
_TAKE_OFF = "Only in a take-off."

COMPONENTS = Table(
    "components",
    "A row for each component, with its name and quantity. A take-off or a demand layer will do "
    "as it is: the alternatives then name its materials or IFC classes as their components.",
    (
        COMPONENT.but(required=False),
        QUANTITY.but(required=False, help="How much of the component is built."),
        UNIT.but(required=False),
        _SITE,
        demand.START.but(required=False),
        demand.FINISH.but(required=False),
        demand.ACTIVITY.but(required=False, help="Passed on to the demand."),
        demand.ACTIVITY_ID,
        Column(
            "leed",
            Kind.FLAG,
            "Counts for LEED",
            "No leaves it out of both LEED shares, as for plumbing and ducts.",
            default=True,
        ),
        MATERIAL.but(required=False, help="Only in a take-off or a demand layer.", aliases=()),
        Column("guid", Kind.TEXT, "GUID", _TAKE_OFF),
        Column("ifc_class", Kind.TEXT, "IFC class", _TAKE_OFF),
        Column("bought_as", Kind.TEXT, "Bought as", _TAKE_OFF),
        Column("quantity_source", Kind.TEXT, "Source of the quantity", _TAKE_OFF),
        Column("volume_m3", Kind.NUMBER, "Volume (m3)", _TAKE_OFF, unit="m3", minimum=0),
        Column("area_m2", Kind.NUMBER, "Area (m2)", _TAKE_OFF, unit="m2", minimum=0),
        Column(
            "element_area_m2", Kind.NUMBER, "Element's area (m2)", _TAKE_OFF, unit="m2", minimum=0
        ),
        Column("length_m", Kind.NUMBER, "Length (m)", _TAKE_OFF, unit="m", minimum=0),
        Column("count", Kind.NUMBER, "Count", _TAKE_OFF, minimum=0),
    ),
    shape=Shape.POINT,
    ordered=(("start", "finish"),),
)

ALTERNATIVES = Table(
    "alternatives",
    "A row for each material of each alternative.",
    (
        COMPONENT,
        ALTERNATIVE,
        MATERIAL,
        Column(
            "amount",
            Kind.NUMBER,
            "Amount",
            "How much of the material one unit of the component takes.",
            required=True,
            aliases=("amount per unit", "quantity per unit", "quantity", "menge", "cantidad"),
            unit=ROW_UNIT,
            minimum=0,
        ),
        UNIT.but(required=False, help="The material's unit. Empty means the suppliers' unit."),
        Column(
            "component_unit",
            Kind.TEXT,
            "Component unit",
            "What the amount is for one of, such as m2. It picks a take-off's measure.",
            aliases=("per",),
        ),
    ),
    unique=("component", "alternative", "material"),
)

SITES = Table(
    "sites",
    "Where the sites are.",
    (_SITE.but(aliases=(*_SITE.aliases, "name")),),
    shape=Shape.POINT,
    needs_geometry=True,
)


def _rate(name: str, label: str, help_text: str, unit: str, *aliases: str) -> Column:
    return Column(name, Kind.NUMBER, label, help_text, aliases=aliases, unit=unit, minimum=0)


def _phase_rates(phase: str) -> tuple[Column, Column]:
    title, empty = phase.capitalize(), "Empty means 0."
    cost = _rate(f"{phase}_cost", f"{title} cost (per unit)", empty, PER_ROW_UNIT, f"cost {phase}")
    carbon = _rate(
        f"{phase}_carbon", f"{title} carbon (kg per unit)", empty, "kg/unit", f"carbon {phase}"
    )
    return cost, carbon.but(minimum=None)


def _score(criterion: str) -> Column:
    empty = "by the distance" if criterion == "distance" else "3"
    return Column(
        f"score_{criterion}",
        Kind.NUMBER,
        f"{criterion.capitalize()} score",
        f"From 1 (poor) to 5 (exceptional). Empty means {empty}.",
        aliases=(f"{criterion} rating",),
        minimum=1,
        maximum=5,
    )


RATED_SUPPLIERS = Table(
    "rated suppliers",
    "A row for each material that a supplier sells. Carbon is in kg CO2e.",
    (
        SUPPLIER,
        MATERIAL,
        UNIT.but(required=False, help="What the prices and the carbon are for one of."),
        _rate(
            "price", "Price (per unit)", "Without delivery.", PER_ROW_UNIT, "unit price", "preis"
        ).but(required=True),
        _rate(
            "carbon",
            "Carbon (kg per unit)",
            "Of making it. Below 0 if it stores more than that, as timber may.",
            "kg/unit",
            *("embodied carbon", "co2", "co2e", "emissions", "gwp"),
        ).but(required=True, minimum=None),
        _rate("cost_per_unit_km", "Haulage cost (per unit and km)", "Empty means 0.", "/unit/km"),
        _rate(
            "carbon_per_unit_km",
            "Haulage carbon (kg per unit and km)",
            "Empty means 0.",
            "kg/unit/km",
        ),
        *(_score(criterion) for criterion in SUPPLIER_CRITERIA),
        _rate("distance_km", "Distance (km)", "To the site. Used in place of the roads.", "km"),
        _rate(
            "recycled_share",
            "Recycled share",
            "From 0 to 1, or a percentage with its sign. Empty means 0.",
            "share",
            *("recycled", "recycled content"),
        ).but(maximum=1),
        *(column for phase in LATER_PHASES for column in _phase_rates(phase)),
    ),
    shape=Shape.POINT,
    unique=("supplier", "material"),
)
