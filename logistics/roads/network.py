"""A road network, as one truck may use it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import SILENT, Part, Progress
from sitesupply.logistics.roads.classes import road_class
from sitesupply.logistics.roads.connectivity import Connectivity
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.graph import Graph
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.placing import place
from sitesupply.logistics.roads.reach import Reach
from sitesupply.logistics.roads.search import Search
from sitesupply.logistics.roads.snapping import Snapper, Snaps
from sitesupply.logistics.roads.trips import RoadTrips, find_trips, warn_of_missing_ways


@dataclass
class _WarningOnce(Part):
    """One run puts the same sites on the roads several times."""

    warned: set[str] = field(default_factory=set)

    def warning(self, text: str) -> None:
        if text not in self.warned:
            self.warned.add(text)
            super().warning(text)


class RoadNetwork:
    """Made by `build_network`. Every distance counts the straight links to and from the road."""

    def __init__(self, graph: Graph, found: Connectivity, options: RoadOptions) -> None:
        self.graph = graph
        self.options = options
        self._found = found
        self._snapper = Snapper(graph, found)
        self._searches: dict[bool, Search] = {}
        self._warned: set[str] = set()

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north of the open roads, without stray fragments."""
        kept = self._found.substantial[self.graph.edge_of_vertex()]
        xy = self.graph.xy[kept] if kept.any() else self.graph.xy
        (west, south), (east, north) = xy.min(axis=0).tolist(), xy.max(axis=0).tolist()
        return west, south, east, north

    def between(
        self, origins: Places, destinations: Places, progress: Progress = SILENT
    ) -> RoadTrips:
        """Warns of places that have no way, and raises InputError for those off the roads."""
        starts, ends = self._place(progress, origins, destinations)
        search = self._search(reverse=len(destinations) < len(origins))
        trips = find_trips(search, starts, ends, progress)
        warn_of_missing_ways(trips, origins, destinations, self._found.main, progress)
        return trips

    def snap(self, x: np.ndarray, y: np.ndarray, progress: Progress = SILENT) -> Snaps:
        """Join unnamed positions to the roads. One that is too far is marked, and is no error."""
        xy = np.column_stack([x, y]).astype(float)
        return self._snapper.snap(xy, self.options.max_snap_m, progress)

    def reach_from(self, origins: Places, progress: Progress = SILENT) -> Reach:
        """The ways from these places to anywhere."""
        return Reach(self._search(reverse=False), self._place(progress, origins)[0], progress)

    def reach_to(self, destinations: Places, progress: Progress = SILENT) -> Reach:
        """The ways from anywhere to these places."""
        return Reach(self._search(reverse=True), self._place(progress, destinations)[0], progress)

    def roads(self) -> pd.DataFrame:
        """The roads from junction to junction, as the table BASE_ROADS, for drawing."""
        graph = self.graph
        ranks = [known.rank if (known := road_class(name)) else 3 for name in graph.road_class]
        return pd.DataFrame(
            {
                "road_class": pd.Series(graph.road_class, dtype=object),
                "rank": ranks,
                "open": graph.is_open,
                "geometry": shapely.linestrings(graph.xy, indices=graph.edge_of_vertex()),
            }
        )

    def _place(self, progress: Progress, *groups: Places) -> list[Snaps]:
        problems, limit_m = Problems(), self.options.max_snap_m
        once = _WarningOnce(progress, warned=self._warned)
        placed = [place(self._snapper, places, limit_m, problems, once) for places in groups]
        problems.raise_if_any()
        return placed

    def _search(self, reverse: bool) -> Search:
        if reverse not in self._searches:
            self._searches[reverse] = Search(self.graph, self.options.fastest, reverse)
        return self._searches[reverse]
