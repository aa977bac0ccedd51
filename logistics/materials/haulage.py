"""How far each supplier is from each site."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.distances import Distances, Places, Trips
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class Haulage:
    """Arrays have a row for each quote and a column for each site."""

    sites: Places
    depots: np.ndarray
    distance_km: np.ndarray
    """NaN where there is no way."""
    known: np.ndarray
    """False where 0 stands in for a distance that nothing gives."""
    straight_km: np.ndarray
    """For the regional radius. Without positions it is the distance, which is never shorter."""
    trips: Trips | None
    trip_rows: np.ndarray
    """Each quote's origin in `trips`, or -1."""

    def route(self, quote: int, site: int) -> shapely.LineString | None:
        if self.trips is not None and self.trip_rows[quote] >= 0:
            return self.trips.routes(self.trip_rows[[quote]], np.array([site]))[0]
        ends = [self.depots[quote], self.sites.points[site]]
        return None if any(end is None for end in ends) else shapely.LineString(ends)


def measure_haulage(
    quotes: pd.DataFrame, sites: Places, distances: Distances | None, progress: Progress
) -> Haulage:
    """A quote's own distance_km comes first, then the roads or a table, then a straight line."""
    depots = quotes["geometry"].to_numpy()
    straight = shapely.distance(depots[:, None], sites.points[None, :]) / 1000
    km = np.repeat(quotes[["distance_km"]].to_numpy(dtype=float), len(sites), axis=1)
    stated = ~np.isnan(km[:, 0])
    _report_stated(quotes[stated], sites, distances is not None, progress)
    trips, trip_rows = None, np.full(len(quotes), -1)
    known = np.ones(km.shape, dtype=bool)

    if distances is not None and not stated.all():
        names = quotes["supplier"][~stated]
        origins, trip_rows[~stated] = Places.distinct("supplier", names, depots[~stated])
        trips = _between(distances, origins, sites, progress)
        km[~stated] = trips.distance_km[trip_rows[~stated]]
        _check_site_is_reached(km[~stated], sites)
    elif distances is None:
        km[~stated] = straight[~stated]
        known = ~np.isnan(km)
        _report_without_roads(quotes, stated, known.all(axis=1), progress)
        km[~known] = 0.0
    straight = np.where(np.isnan(straight) & known, km, straight)
    return Haulage(sites, depots, km, known, straight, trips, trip_rows)


def _between(distances: Distances, origins: Places, sites: Places, progress: Progress) -> Trips:
    try:
        return distances.between(origins, sites, progress)
    except InputError as error:
        if all(point is not None for point in sites.points):
            raise
        raise InputError(f"{error} The site's position can also be given as SITE.") from None


def _check_site_is_reached(km: np.ndarray, sites: Places) -> None:
    for name, point, column in zip(sites.names, sites.points, km.T, strict=True):
        if point is None and np.isnan(column).all():
            raise InputError(
                f"No distance to '{name}' is known. For roads, give its position as SITE. For a "
                "table of distances, give the name that it has there as SITE_NAME."
            )


def _report_stated(
    stated: pd.DataFrame, sites: Places, has_roads: bool, progress: Progress
) -> None:
    if len(stated) and has_roads:
        progress.warning(
            f"The distance_km of {listing(stated['supplier'])} is used in place of the roads or "
            "the table of distances. Empty those cells to have it measured."
        )
    if len(stated) and len(sites) > 1:
        progress.warning(
            f"The suppliers' distance_km is used for all {len(sites)} sites alike. "
            "Give ROADS or DISTANCES instead to tell them apart."
        )


def _report_without_roads(
    quotes: pd.DataFrame, stated: np.ndarray, known: np.ndarray, progress: Progress
) -> None:
    if (straight := known & ~stated).any():
        progress.warning(
            f"Without ROADS, the distance from {listing(quotes['supplier'][straight])} is a "
            "straight line, so transport is understated."
        )
    if not known.any():
        progress.warning(
            "No distance is known, so transport costs and emits nothing and no supplier counts as "
            "regional. Give a distance_km column, or positions with SITE and ROADS."
        )
        return
    # Beside suppliers who pay for their way, one with a free way would win unfairly.
    problems = Problems()
    charged = (quotes[["cost_per_unit_km", "carbon_per_unit_km"]] > 0).any(axis=1)
    for row in quotes[~known & charged].itertuples():
        text = "the distance is unknown. Fill it in, or give the supplier's and site's positions."
        problems.at(row, "distance_km", text)
    problems.raise_if_any()
