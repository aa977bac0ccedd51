"""The distinct sites or depots of a table, so that each is routed once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.tables.spellings import name_codes


@dataclass(frozen=True)
class Locations:
    places: Places
    of_row: np.ndarray
    """Which of the places each row of the table is at, or -1 for a row that was left out."""


def locate(table: pd.DataFrame, kind: str, rows: np.ndarray | None = None) -> Locations:
    """The places of `rows`, or of all. `kind` is the column that names them."""
    rows = np.arange(len(table)) if rows is None else np.sort(rows)
    names = name_codes(table[kind])
    points = _with_shared_positions(names, table["geometry"].to_numpy(object))[rows]
    where = np.column_stack([names[rows], shapely.get_x(points), shapely.get_y(points)])
    _, first, place = np.unique(
        np.nan_to_num(where, nan=np.inf), axis=0, return_index=True, return_inverse=True
    )
    of_row = np.full(len(table), -1)
    of_row[rows] = place.ravel()
    return Locations(Places(kind, tuple(table[kind].iloc[rows[first]]), points[first]), of_row)


def _with_shared_positions(names: np.ndarray, points: np.ndarray) -> np.ndarray:
    """People give a position once. It holds for the name's other rows, unless there are two."""
    known = np.flatnonzero(~shapely.is_missing(points))
    stated = pd.DataFrame(
        {
            "name": names[known],
            "x": shapely.get_x(points[known]),
            "y": shapely.get_y(points[known]),
        },
        index=known,
    )
    single = stated.drop_duplicates().drop_duplicates("name", keep=False)
    by_name = np.full(len(names), None, dtype=object)
    by_name[single["name"].to_numpy()] = points[single.index.to_numpy()]
    return np.where(shapely.is_missing(points), by_name[names], points)
