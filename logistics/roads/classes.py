"""Which lines are roads for a truck, and how fast each class is without a sign."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.tags import Tags
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class RoadClass:
    speed_kmh: float
    rank: int
    """For drawing: 1 is a main road and 3 a minor one."""


ROAD_CLASSES = {
    "motorway": RoadClass(80, 1),
    "motorway_link": RoadClass(50, 2),
    "trunk": RoadClass(70, 1),
    "trunk_link": RoadClass(40, 2),
    "primary": RoadClass(55, 1),
    "primary_link": RoadClass(35, 2),
    "secondary": RoadClass(50, 2),
    "secondary_link": RoadClass(30, 2),
    "tertiary": RoadClass(40, 2),
    "tertiary_link": RoadClass(25, 3),
    "unclassified": RoadClass(35, 3),
    "residential": RoadClass(25, 3),
    "road": RoadClass(25, 3),
    "unknown": RoadClass(25, 3),
    "service": RoadClass(15, 3),
    "living_street": RoadClass(10, 3),
}
BY_PERMISSION = {
    "track": RoadClass(15, 3),
    "pedestrian": RoadClass(6, 3),
    "busway": RoadClass(25, 3),
}
"""Roads only where a tag lets trucks in."""

_NO_ROADS = frozenset(
    (
        *("footway", "footpath", "path", "trail", "sidewalk", "walkway", "steps", "stairs"),
        *("cycleway", "bridleway", "corridor", "elevator", "platform", "raceway", "escape"),
        *("bus_guideway", "bus_stop", "via_ferrata", "rest_area", "services", "no"),
        *("construction", "proposed", "planned", "abandoned", "disused", "razed"),
        *("rail", "railway", "railroad", "tram", "ferry", "river", "stream", "canal"),
        *(f"track_grade{grade}" for grade in range(1, 6)),
        *BY_PERMISSION,
    )
)
_OSM_FIELDS = ("osm_id", "other_tags", "waterway", "railway")


def road_class(name: str) -> RoadClass | None:
    return ROAD_CLASSES.get(name) or BY_PERMISSION.get(name)


def drivable(
    tags: Tags, permitted: np.ndarray, options: RoadOptions, progress: Progress
) -> np.ndarray:
    """Which lines are roads. `permitted` marks those that a tag opens to trucks in so many words.

    OpenStreetMap's lines include rivers and fences, so there only known classes count. A city's
    own layer holds roads, so there every class counts that is not known to be something else.
    """
    kind = tags["highway"]
    listed = kind.among(ROAD_CLASSES)
    from_osm = tags.has_field(*_OSM_FIELDS) and not tags.is_picked("highway")
    if from_osm and (listed | kind.among(_NO_ROADS)).any():
        roads = listed
    else:
        roads = ~(kind.among(_NO_ROADS) | tags["waterway"].filled | tags["railway"].filled)
    roads = roads | (kind.among(BY_PERMISSION) & permitted)
    roads &= ~kind.among(name.strip().lower() for name in options.closed_classes)
    roads &= ~tags["area"].among(["yes"])

    if not roads.all():
        counts = np.bincount(kind.codes[~roads])
        left_out = (
            f"{kind.values[code] or 'no class'} ({counts[code]:,})"
            for code in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        )
        progress.message(f"{tags.file}: left out as no roads for a truck: {listing(left_out)}.")
    if kind.filled.any() and (unknown := roads & ~listed & ~kind.among(BY_PERMISSION)).any():
        progress.message(
            f"{tags.describe(kind, unknown)} taken as roads. List any class that is none "
            "under CLOSED_CLASSES."
        )
    return roads
