"""Distances between a few hundred places and any number of positions, such as a grid's cells."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.search import Search
from sitesupply.logistics.roads.snapping import Snaps

_VALUES_AT_ONCE = 250_000


class Reach:
    """Keeps the cost of the way between each place and each junction, from one search per place."""

    def __init__(self, search: Search, places: Snaps, progress: Progress) -> None:
        self._search = search
        self.places = places
        self._cost = np.empty((len(places), search.graph.junctions))
        self._metres = np.empty_like(self._cost) if search.fastest else None
        for block, trees in search.trees(places, progress):
            self._cost[block] = trees.cost
            if self._metres is not None:
                self._metres[block] = trees.totals(search.metre)

    def distance_km(self, positions: Snaps) -> np.ndarray:
        """A row for each place and a column for each position, with NaN where there is no way."""
        km = np.empty((len(self.places), len(positions)))
        # A few rows at a time stay in the processor's cache.
        step = max(_VALUES_AT_ONCE // max(len(positions), 1), 8)
        for first in range(0, len(self.places), step):
            rows = slice(first, first + step)
            arrivals = self._search.arrive(self.places[rows], self._cost[rows], positions)
            metres = None if self._metres is None else self._metres[rows]
            np.divide(arrivals.total(self._search.metre, metres), 1000, out=km[rows])
        return km
