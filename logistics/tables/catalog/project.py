"""A whole project: its sites, and what plan.gpkg says of the plan itself."""

from sitesupply.logistics.tables.catalog.demand import FINISH, SITE, START
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

PLAN_FORMAT_VERSION = 1


def _file(name: str, label: str, what: str, *aliases: str) -> Column:
    where = "A relative path starts from the folder of this table's file."
    return Column(name, Kind.TEXT, label, f"{what} {where}", aliases=aliases)


SITES = Table(
    "sites",
    "A row for each site and model. Several rows of one site are federated. A position here "
    "overrides the model's.",
    (
        SITE.but(aliases=(*SITE.aliases, "name")),
        _file("ifc", "IFC model", "The site's model.", "model", "ifc file", "ifc path", "path").but(
            required=True
        ),
        _file("schedule", "Schedule", "Its schedule, if the model holds no tasks."),
        _file("links", "Links", "The table that ties that schedule to the model."),
        START.but(required=False, help="For elements that are on no task. Empty means START."),
        FINISH.but(required=False, help="For elements that are on no task. Empty means FINISH."),
    ),
    shape=Shape.POINT,
    ordered=(("start", "finish"),),
)

SUMMARY = Table(
    "summary",
    "The plan's headline figures, in one row.",
    (
        Column("title", Kind.TEXT, "Title", "As on the report."),
        Column("total_cost", Kind.NUMBER, "Total cost", "With every order going direct."),
        Column("complete", Kind.FLAG, "Complete", "No if any demand is missing from the total."),
        Column("orders", Kind.INTEGER, "Orders", "How many are placed."),
        Column("unsupplied", Kind.INTEGER, "Rows not supplied", "They are missing from the total."),
        Column("suppliers", Kind.INTEGER, "Suppliers", "How many get an order."),
        Column("trips", Kind.INTEGER, "Trips (in and out)", "One for each delivery."),
        Column("carbon_kg", Kind.NUMBER, "Transport carbon (kg CO2e)", "With empty returns."),
        Column("peak_day", Kind.DATE, "Peak day", "Of all sites together."),
        Column("peak_day_trips", Kind.INTEGER, "Trips on the peak day", "In and out."),
        Column("center_saving", Kind.NUMBER, "Saving with a center", "0 if none pays."),
        Column("center_verdict", Kind.TEXT, "Consolidation center", "Whether one pays, in words."),
        Column("currency", Kind.TEXT, "Currency", "As it was typed in."),
        Column("road_credit", Kind.TEXT, "Credit for the roads", "To print with any map."),
        START.but(help="The first day with an order or a need."),
        FINISH.but(help="The last day with a need."),
    ),
    format_version=PLAN_FORMAT_VERSION,
)

WARNINGS = Table(
    "warnings",
    "What to check before trusting the plan, at the site or supplier that it names.",
    (
        Column("warning", Kind.TEXT, "Warning", "As in the log and the report."),
        Column("place", Kind.TEXT, "Place", "Empty if it names none."),
    ),
    shape=Shape.POINT,
)
