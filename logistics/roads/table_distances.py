"""Distances from the planner's own table, in place of roads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class TableTrips:
    distance_km: np.ndarray
    time_min: np.ndarray
    origins: Places
    destinations: Places

    def routes(self, origins: np.ndarray, destinations: np.ndarray) -> np.ndarray:
        rows, columns = np.asarray(origins, dtype=np.intp), np.asarray(destinations, dtype=np.intp)
        starts = np.asarray(self.origins.points, dtype=object)[rows]
        ends = np.asarray(self.destinations.points, dtype=object)[columns]
        lines = shapely.shortest_line(starts, ends)
        lines[np.isnan(self.distance_km[rows, columns])] = None
        return lines


class TableDistances:
    """Takes a validated frame of DISTANCES. An empty distance means that there is no way."""

    def __init__(self, table: pd.DataFrame) -> None:
        self._file = table["source_file"].iloc[0] if "source_file" in table else "distances"
        self._trips: dict[tuple[str, str], tuple[float, float]] = {}
        problems = Problems()
        if table["distance_km"].isna().all():
            problems.add(self._file, "the column 'distance_km' is missing or empty. Fill it in.")
        for row in table.itertuples():
            trip = (row.distance_km, getattr(row, "time_min", np.nan))
            earlier = self._trips.setdefault(
                (name_key(row.origin), name_key(row.destination)), trip
            )
            if not (earlier is trip or np.allclose(earlier[0], trip[0], equal_nan=True)):
                problems.at(
                    row,
                    "distance_km",
                    f"an earlier row gives another distance from '{row.origin}' to "
                    f"'{row.destination}'. Keep one of them.",
                )
        problems.raise_if_any()

    def between(
        self, origins: Places, destinations: Places, progress: Progress = SILENT
    ) -> TableTrips:
        """A pair that the table lacks takes the distance of the opposite direction."""
        trips = np.full((len(origins), len(destinations), 2), np.nan)
        ends = [name_key(name) for name in destinations.names]
        # Suppliers and sites may both be numbered 1, 2, 3, and are then not the same places.
        starts = {name_key(name) for name in origins.names}
        namesakes = set() if origins.kind == destinations.kind else starts.intersection(ends)
        turned, missing = [], []
        for row, origin in enumerate(origins.names):
            checkpoint(progress, row / len(origins))
            start = name_key(origin)
            for column, end in enumerate(ends):
                if (start, end) in self._trips:
                    trips[row, column] = self._trips[start, end]
                elif start == end and start not in namesakes:
                    trips[row, column] = 0
                elif (end, start) in self._trips and namesakes.isdisjoint((start, end)):
                    trips[row, column] = self._trips[end, start]
                    turned.append(f"'{origin}' to '{destinations.names[column]}'")
                if np.isnan(trips[row, column, 0]):
                    missing.append(f"'{origin}' to '{destinations.names[column]}'")
        if turned:
            progress.message(
                f"{self._file}: the opposite direction's distance is used from {listing(turned)}."
            )
        if missing:
            progress.warning(
                f"{self._file} has no distance from {origins.kind} {listing(missing, 20)}, so no "
                "way is assumed. Add the rows, or check the spelling of the names."
            )
        return TableTrips(trips[..., 0], trips[..., 1], origins, destinations)
