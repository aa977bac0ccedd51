"""The cost, time and emissions of each link: from a table, or from roads and a vehicle."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.distances import Distances, Places
from sitesupply.logistics.roads.table_distances import TableDistances
from sitesupply.logistics.transfers.case import CENTER, Links
from sitesupply.logistics.transfers.options import OBJECTIVES, Vehicle
from sitesupply.logistics.transfers.places import PlaceList
from sitesupply.logistics.transfers.tables import TransferInputs
from sitesupply.logistics.wording import listing

_ASSUMED_SPEED_KMH = 30.0


def table_links(
    table: pd.DataFrame, places: PlaceList, periods: int, problems: Problems, progress: Progress
) -> Links:
    file, count = table["source_file"].iloc[0], len(places.names)
    origin = places.numbers(table, "origin", problems)
    destination = places.numbers(table, "destination", problems)
    period = table["period"].fillna(0).to_numpy(dtype=int) - 1
    known = (origin >= 0) & (destination >= 0)
    idle = known & ((destination == CENTER) | (destination == origin) | (period >= periods))
    if idle.any():
        progress.warning(
            f"{file}: row {listing(table['source_row'][idle])} is not used: a link leads to "
            f"another site, never to the center, and lies within the plan's {periods} periods."
        )
    used = known & ~idle
    for name in OBJECTIVES:
        empty = table[name].isna().to_numpy() & used
        if table[name].isna().all():
            progress.message(f"{file}: no link has a {name} figure, so it is 0.")
        elif empty.any():
            rows = listing(table["source_row"][empty])
            progress.warning(f"{file}: {name} is empty in row {rows}, and counts as 0.")

    values = table[list(OBJECTIVES)].fillna(0).to_numpy(dtype=float)
    figures = np.full((periods, count, count, len(OBJECTIVES)), np.nan)
    always, dated = used & (period < 0), used & (period >= 0)
    figures[:, origin[always], destination[always]] = values[always]
    figures[period[dated], origin[dated], destination[dated]] = values[dated]
    return Links(~np.isnan(figures[..., 0]), np.nan_to_num(figures))


def road_links(
    inputs: TransferInputs,
    distances: Distances,
    places: PlaceList,
    periods: int,
    progress: Progress,
) -> Links:
    """Figures per tonne: a tonne bears its share of a full vehicle's trip."""
    if inputs.longest_transfer_km is not None and inputs.longest_transfer_km < 0:
        raise InputError("MAX_TRANSFER_KM is negative. Give 0 or more, or leave it empty.")
    if places.points[CENTER] is None and not isinstance(distances, TableDistances):
        raise InputError("ROADS needs the supply center's position. Give CENTER, with one point.")
    names = places.names.spelled
    trips = distances.between(
        Places("location", names, places.points),
        Places("location", names[1:], places.points[1:]),
        progress,
    )
    km, minutes = np.full((2, len(names), len(names)), np.nan)
    km[:, 1:], minutes[:, 1:] = trips.distance_km, trips.time_min
    is_open = ~np.isnan(km) & ~np.eye(len(names), dtype=bool)
    if not is_open[CENTER].any():
        raise InputError(
            f"No way leads from the center, '{names[CENTER]}', to any site. Check its position, or "
            "give its name in DISTANCES as CENTER_NAME."
        )
    if inputs.longest_transfer_km is not None:
        is_open[1:] &= km[1:] < inputs.longest_transfer_km
    if (is_open & np.isnan(minutes)).any():
        progress.warning(f"Where DISTANCES has no time, {_ASSUMED_SPEED_KMH:g} km/h is assumed.")
        minutes = np.where(np.isnan(minutes), km * 60 / _ASSUMED_SPEED_KMH, minutes)

    vehicle = inputs.vehicle
    rates = (
        f"The vehicle carries {vehicle.payload_t:g} t, and costs {vehicle.cost_per_km:g} and emits "
        f"{vehicle.emissions_per_km:g} kg per km."
    )
    if vehicle == Vehicle():
        progress.warning(f"{rates} These are placeholders: give your own vehicle's rates.")
    else:
        progress.message(rates)
    per_trip = np.dstack([km * vehicle.cost_per_km, minutes, km * vehicle.emissions_per_km])
    figures = np.where(is_open[:, :, None], per_trip / vehicle.payload_t, 0.0)
    return Links(np.tile(is_open, (periods, 1, 1)), np.tile(figures, (periods, 1, 1, 1)), trips)
