"""Distances between places, and the roads that they are measured on."""

from collections.abc import Iterable

from sitesupply.logistics.tables.schema import Column, Kind, Shape, Table

DISTANCES = Table(
    "distances",
    "A row for each origin and destination. A missing pair takes the opposite direction's row.",
    (
        Column(
            "origin",
            Kind.TEXT,
            "Origin",
            "The name of the supplier or other place where the trip starts.",
            required=True,
            aliases=("from", "origin id", "source", "supplier", "von", "origen"),
        ),
        Column(
            "destination",
            Kind.TEXT,
            "Destination",
            "The name of the site or other place where it ends.",
            required=True,
            aliases=("to", "destination id", "target", "site", "nach", "destino"),
        ),
        Column(
            "distance_km",
            Kind.NUMBER,
            "Distance (km)",
            "One way. The column must be there; an empty cell means that there is no route.",
            aliases=("km", "dist", "road distance", "entfernung", "distancia"),
            unit="km",
            minimum=0,
        ),
        Column(
            "time_min",
            Kind.NUMBER,
            "Driving time (min)",
            "One way.",
            aliases=("time", "minutes", "duration", "travel time", "fahrzeit", "tiempo"),
            unit="min",
            minimum=0,
        ),
    ),
)

ROAD_DISTANCES = DISTANCES.but(
    name="road distances",
    help="A row for each origin and destination, with its route. It can serve as distances.",
    columns=(
        *DISTANCES.columns,
        Column(
            "origin_link_m",
            Kind.NUMBER,
            "Origin to road (m)",
            "The straight link, which is part of the distance.",
            unit="m",
        ),
        Column(
            "destination_link_m",
            Kind.NUMBER,
            "Road to destination (m)",
            "The straight link, which is part of the distance.",
            unit="m",
        ),
    ),
    shape=Shape.LINE,
)

PLACES = Table(
    "places",
    "Origins or destinations: any points, or plots, with a field that names them.",
    (
        Column(
            "name",
            Kind.TEXT,
            "Name",
            "What the result calls the place. Without one, it is its row's number.",
            aliases=("supplier", "site", "id"),
        ),
    ),
    shape=Shape.POINT,
    needs_geometry=True,
)

AVOIDED_AREAS = Table(
    "areas to avoid",
    "Any polygons. The roads inside them are closed.",
    (),
    shape=Shape.POLYGON,
    needs_geometry=True,
    may_be_empty=True,
)

BASE_ROADS = Table(
    "roads",
    "The roads from junction to junction, for drawing. They cannot be routed on.",
    (
        Column("road_class", Kind.TEXT, "Class", "As in the road layer."),
        Column("rank", Kind.INTEGER, "Rank", "1 is a main road and 3 a minor one.", default=3),
        Column("open", Kind.FLAG, "Open", "No if this truck may not use it.", default=True),
    ),
    shape=Shape.LINE,
)


def is_base_map(field_names: Iterable[str]) -> bool:
    return set(BASE_ROADS.names) <= set(field_names)
