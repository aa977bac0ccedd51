"""What the planning models ask of a road network, or of a table that stands in for one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.tables.frames import plain_values


@dataclass(frozen=True)
class Places:
    """Named positions. Names may repeat, as a supplier may have several depots."""

    kind: str
    """What messages call one of them: "site", "supplier"."""
    names: tuple[str, ...]
    points: np.ndarray
    """A Shapely point in ground metres for each name, or None where it is unknown."""

    @classmethod
    def of(cls, frame: pd.DataFrame, column: str, kind: str | None = None) -> Places:
        """A place for each row of a frame, named by `column`, which is also the usual `kind`."""
        points = np.full(len(frame), None, dtype=object)
        if "geometry" in frame:
            points[:] = plain_values(frame["geometry"])
        return cls(kind or column, tuple(str(name) for name in frame[column]), points)

    @classmethod
    def distinct(cls, kind: str, names: pd.Series, points: np.ndarray) -> tuple[Places, np.ndarray]:
        """Each name and position once, to the millimetre, and which of them each row is at."""
        xy = np.column_stack([shapely.get_x(points), shapely.get_y(points)]).round(3)
        keys = zip(names, *np.nan_to_num(xy, nan=np.inf).T.tolist(), strict=True)
        numbers: dict[tuple[str, float, float], int] = {}
        of_row = np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=int)
        first = np.unique(of_row, return_index=True)[1]
        return cls(kind, tuple(names.iloc[first]), points[first]), of_row

    def __len__(self) -> int:
        return len(self.names)


class Trips(Protocol):
    """The best way from each origin (row) to each destination (column)."""

    @property
    def distance_km(self) -> np.ndarray:
        """NaN where there is no way."""

    @property
    def time_min(self) -> np.ndarray:
        """NaN where there is no way, or its time is unknown."""

    def routes(self, origins: np.ndarray, destinations: np.ndarray) -> np.ndarray:
        """A line for each pair of row and column, from the exact origin to the exact destination.

        It is straight if the distance came from a table, and None without a way or a position.
        """


class Distances(Protocol):
    def between(self, origins: Places, destinations: Places, progress: Progress = SILENT) -> Trips:
        """Warns of places that have no way, and raises InputError for those off the roads."""


def route_ends(routes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The origin and the destination of each route, or None where there is no line.

    By coordinates, as merging or saving a layer may turn its lines into multi-lines.
    """
    xy, route = shapely.get_coordinates(routes, return_index=True)
    drawn, first, counts = np.unique(route, return_index=True, return_counts=True)
    starts, ends = np.full((2, len(routes)), None, dtype=object)
    if len(drawn):
        starts[drawn] = shapely.points(xy[first])
        ends[drawn] = shapely.points(xy[first + counts - 1])
    return starts, ends
