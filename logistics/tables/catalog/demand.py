"""What the sites need, and when."""

from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Column, Kind, Shape, Table

SITE = Column(
    "site",
    Kind.TEXT,
    "Site",
    "The building site's name.",
    required=True,
    aliases=("site name", "project", "baustelle", "obra"),
)
MATERIAL = Column(
    "material",
    Kind.TEXT,
    "Material",
    "Matched whatever its case or spacing.",
    required=True,
    aliases=("material name", "product", "item", "baustoff"),
)
QUANTITY = Column(
    "quantity",
    Kind.NUMBER,
    "Quantity",
    "How much is needed.",
    required=True,
    aliases=("qty", "amount", "menge", "cantidad"),
    unit=ROW_UNIT,
    minimum=0,
)
UNIT = Column(
    "unit",
    Kind.TEXT,
    "Unit",
    "Such as t, kg, m3, yd3, m2, m or pcs.",
    required=True,
    aliases=("units", "uom", "unit of measure", "einheit", "unidad"),
)
START = Column(
    "start",
    Kind.DATE,
    "Start",
    "The first day of the work.",
    required=True,
    aliases=("start date", "planned start", "begin", "beginn", "anfang", "inicio"),
)
FINISH = Column(
    "finish",
    Kind.DATE,
    "Finish",
    "The last day of the work.",
    required=True,
    aliases=("finish date", "planned finish", "planned end", "end", "end date", "ende", "fin"),
)
ACTIVITY = Column(
    "activity",
    Kind.TEXT,
    "Activity",
    "The work that uses the material.",
    required=True,
    aliases=("activity name", "task", "task name", "vorgang", "actividad"),
)
ACTIVITY_ID = Column(
    "activity_id",
    Kind.TEXT,
    "Activity ID",
    "The activity's id in the schedule.",
    aliases=("task id", "activity code"),
)

DEMAND = Table(
    "demand",
    "A row for each material that an activity needs at a site.",
    (
        SITE,
        ACTIVITY,
        MATERIAL,
        QUANTITY,
        UNIT,
        START,
        FINISH,
        ACTIVITY_ID,
        Column(
            "storage",
            Kind.NUMBER,
            "Site storage",
            "The most that the site can hold at once, in the row's unit. Empty means no limit.",
            aliases=("site storage", "storage limit", "storage capacity", "max storage"),
            unit=ROW_UNIT,
            positive=True,
        ),
        Column(
            "holding_cost",
            Kind.NUMBER,
            "Holding cost (per unit and day)",
            "The cost of keeping one unit on site for a day.",
            aliases=("holding", "inventory holding cost", "storage cost"),
            unit=f"{PER_ROW_UNIT}/days",
            minimum=0,
        ),
        Column(
            "tonnes_per_unit",
            Kind.NUMBER,
            "Weight (t per unit)",
            "What one unit weighs, for handling, truck loads and carbon.",
            aliases=("t per unit", "unit weight"),
            unit=f"t{PER_ROW_UNIT}",
            positive=True,
        ),
        Column(
            "direct_only",
            Kind.FLAG,
            "Direct only",
            "Yes if it can never pass through a center, like ready-mixed concrete.",
            default=False,
            aliases=("direct",),
        ),
    ),
    shape=Shape.POINT,
    ordered=(("start", "finish"),),
    warn_of_repeats=True,
)
