"""Distances, driving times and routes between two sets of places."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.tables.catalog.roads import PLACES, ROAD_DISTANCES
from sitesupply.logistics.tables.schema import Shape
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.parameters import (
    FieldInput,
    Flag,
    TableInput,
    TableOutput,
)
from sitesupply.processing_algorithms.support.road_parameters import ROAD_PARAMETERS, read_network
from sitesupply.ui.styles.roads import style_routes

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs

_NAMING = "The field that names each. Empty means the one called name, supplier, site or id."


class _PlacesInput(TableInput):
    def pickers(self) -> Iterator[FieldInput]:
        """None, as ORIGIN_ID and DESTINATION_ID pick the only column."""
        return iter(())


class RoadDistances(Algorithm):
    title = "Road distances and routes"
    topic = Topic.ROADS
    summary = (
        "Finds a truck's shortest or fastest route from every origin to every destination, with "
        "its length and driving time.\n\n"
        "It obeys one-way streets, access rules, and weight and height limits, but knows no turn "
        "restrictions. Each place joins the nearest road that the truck can both reach and leave. "
        "A pair without a route keeps its row, with an empty distance.\n\n"
        "The result can serve as the table of distances in the other algorithms."
    )
    keywords = "shortest path, fastest, routing, network, OD matrix, truck, OSM"
    packages = ("scipy",)
    declarations = (
        ROAD_PARAMETERS[0],
        _PlacesInput("ORIGINS", "Origins", "Where the trips start, such as suppliers.", PLACES),
        FieldInput("ORIGIN_ID", "Origins: name", _NAMING, "ORIGINS"),
        _PlacesInput("DESTINATIONS", "Destinations", "Where they end, such as sites.", PLACES),
        FieldInput("DESTINATION_ID", "Destinations: name", _NAMING, "DESTINATIONS"),
        Flag("DRAW_ROUTES", "Draw the routes", "Without them the result is a plain table.", True),
        *ROAD_PARAMETERS[1:],
        TableOutput(
            "OUTPUT",
            "Road distances",
            "A row for each origin and destination.",
            ROAD_DISTANCES,
            style_routes,
        ),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.roads.matrix import distance_matrix, named_places

        problems, places = Problems(), []
        with problems.catching():
            network = read_network(inputs, Part(progress, 0, 0.4))
        for kind in ("origin", "destination"):
            with problems.catching():
                field = inputs.text(f"{kind.upper()}_ID")
                table = inputs.layer(f"{kind.upper()}S", PLACES, {"name": field} if field else {})
                places.append(named_places(table, kind, progress))
        problems.raise_if_any()

        drawn = inputs.flag("DRAW_ROUTES")
        origins, destinations = places
        matrix = distance_matrix(network, origins, destinations, drawn, Part(progress, 0.4, 0.9))
        if drawn:
            outputs.table("OUTPUT", matrix)
        else:
            outputs.table("OUTPUT", matrix, ROAD_DISTANCES.but(shape=Shape.NONE))
