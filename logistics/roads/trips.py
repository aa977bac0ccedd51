"""The best ways on the roads between two sets of places."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from sitesupply.logistics.progress import SILENT, Part, Progress
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.routes import trace_routes
from sitesupply.logistics.roads.search import Search
from sitesupply.logistics.roads.snapping import Snaps
from sitesupply.logistics.wording import listing

_REASONS = {
    True: "a gap, a closed road or a one-way street cuts the roads there off",
    False: "only roads that are closed to this truck lie within MAX_SNAP",
}


@dataclass(frozen=True)
class RoadTrips:
    distance_km: np.ndarray
    time_min: np.ndarray
    origins: Snaps
    destinations: Snaps
    search: Search
    progress: Progress = SILENT
    """Of the search. It lets Cancel stop `routes` too, if that is given none of its own."""

    def routes(
        self, origins: np.ndarray, destinations: np.ndarray, progress: Progress | None = None
    ) -> np.ndarray:
        asked = np.column_stack([origins, destinations]).astype(np.intp)
        pairs, pair_of_row = np.unique(asked, axis=0, return_inverse=True)
        lines = np.full(len(pairs), None, dtype=object)
        distance_km = self.distance_km[pairs[:, 0], pairs[:, 1]]
        staying, driven = distance_km == 0, distance_km > 0
        ends = self.origins.xy[pairs[staying, 0]], self.destinations.xy[pairs[staying, 1]]
        lines[staying] = shapely.linestrings(np.stack(ends, axis=1))
        roots, targets = self.origins, self.destinations
        if self.search.reverse:
            roots, targets, pairs = targets, roots, pairs[:, ::-1]
        lines[driven] = trace_routes(
            self.search, roots, targets, pairs[driven], progress or Part(self.progress, 1, 1)
        )
        return lines[pair_of_row.ravel()]


def find_trips(
    search: Search, origins: Snaps, destinations: Snaps, progress: Progress
) -> RoadTrips:
    roots, targets = (destinations, origins) if search.reverse else (origins, destinations)
    metres, seconds = np.empty((2, len(roots), len(targets)))
    for block, trees in search.trees(roots, progress):
        arrivals = search.arrive(trees.roots, trees.cost, targets)
        for totals, per_m in ((metres, search.metre), (seconds, search.graph.seconds_per_m)):
            minimised = per_m is search.cost_per_m
            totals[block] = arrivals.total(per_m, None if minimised else trees.totals(per_m))
        # Nobody drives out to the road and back to stay where they are.
        staying = (np.abs(trees.roots.xy[:, None] - targets.xy) < 0.001).all(axis=2)
        metres[block][staying] = seconds[block][staying] = 0
    if search.reverse:
        metres, seconds = metres.T, seconds.T
    return RoadTrips(metres / 1000, seconds / 60, origins, destinations, search, progress)


def warn_of_missing_ways(
    trips: RoadTrips, origins: Places, destinations: Places, main: np.ndarray, progress: Progress
) -> None:
    """Blame the places that lie off the `main` edges, and list any other pairs without a way."""
    unexplained = np.isnan(trips.distance_km)
    for word, places, snaps, km, left in (
        ("from", origins, trips.origins, trips.distance_km, unexplained),
        ("to", destinations, trips.destinations, trips.distance_km.T, unexplained.T),
    ):
        stranded = np.isnan(km).any(axis=1) & ~(km > 0).any(axis=1) & ~main[snaps.edge]
        left[stranded] = False
        for is_open, reason in _REASONS.items():
            blamed = stranded & (trips.search.graph.is_open[snaps.edge] == is_open)
            if blamed.any():
                names = listing((f"'{places.names[i]}'" for i in np.flatnonzero(blamed)), 20)
                progress.warning(
                    f"No route leads {word} {places.kind} {names}: {reason}. "
                    "Those distances are empty."
                )
    if unexplained.any():
        rows, columns = np.nonzero(unexplained)
        pairs = (
            f"'{origins.names[row]}' to '{destinations.names[column]}'"
            for row, column in zip(rows[:8], columns[:8], strict=True)
        )
        progress.warning(
            f"No route leads from {listing(pairs)}{', and others' if len(rows) > 8 else ''}. "
            f"Empty distances: {len(rows):,}."
        )
