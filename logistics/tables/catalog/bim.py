"""What is taken off a model, and the rules that turn it into things to buy."""

from sitesupply.logistics.tables.catalog.demand import (
    ACTIVITY,
    ACTIVITY_ID,
    DEMAND,
    FINISH,
    MATERIAL,
    SITE,
    START,
    UNIT,
)
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

_GUID = Column("guid", Kind.TEXT, "GUID", "The element's GlobalId.")
_CLASS = Column("ifc_class", Kind.TEXT, "IFC class")
_STOREY = Column("storey", Kind.TEXT, "Storey")
_NAME = Column("name", Kind.TEXT, "Element name")
_FILE = Column("file", Kind.TEXT, "Model")
_WHEN = tuple(c.but(required=False) for c in (ACTIVITY_ID, ACTIVITY, START, FINISH))

TAKEOFF = Table(
    "takeoff",
    "A row for each element and material, with net quantities before waste.",
    (
        _GUID,
        _CLASS,
        _STOREY,
        MATERIAL.but(
            required=False,
            help="As the model names it. Doors, windows, fittings and pipes go by their class.",
        ),
        Column("volume_m3", Kind.NUMBER, "Volume (m3)", "This material's share.", unit="m3"),
        Column(
            "area_m2",
            Kind.NUMBER,
            "Area (m2)",
            "One face of the element, times this material's number of layers.",
            unit="m2",
        ),
        Column("length_m", Kind.NUMBER, "Length (m)", "Of the whole element.", unit="m"),
        Column("count", Kind.INTEGER, "Count", "1 in each row of an element."),
        Column(
            "quantity_source",
            Kind.TEXT,
            "Quantity from",
            "stated, geometry, count, stated gross (openings not deducted) or none.",
        ),
        *_WHEN,
        Column("element_area_m2", Kind.NUMBER, "Element's area (m2)", "One face.", unit="m2"),
        Column("bought_as", Kind.TEXT, "Bought as", "Its name in the demand, if it is bought."),
        _NAME,
        Column("type_name", Kind.TEXT, "Element type"),
        _FILE,
        SITE.but(required=False),
    ),
    may_be_empty=True,
)

NOTES = Table(
    "notes",
    "A row for each element of the models: whether it is counted, and what to know about it.",
    (
        _GUID,
        _CLASS,
        _NAME,
        _STOREY,
        Column("status", Kind.TEXT, "Status", "counted, left out or without quantity."),
        Column("without_material", Kind.FLAG, "Without material", default=False),
        Column("without_date", Kind.FLAG, "Without date", "No activity dates it.", default=False),
        Column("broken_geometry", Kind.FLAG, "Open or broken geometry", default=False),
        Column("note", Kind.TEXT, "Note", "Why it is left out, or what was assumed."),
        _FILE,
        SITE.but(required=False),
    ),
    may_be_empty=True,
)

FOOTPRINTS = Table(
    "footprints",
    "Each counted element's outline, with its heights and dates.",
    (
        _GUID,
        _CLASS,
        _NAME,
        _STOREY,
        MATERIAL.but(required=False, help="The one with the largest share."),
        Column("base_m", Kind.NUMBER, "Underside (m)", "Above the ground floor.", unit="m"),
        Column("height_m", Kind.NUMBER, "Height (m)", "From underside to top.", unit="m"),
        *_WHEN,
        SITE.but(required=False),
    ),
    shape=Shape.POLYGON,
    may_be_empty=True,
)

RULES = Table(
    "rules",
    "What to buy for a model's materials. The first row that matches applies. Your rows come "
    "before the built-in ones.",
    (
        Column(
            "pattern",
            Kind.TEXT,
            "Name in the model",
            "The material's whole name, in which * stands for any text: *beton* matches "
            "Stahlbeton 65690. Separate alternatives with |. Case, accents and punctuation do "
            "not matter.",
            aliases=("name pattern", "material pattern", "match", "model material", "name"),
        ),
        Column(
            "ifc_class",
            Kind.TEXT,
            "IFC class",
            "Only for these classes and their subclasses, such as IfcWall | IfcSlab.",
            aliases=("class", "ifc type", "ifc entity"),
        ),
        Column(
            "element",
            Kind.TEXT,
            "Element name or type",
            "Only for elements whose name or type's name matches, such as *fire door*.",
            aliases=("element name", "element type", "type name"),
        ),
        MATERIAL.but(
            required=False,
            help="What is bought, as the quotes name it. Empty keeps the model's name.",
            aliases=("bought as", "buy as", "product", "item"),
        ),
        UNIT.but(
            required=False,
            help="A volume, area, length, weight or pcs. Another, such as bag, needs "
            "pieces_per_m2, or density and tonnes_per_unit. Empty keeps m3, m or pcs.",
        ),
        Column(
            "density",
            Kind.NUMBER,
            "Density (kg/m3)",
            "Needed for a unit of weight. It also gives the weight of other units.",
            aliases=("density kg m3", "dichte", "densidad"),
            unit="kg/m3",
            positive=True,
        ),
        Column(
            "pieces_per_m2",
            Kind.NUMBER,
            "Pieces per m2",
            "For bricks, blocks or sheets. Without it, each element is one piece.",
            aliases=("pcs per m2", "pieces m2", "units per m2"),
            unit="pcs/m2",
            positive=True,
        ),
        Column(
            "thickness_mm",
            Kind.NUMBER,
            "Product thickness (mm)",
            "Of one board or one leaf of brick, so that a layer twice as thick needs twice the "
            "area. Empty means that the product is as thick as the layer.",
            aliases=("thickness",),
            unit="mm",
            positive=True,
        ),
        Column(
            "waste",
            Kind.NUMBER,
            "Waste (%)",
            "Added to the net quantity: 5 means 5%.",
            default=0.0,
            aliases=("waste percent", "waste pct", "wastage", "verschnitt", "desperdicio"),
            unit="%",
            minimum=0,
            maximum=100,
        ),
        DEMAND["storage"],
        DEMAND["holding_cost"],
        DEMAND["tonnes_per_unit"].but(help="What one unit weighs. Empty means by its density."),
        DEMAND["direct_only"],
        Column(
            "leave_out",
            Kind.FLAG,
            "Leave out",
            "Yes for what is not bought, such as an air gap.",
            default=False,
            aliases=("ignore", "skip", "exclude"),
        ),
        Column("note", Kind.TEXT, "Note", "For your own use.", aliases=("comment",)),
    ),
    may_be_empty=True,
    format_version=1,
)

EXTRA_DEMAND = DEMAND.but(
    name="extra demand",
    help="What no model holds, such as scaffolding. A row without dates takes those of its "
    "activity. Quantities are taken as they are, without waste.",
    columns=tuple(
        column.but(required=False) if column in (SITE, ACTIVITY, START, FINISH) else column
        for column in DEMAND.columns
    ),
    shape=Shape.NONE,
    may_be_empty=True,
)

EARLIER_DEMAND = DEMAND.but(
    name="earlier demand",
    help="The demand of an earlier run, with or without dates.",
    columns=tuple(
        column.but(required=False) if column in (START, FINISH) else column
        for column in DEMAND.columns
    ),
    shape=Shape.NONE,
    may_be_empty=True,
)
