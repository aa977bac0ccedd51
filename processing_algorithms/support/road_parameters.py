"""The roads and the truck, for every algorithm that needs distances."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.parameters.distances import given_distances, needed_distances
from sitesupply.logistics.parameters.options import ROAD_FIELDS, read_road_options
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.roads.options import (
    DEFAULT_SPEED_KMH,
    MAX_SNAP_M,
    WIDEST_GAP_M,
)
from sitesupply.logistics.tables.catalog.roads import AVOIDED_AREAS, DISTANCES
from sitesupply.logistics.tables.schema import Shape
from sitesupply.processing_algorithms.support.parameters import (
    Choice,
    FieldInput,
    LayerInput,
    Number,
    TableInput,
    Text,
)

if TYPE_CHECKING:
    from sitesupply.logistics.roads.distances import Distances
    from sitesupply.logistics.roads.network import RoadNetwork
    from sitesupply.processing_algorithms.support.inputs import Inputs

_ROADS = LayerInput(
    "ROADS",
    "Roads",
    "Any line layer in any CRS: an OpenStreetMap extract (.osm.pbf), a QuickOSM or Geofabrik "
    "layer, or a city's centerlines. Lines join where they share a vertex.",
    (Shape.LINE,),
)

# For each tag: the label of the parameter that picks its field, and what the field holds.
_FIELDS = {
    "highway": ("Roads: class", "The kind of road, such as primary or path."),
    "oneway": ("Roads: one-way", "Such as yes, -1, F, T, B, FT or TF."),
    "maxspeed": ("Roads: speed", "Such as 50 or 30 mph."),
    "maxweight": ("Roads: weight limit", "Such as 7.5 or 12000 lbs."),
    "maxheight": ("Roads: height limit", "Such as 3.8 or 13'6\"."),
    "access": ("Roads: access", "Such as yes, no, private or destination."),
    "layer": ("Roads: level", "0 on the ground, 1 above it, -1 below it."),
}

_ROUTING = (
    Choice(
        "COST",
        "Best route",
        "Whether trucks take the shortest or the fastest route. Costs follow its length.",
        ("Shortest distance", "Fastest time"),
    ),
    Number(
        "VEHICLE_WEIGHT",
        "Truck weight (t)",
        "The loaded truck keeps off roads with a lower limit. Empty or 0 ignores weight limits. "
        "Bans on heavy goods vehicles apply unless it is 3.5 t or less.",
    ),
    Number(
        "VEHICLE_HEIGHT",
        "Truck height (m)",
        "The truck keeps off roads with less headroom. Empty or 0 ignores height limits.",
    ),
    Number(
        "MAX_SNAP",
        "Farthest distance from a road (m)",
        "A place joins the nearest usable road within this distance, by a straight link that "
        "counts as part of the trip.",
        MAX_SNAP_M,
    ),
    LayerInput(
        "AVOID",
        "Areas closed to trucks",
        "The roads inside these polygons are closed.",
        (Shape.POLYGON,),
        optional=True,
    ),
    Number(
        "GAP_TOLERANCE",
        "Close gaps in the roads up to (m)",
        "Joins a line's loose end to any road on its level within this distance.",
        0,
        maximum=WIDEST_GAP_M,
        advanced=True,
    ),
    Number(
        "DEFAULT_SPEED",
        "Default speed (km/h)",
        "For roads that have neither a speed nor an OpenStreetMap class.",
        DEFAULT_SPEED_KMH,
        minimum=1,
        advanced=True,
    ),
    Number(
        "TOP_SPEED",
        "Truck's top speed (km/h)",
        "The truck is never faster, whatever a road allows. Empty or 0 means no limit.",
        advanced=True,
    ),
    *(FieldInput(name, *_FIELDS[tag], "ROADS", advanced=True) for tag, name in ROAD_FIELDS.items()),
    Text(
        "FORWARD_VALUES",
        "One-way values: as drawn",
        "What the one-way field holds for traffic in the direction of drawing only, separated by "
        "semicolons. Empty means the usual values.",
        advanced=True,
    ),
    Text(
        "BACKWARD_VALUES",
        "One-way values: against the drawing",
        "Likewise for the other direction. If either list is given, any other value is two-way.",
        advanced=True,
    ),
    Text(
        "CLOSED_CLASSES",
        "Further classes that are no roads",
        "Values of the class field to leave out, separated by semicolons, such as alley; paper.",
        advanced=True,
    ),
    Choice(
        "ROAD_UNITS",
        "Units of the road layer",
        "For speeds and limits whose value or field name states no unit.",
        ("km/h, tonnes, metres", "mph, short tons, feet"),
        advanced=True,
    ),
)

ROAD_PARAMETERS = (_ROADS, *_ROUTING)
OPTIONAL_ROAD_PARAMETERS = (replace(_ROADS, optional=True), *_ROUTING)
DISTANCE_PARAMETERS = (
    replace(_ROADS, optional=True),
    TableInput(
        "DISTANCES",
        "Or: a table of distances",
        "Your own distances in place of roads, matched by the names of the places.",
        DISTANCES,
        optional=True,
    ),
    *_ROUTING,
)


def read_network(inputs: Inputs, progress: Progress) -> RoadNetwork:
    from sitesupply.logistics.roads.building import build_network
    from sitesupply.processing_algorithms.support.road_reading import read_roads

    if not inputs.given("ROADS"):
        raise InputError("ROADS is empty. Choose a line layer of roads.")
    options = read_road_options(inputs)
    roads, crs = read_roads(inputs, options.fields, Part(progress, 0, 0.6))
    avoid = inputs.layer("AVOID", AVOIDED_AREAS)["geometry"] if inputs.given("AVOID") else ()
    return build_network(
        roads,
        options,
        Part(progress, 0.6, 1),
        avoid=list(avoid),
        ground=inputs.ground,
        crs=crs,
        file=inputs.file_name("ROADS"),
    )


def optional_distances(inputs: Inputs, progress: Progress) -> Distances | None:
    return given_distances(inputs, lambda: read_network(inputs, progress), progress)


def read_distances(inputs: Inputs, progress: Progress) -> Distances:
    return needed_distances(optional_distances(inputs, progress))
