"""The trucks that a plan puts on the roads.

A trip is one delivery, there and back. A movement is one way of it, so a trip makes two.
"""

from sitesupply.logistics.tables.catalog.demand import SITE
from sitesupply.logistics.tables.catalog.quotes import SUPPLIERS
from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

_VEHICLE_CLASS = SUPPLIERS["vehicle_class"]
_LOAD = Column("load_t", Kind.NUMBER, "Load (t)", "Empty if any weight is unknown.", unit="t")
_TRAFFIC = (
    Column("trips", Kind.INTEGER, "Trips (in and out)", "One for each delivery."),
    Column("movements", Kind.INTEGER, "Movements (one way)", "Arrivals plus departures."),
    _LOAD,
    Column("loaded_km", Kind.NUMBER, "Driven loaded (km)", "To the site.", unit="km"),
    Column("empty_km", Kind.NUMBER, "Driven empty (km)", "Back to the supplier.", unit="km"),
    Column("carbon_kg", Kind.NUMBER, "Carbon (kg CO2e)", "Of both ways.", unit="kg"),
    Column("peak_day", Kind.DATE, "Peak day", "The first of the days with the most trips."),
    Column("peak_day_trips", Kind.INTEGER, "Trips on the peak day", "In and out."),
    Column("peak_day_movements", Kind.INTEGER, "Movements on the peak day", "One way."),
)

VEHICLES = Table(
    "vehicles",
    "What each class of vehicle emits. Its rows add to the built-in ones, or replace them.",
    (
        _VEHICLE_CLASS.but(
            required=True,
            help="As in the quotes. The class 'truck' stands for every class that is not listed.",
            aliases=(*_VEHICLE_CLASS.aliases, "class"),
        ),
        Column(
            "empty_kg_per_km",
            Kind.NUMBER,
            "Empty (kg CO2e per km)",
            "What it emits without a load.",
            required=True,
            aliases=("empty", "unladen", "carbon empty"),
            unit="kg/km",
            minimum=0,
        ),
        Column(
            "full_kg_per_km",
            Kind.NUMBER,
            "Full (kg CO2e per km)",
            "What it emits with a full load.",
            required=True,
            aliases=("full", "laden", "loaded", "carbon full"),
            unit="kg/km",
            minimum=0,
        ),
        Column(
            "payload_t",
            Kind.NUMBER,
            "Full load (t)",
            "The weight that counts as full. If it or a load's weight is unknown, the load is "
            "measured against the quote's truck capacity.",
            aliases=("payload",),
            unit="t",
            positive=True,
        ),
        Column("source", Kind.TEXT, "Source", "Where the factors come from, for the report."),
    ),
    unique=("vehicle_class",),
    format_version=1,
)

ROAD_LOADS = Table(
    "road_loads",
    "A row for each stretch of road that the trucks use, with both directions together.",
    (
        Column("trips", Kind.INTEGER, "Trips (loaded trucks)", "Deliveries that come this way."),
        Column("empty_returns", Kind.INTEGER, "Empty returns", "Trucks that go back this way."),
        Column("movements", Kind.INTEGER, "Movements (one way)", "Loaded and empty trucks."),
        _LOAD,
        Column("length_km", Kind.NUMBER, "Length (km)", "Of the stretch.", unit="km"),
    ),
    shape=Shape.LINE,
)

BY_PERIOD = Table(
    "trips_by_period",
    "A row for each period, site and vehicle class with any trips.",
    (
        Column("period", Kind.INTEGER, "Period", "From 1."),
        Column("start", Kind.DATE, "Start", "The period's first day."),
        Column("finish", Kind.DATE, "Finish", "The period's last day."),
        SITE,
        _VEHICLE_CLASS.but(help="As in the quotes, or 'truck' where they name none."),
        *_TRAFFIC,
    ),
)

BY_SITE = Table(
    "trips_by_site",
    "Each site's traffic over the whole plan, all vehicle classes together.",
    (SITE, *_TRAFFIC),
    shape=Shape.POINT,
)
