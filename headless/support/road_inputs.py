"""The roads, or a table of distances in their place."""

from __future__ import annotations

from sitesupply.headless.support.inputs import Inputs
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.distances import given_distances, needed_distances
from sitesupply.logistics.parameters.options import read_road_options
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.building import build_network
from sitesupply.logistics.roads.distances import Distances
from sitesupply.logistics.roads.network import RoadNetwork
from sitesupply.logistics.tables.catalog.roads import AVOIDED_AREAS, DISTANCES

ROAD_PARAMETERS = (catalog.ROADS, *catalog.ROUTING_PARAMETERS, *catalog.TABLE_PARAMETERS)
DISTANCE_PARAMETERS = (*ROAD_PARAMETERS, catalog.file("DISTANCES", table=DISTANCES))


def read_network(inputs: Inputs, progress: Progress) -> RoadNetwork:
    options, roads = read_road_options(inputs), inputs.roads
    avoid = inputs.layer("AVOID", AVOIDED_AREAS)["geometry"] if inputs.given("AVOID") else ()
    return build_network(
        roads.frame,
        options,
        progress,
        avoid=list(avoid),
        ground=inputs.ground,
        crs=roads.crs,
        file=roads.file,
    )


def optional_distances(inputs: Inputs, progress: Progress) -> Distances | None:
    return given_distances(inputs, lambda: read_network(inputs, progress), progress)


def read_distances(inputs: Inputs, progress: Progress) -> Distances:
    return needed_distances(optional_distances(inputs, progress))
