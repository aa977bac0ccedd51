"""The parameters of project.ini, the command and the Python API.

Their names, defaults and ranges are those of the plugin's algorithms, and a test holds them to it.
"""

from __future__ import annotations

import math

from sitesupply.logistics.consolidation.options import USUAL_CENTER
from sitesupply.logistics.parameters.options import ROAD_FIELDS
from sitesupply.logistics.parameters.parameter import Parameter, Takes, with_pickers
from sitesupply.logistics.roads.options import DEFAULT_SPEED_KMH, MAX_SNAP_M, WIDEST_GAP_M
from sitesupply.logistics.solver.options import DEFAULT_TIME_LIMIT_S
from sitesupply.logistics.tables.catalog import bim, demand, project, quotes, schedule, traffic
from sitesupply.logistics.tables.schema import Table


def file(name: str, help_text: str = "", table: Table | None = None) -> Parameter:
    return Parameter(name, Takes.FILE, help_text, table=table)


def number(
    name: str,
    help_text: str = "",
    default: float | None = None,
    minimum: float = 0,
    maximum: float = math.inf,
) -> Parameter:
    return Parameter(name, Takes.NUMBER, help_text, default, minimum=minimum, maximum=maximum)


def choice(name: str, help_text: str, *words: str, default: int = 0) -> Parameter:
    return Parameter(name, Takes.CHOICE, help_text, default, words)


def text(name: str, help_text: str, default: str | None = None) -> Parameter:
    return Parameter(name, Takes.TEXT, help_text, default)


IFC = file("IFC", "one site's model, .ifc or .ifczip")
SITES = file("SITES", "or: a table of several sites and their models", project.SITES)
DEMAND = file("DEMAND", "or: a table of what is needed, where and when", demand.DEMAND)
SUPPLIERS = file("SUPPLIERS", "the quotes: a table, or a folder of workbooks", quotes.SUPPLIERS)
ROADS = file("ROADS", "any line layer, or an OpenStreetMap extract (.osm.pbf)")

MODEL_PARAMETERS = (
    Parameter("MORE_MODELS", Takes.FILES, "other disciplines' models of the same site"),
    text("SITE_NAME", "the site's name, in place of the model's"),
    Parameter("LOCATION", Takes.POINT, "where the building stands, in place of the model's place"),
    file("SCHEDULE", "MS Project XML, Primavera or a table, in place of the model's tasks"),
    file("LINKS", "which activity builds what", schedule.LINKS),
    file("RULES", "what to buy for the model's materials, with waste and storage", bim.RULES),
    file("EXTRA_DEMAND", "what no model holds, such as scaffolding", bim.EXTRA_DEMAND),
    Parameter("START", Takes.DATE, "the first day for all that no activity dates"),
    Parameter("FINISH", Takes.DATE, "the last day for all that no activity dates"),
)
DRAW_FOOTPRINTS = Parameter("DRAW_FOOTPRINTS", Takes.FLAG, "outline each element (slower)", False)

ROUTING_PARAMETERS = (
    choice("COST", "whether trucks take the shortest or the fastest route", "distance", "time"),
    number("VEHICLE_WEIGHT", "the loaded truck in tonnes; without it, no weight limit applies"),
    number("VEHICLE_HEIGHT", "the truck in metres; without it, no height limit applies"),
    number("MAX_SNAP", "the farthest that a place may lie from a road, in metres", MAX_SNAP_M),
    file("AVOID", "polygons in which the roads are closed"),
    number("GAP_TOLERANCE", "join loose ends within so many metres", 0, maximum=WIDEST_GAP_M),
    number("DEFAULT_SPEED", "km/h on roads with no speed or class", DEFAULT_SPEED_KMH, minimum=1),
    number("TOP_SPEED", "the truck's top speed in km/h"),
    *(text(name, f"the field that stands for '{tag}'") for tag, name in ROAD_FIELDS.items()),
    text("FORWARD_VALUES", "the one-way values that mean as drawn, separated by ;"),
    text("BACKWARD_VALUES", "the one-way values that mean against the drawing"),
    text("CLOSED_CLASSES", "further classes that are no roads, separated by ;"),
    choice("ROAD_UNITS", "km/h, tonnes and metres, or mph, short tons and feet", "metric", "us"),
)

CALENDAR_PARAMETERS = (
    text("WORKING_DAYS", "the days on which the site works", "Mon-Fri"),
    text("HOLIDAYS", "days without work, such as 2027-05-01; 2027-12-24..2028-01-02"),
)
TIME_LIMIT = number("TIME_LIMIT", "seconds for the solver; 0 is no limit", DEFAULT_TIME_LIMIT_S)
MAX_GAP = number("MAX_GAP", "stop within this percentage of the best plan", 0, maximum=100)
SOURCING_PARAMETERS = (
    choice("ORDER_COST_BASIS", "what order_cost is paid for", "order", "delivery", "unit"),
    number("HOLDING_COST", "of one unit on site for a day, for rows that state none", 0),
    *CALENDAR_PARAMETERS,
    TIME_LIMIT,
    MAX_GAP,
)

CENTER_PARAMETERS = (
    number("CELL_SIZE", "of the cost surface, in metres", USUAL_CENTER.cell_size_m, minimum=1),
    choice("METHOD", "orders use the center where that is cheaper, or all do", "cheaper", "all"),
    number("SETUP_COST", "of a center over the whole plan, without land", USUAL_CENTER.setup_cost),
    number("HANDLING_COST", "of one tonne at the center", USUAL_CENTER.handling_cost_per_t),
    number("CENTER_CAPACITY", "the stock that a center holds for one order, in its unit"),
    file("LAND_COST", "a raster of what a square metre costs over the whole plan"),
    number("FLAT_LAND_COST", "the same as one figure, wherever the raster has none"),
    number("CENTER_AREA_M2", "the land that is paid for", USUAL_CENTER.center_area_m2),
    file("AREA", "polygons within which a center must stand"),
    file("EXCLUDE", "polygons within which no center stands"),
)
NEAR_BEST_PERCENT = number(
    "NEAR_BEST_PERCENT", "how much dearer the near-best zone may be", USUAL_CENTER.near_best_percent
)

PERIOD = choice("PERIOD", "the step in which trips are counted", "day", "week", "month", default=1)
TRAFFIC_PARAMETERS = (PERIOD, file("VEHICLES", "your own carbon factors", traffic.VEHICLES))

TABLE_PARAMETERS = (
    choice("DECIMAL_MARK", "settles a number such as 1,200", "detect", "point", "comma"),
    choice("DATE_ORDER", "settles a date such as 03/04/2026", "detect", "day-first", "month-first"),
    text("ENCODING", "the code page of text files that are not Unicode, such as cp1250"),
)

PROJECT_TOPICS = {
    "main inputs": (IFC, SITES, DEMAND, SUPPLIERS, ROADS),
    "models": (*MODEL_PARAMETERS, DRAW_FOOTPRINTS),
    "suppliers and deliveries": SOURCING_PARAMETERS,
    "roads and trucks": (*ROUTING_PARAMETERS, *TRAFFIC_PARAMETERS),
    "consolidation center": (*CENTER_PARAMETERS, NEAR_BEST_PERCENT),
    "report": (
        text("TITLE", "of the report; without it, the sites' names"),
        text("CURRENCY", "such as EUR; it labels the report, and converts nothing"),
    ),
    "reading tables": TABLE_PARAMETERS,
}
PROJECT_PARAMETERS = with_pickers(*(each for topic in PROJECT_TOPICS.values() for each in topic))
OUTPUT = file("OUTPUT", "the folder for the plan; an earlier plan in it is replaced")
LOAD_LAYERS = Parameter("LOAD_LAYERS", Takes.FLAG, "only QGIS has a map to add them to", True)
