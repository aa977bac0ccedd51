"""From orders and deliveries to a row for each trip, with its way out and back."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.distances import Distances, Places, route_ends
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.spellings import first_spellings
from sitesupply.logistics.tables.tonnes import tonnes_per_unit
from sitesupply.logistics.traffic.vehicles import ANY_CLASS
from sitesupply.logistics.wording import listing


def order_of_each(deliveries: pd.DataFrame, orders: pd.DataFrame, progress: Progress) -> np.ndarray:
    """Each delivery's position in `orders`. Its site tells apart the same id of merged runs."""
    by_id: dict[str, list[int]] = {}
    for position, order_id in enumerate(orders["order_id"]):
        if order_id is not None:
            by_id.setdefault(name_key(order_id), []).append(position)
    sites = orders["site"].map(name_key).tolist()
    problems, positions = Problems(), []
    for delivery in deliveries.itertuples():
        found = by_id.get(name_key(delivery.order_id), [])
        if len(found) > 1 and delivery.site is not None:
            found = [each for each in found if sites[each] == name_key(delivery.site)]
        positions += found[:1]
        if len(found) != 1:
            problems.at(
                delivery,
                "order_id",
                f"{len(found) or 'no'} orders have the id '{delivery.order_id}'. Give ORDERS and "
                "DELIVERIES of the same run, with an order_id of its own for each order.",
            )
    problems.raise_if_any()
    _compare_counts(orders, np.bincount(np.array(positions, int), minlength=len(orders)), progress)
    return np.array(positions, int)


def _compare_counts(orders: pd.DataFrame, counts: np.ndarray, progress: Progress) -> None:
    names = orders["material"] + " for " + orders["site"]
    differs = orders["deliveries"].notna() & (orders["deliveries"] != counts)
    if differs.any():
        progress.warning(
            f"DELIVERIES does not list as many trucks as ORDERS plans for: "
            f"{listing(names[differs])}. Only those in DELIVERIES are counted."
        )
    unsupplied = orders["supplier"].isna() & (orders["quantity"] > 0) & (counts == 0)
    if unsupplied.any():
        progress.warning(
            f"The traffic and its carbon leave out what nobody supplies: "
            f"{listing(names[unsupplied])}."
        )


def ways(orders: pd.DataFrame, roads: Distances | None, progress: Progress) -> pd.DataFrame:
    """Each order's `loaded_km` and `empty_km`, and its lines `way_out` and `way_back`."""
    out = orders["geometry"].to_numpy()
    loaded_km = orders["distance_km"].fillna(pd.Series(shapely.length(out) / 1000, orders.index))
    problems = Problems()
    for order in orders[loaded_km.isna()].itertuples():
        problems.at(order, "distance_km", "the order has no distance and no line. Fill it in.")
    problems.raise_if_any()

    back, empty_km = shapely.reverse(out), loaded_km.to_numpy(copy=True)
    drawn = np.flatnonzero(shapely.get_num_coordinates(out) > 0)
    if len(drawn) < len(orders):
        progress.warning(
            f"{len(orders) - len(drawn):,} of {len(orders):,} orders have no line, so the road "
            "loads leave them out. Their trips and carbon are counted."
        )
    if roads is None:
        progress.message("Without ROADS, each truck goes back the way that it came.")
    elif len(drawn):
        lines, km = _ways_back(orders.iloc[drawn], roads, progress)
        found = np.isfinite(km)
        back[drawn[found]], empty_km[drawn[found]] = lines[found], km[found]
        if not found.all():
            progress.warning(
                f"No road leads back from {listing(orders['site'].iloc[drawn[~found]])} to some "
                "suppliers. Those trucks are taken to go back the way that they came."
            )
    columns = {"loaded_km": loaded_km, "empty_km": empty_km, "way_out": out, "way_back": back}
    return pd.DataFrame(columns, index=orders.index)


def _ways_back(
    orders: pd.DataFrame, roads: Distances, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    depot_points, site_points = route_ends(orders["geometry"].to_numpy())
    sites, rows = Places.distinct("site", orders["site"], site_points)
    depots, columns = Places.distinct("supplier", orders["supplier"].fillna("?"), depot_points)
    trips = roads.between(sites, depots, progress)
    return trips.routes(rows, columns), trips.distance_km[rows, columns]


def trip_rows(deliveries: pd.DataFrame, orders: pd.DataFrame) -> pd.DataFrame:
    """`orders` has each delivery's order, in the same row, with the columns of `ways`."""
    deliveries, orders = deliveries.reset_index(drop=True), orders.reset_index(drop=True)
    share = deliveries["quantity"] / orders["quantity"].where(orders["quantity"] > 0)
    load_t = (deliveries["quantity"] * tonnes_per_unit(orders)).fillna(share * orders["load_t"])
    classes = orders["vehicle_class"].fillna(ANY_CLASS)
    return orders[["order", "capacity", "loaded_km", "empty_km"]].assign(
        date=deliveries["date"],
        quantity=deliveries["quantity"],
        load_t=load_t,
        site=first_spellings(orders["site"]),
        vehicle_class=first_spellings(classes),
    )
