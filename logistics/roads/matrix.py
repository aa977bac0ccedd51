"""A row for every origin and destination."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.network import RoadNetwork
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


def distance_matrix(
    network: RoadNetwork,
    origins: Places,
    destinations: Places,
    draw_routes: bool = True,
    progress: Progress = SILENT,
) -> pd.DataFrame:
    """The table ROAD_DISTANCES. A pair without a way keeps its row, with empty values."""
    _check_size(len(origins) * len(destinations), draw_routes)
    for places in (origins, destinations):
        _warn_of_namesakes(places, progress)
    trips = network.between(origins, destinations, Part(progress, 0, 0.5 if draw_routes else 1))
    rows, columns = np.indices(trips.distance_km.shape).reshape(2, -1)
    matrix = pd.DataFrame(
        {
            "origin": pd.Series(np.array(origins.names, dtype=object)[rows], dtype=object),
            "destination": pd.Series(
                np.array(destinations.names, dtype=object)[columns], dtype=object
            ),
            "distance_km": trips.distance_km.ravel(),
            "time_min": trips.time_min.ravel(),
            "origin_link_m": trips.origins.link_m[rows],
            "destination_link_m": trips.destinations.link_m[columns],
        }
    )
    if draw_routes:
        matrix["geometry"] = trips.routes(rows, columns, Part(progress, 0.5, 1))
    checkpoint(progress, 1)
    best = "fastest" if network.options.fastest else "shortest"
    found = int(matrix["distance_km"].notna().sum())
    progress.message(f"The {best} route was found for {found:,} of {len(matrix):,} pairs.")
    return matrix


def named_places(table: pd.DataFrame, kind: str, progress: Progress = SILENT) -> Places:
    """From a validated frame of PLACES."""
    unnamed = table["name"].isna()
    if unnamed.any():
        progress.warning(
            f"{table['source_file'].iloc[0]}: row {listing(table['source_row'][unnamed])} has no "
            f"name, and is called by its number. Pick a field that names each {kind}."
        )
    names = table["name"].where(~unnamed, table["source_row"].astype(str))
    return Places.of(table.assign(name=names), "name", kind)


def _check_size(pairs: int, draw_routes: bool) -> None:
    if pairs > limits.TABLE_ROWS:
        raise InputError(
            f"ORIGINS and DESTINATIONS make {pairs:,} pairs, and the limit is "
            f"{limits.TABLE_ROWS:,}. Select fewer of them."
        )
    if draw_routes and pairs > limits.DRAWN_ROUTES:
        raise InputError(
            f"ORIGINS and DESTINATIONS make {pairs:,} pairs, and at most {limits.DRAWN_ROUTES:,} "
            "routes are drawn. Turn DRAW_ROUTES off, or select fewer of them."
        )


def _warn_of_namesakes(places: Places, progress: Progress) -> None:
    positions: dict[str, object] = {}
    namesakes = [
        f"'{name}'"
        for name, point in zip(places.names, places.points, strict=True)
        if positions.setdefault(name_key(name), point) != point
    ]
    if namesakes:
        progress.warning(
            f"The {places.kind} {listing(namesakes)} lies at several positions, and has rows for "
            "each. Give them different names to use the result as a table of distances."
        )
