"""The designs that trade cost against carbon, and the map of one of them."""

from sitesupply.logistics.tables.catalog.demand import MATERIAL, QUANTITY, SITE, UNIT
from sitesupply.logistics.tables.catalog.materials import ALTERNATIVE, COMPONENT, LATER_PHASES
from sitesupply.logistics.tables.catalog.quotes import SUPPLIER
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

PHASES = ("material", "transport", *LATER_PHASES)
SITE_ROLE, REGIONAL, DISTANT = "site", "regional supplier", "distant supplier"

_DESIGN = Column("design", Kind.INTEGER, "Design", "Numbered from the cheapest up.")
_COST = Column("cost", Kind.NUMBER, "Cost", "Real, over the whole life cycle.")
_CARBON = Column("carbon", Kind.NUMBER, "Carbon (kg CO2e)", "Real, over the whole life cycle.")
_RATED = (
    Column("rated_cost", Kind.NUMBER, "Rated cost", "Weighed by the scores. It is not money."),
    Column("rated_carbon", Kind.NUMBER, "Rated carbon", "Weighed by the scores. It is not kg."),
)
_DISTANCE = Column("distance_km", Kind.NUMBER, "Distance (km)", "To the site.", unit="km")
_REGIONAL = Column("regional", Kind.FLAG, "Regional", "Yes within the regional radius.")
_MATERIALS = Column("materials", Kind.TEXT, "Materials", "What the supplier delivers.")

FRONT = Table(
    "front",
    "A row for each design that no other beats in both rated cost and rated carbon. Without "
    "rating, those are the real values.",
    (
        _DESIGN,
        _COST,
        _CARBON,
        *_RATED,
        Column("cheapest", Kind.FLAG, "Cheapest", "Of these designs, in real cost."),
        Column("lowest_carbon", Kind.FLAG, "Lowest carbon", "Of these designs, in real carbon."),
        Column("recommended", Kind.FLAG, "Recommended", "The best by the weights."),
        Column("chosen", Kind.FLAG, "Chosen", "Yes for the design on the map and in the demand."),
        Column("extra_cost", Kind.NUMBER, "Extra cost", "Above the cheapest design."),
        Column("carbon_saved", Kind.NUMBER, "Carbon saved (kg CO2e)", "Against the cheapest."),
        Column(
            "cost_per_tonne_saved",
            Kind.NUMBER,
            "Cost per tonne of CO2e saved",
            "Against the cheapest design. Empty if it saves none.",
        ),
        Column(
            "step_cost_per_tonne",
            Kind.NUMBER,
            "Cost per further tonne saved",
            "Against the cleanest of the cheaper designs. Empty if it saves none.",
        ),
        Column("leed_points", Kind.INTEGER, "LEED points", "From 0 to 4, for the two shares."),
        Column("recycled_share", Kind.NUMBER, "Recycled share", "Of material cost.", unit="share"),
        Column("regional_share", Kind.NUMBER, "Regional share", "Of material cost.", unit="share"),
        *(Column(f"{p}_cost", Kind.NUMBER, f"{p.capitalize()} cost") for p in PHASES),
        *(Column(f"{p}_carbon", Kind.NUMBER, f"{p.capitalize()} carbon (kg CO2e)") for p in PHASES),
        Column("alternatives", Kind.TEXT, "Alternatives", "What each component is built of."),
    ),
)

COMPARISON = Table(
    "comparison",
    "The fronts of the five published weightings. Compare their real values: the rated ones of "
    "different weightings are on different scales.",
    (
        Column("scenario", Kind.INTEGER, "Scenario", "From 0 to 4."),
        Column("weighting", Kind.TEXT, "Weighting", "The scenario in words."),
        *(column for column in FRONT.columns if column.name != "chosen"),
    ),
)

CHOICES = Table(
    "choices",
    "A row for each material of each design.",
    (
        _DESIGN,
        SITE,
        COMPONENT,
        ALTERNATIVE.but(help="What the component is built of."),
        MATERIAL.but(help="As the supplier calls it."),
        SUPPLIER,
        QUANTITY,
        UNIT,
        _DISTANCE,
        _COST,
        _CARBON,
        *_RATED,
    ),
)

DESIGN_ROUTES = Table(
    "design routes",
    "The way from each supplier of the chosen design to each site that it serves.",
    (_DESIGN, SUPPLIER, SITE, _MATERIALS, _DISTANCE, _REGIONAL, _COST, _CARBON),
    shape=Shape.LINE,
)

DESIGN_PLACES = Table(
    "design places",
    "The sites, and the suppliers of the chosen design.",
    (
        _DESIGN,
        Column("name", Kind.TEXT, "Name", "Of the site or supplier."),
        Column("role", Kind.TEXT, "Role", "site, regional supplier or distant supplier."),
        _MATERIALS,
        _COST,
        _CARBON,
    ),
    shape=Shape.POINT,
)

REGION = Table(
    "region",
    "Where a supplier counts as regional for LEED.",
    (SITE, Column("radius_km", Kind.NUMBER, "Radius (km)", "In a straight line.", unit="km")),
    shape=Shape.POLYGON,
)
