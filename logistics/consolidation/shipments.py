"""The orders that a center could serve, with the places that they leave from and go to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.distances import Distances, Places, Trips, route_ends
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.tonnes import order_loads_t
from sitesupply.logistics.wording import count_of, listing

_SAME_SITE_M = 250
_IDENTITY = ["order_id", "site", "activity", "material", "quantity", "start", "finish", "supplier"]


@dataclass(frozen=True)
class Shipments:
    """Orders are known by their position, never by their id, which repeats in merged layers."""

    orders: pd.DataFrame
    """With `position`, `direct_km`, and `origin` and `destination`: positions in the places."""
    left_out: pd.DataFrame
    """The orders without a supplier or a route."""
    suppliers: Places
    sites: Places
    direct: Trips

    def column(self, name: str) -> np.ndarray:
        return self.orders[name].to_numpy()

    def places(self) -> pd.DataFrame:
        """The PLACES table."""
        parts = [
            pd.DataFrame({"name": list(group.names), "kind": group.kind, "geometry": group.points})
            for group in (self.suppliers, self.sites)
        ]
        return pd.concat(parts, ignore_index=True)

    @property
    def caveat(self) -> str:
        """What to add to a sentence that states a total."""
        count = len(self.left_out)
        return f" This is incomplete, as it leaves out {count} of the orders." if count else ""


def find_shipments(orders: pd.DataFrame, roads: Distances, progress: Progress) -> Shipments:
    """Measure each order's direct way on the roads, so that both ways are measured alike."""
    orders = _needed(orders, progress)
    ends = route_ends(orders["geometry"].to_numpy())
    names = _site_names(orders, ends[1], progress)
    orders = orders.assign(position=orders.index, load_t=order_loads_t(orders), site=names)
    _warn_of_repeats(orders, progress)
    quoted = orders["supplier"].notna().to_numpy()
    placed = quoted & ~shapely.is_missing(ends[0])
    if not placed.any():
        raise InputError(
            f"{orders['source_file'].iloc[0]}: no order has both a supplier and a line from it to "
            "the site. Use orders whose sites and suppliers have positions, saved in a format "
            "with geometry, such as .gpkg."
        )
    kept = orders[placed]
    suppliers, origin = Places.distinct("supplier", kept["supplier"], ends[0][placed])
    sites, destination = Places.distinct("site", kept["site"], ends[1][placed])
    direct = roads.between(suppliers, sites, progress)
    kept = kept.assign(
        origin=origin, destination=destination, direct_km=direct.distance_km[origin, destination]
    )
    routed = kept["direct_km"].notna()
    if not routed.any():
        raise InputError(
            "No order has a way from its supplier to its site on these roads. Check ROADS, and "
            "the vehicle's weight and height."
        )
    for lacking, what in (
        (orders[~quoted], "no supplier"),
        (orders[quoted & ~placed], "no geometry"),
        (kept[~routed], "no way from supplier to site"),
    ):
        if len(lacking):
            progress.warning(
                f"The costs are incomplete: {len(lacking)} of {len(orders)} orders have {what}, "
                f"and are left out: {order_names(lacking)}."
            )
    kept = kept[routed]
    _warn_of_other_distances(kept, progress)
    return Shipments(kept.reset_index(drop=True), orders.drop(kept.index), suppliers, sites, direct)


def order_names(orders: pd.DataFrame) -> str:
    return listing(f"{x.material} at {x.site} (row {x.source_row})" for x in orders.itertuples())


def _needed(orders: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    if "source_row" not in orders:  # they come straight from the choice of suppliers
        orders = orders.assign(source_file="orders", source_row=np.arange(1, len(orders) + 1))
    empty = orders["quantity"] == 0
    if empty.all():
        raise InputError("ORDERS holds no quantity above 0, so there is nothing to deliver.")
    if empty.any():
        progress.message(f"Orders for a quantity of 0 need no way: {order_names(orders[empty])}.")
    return orders[~empty].reset_index(drop=True)


def _site_names(orders: pd.DataFrame, points: np.ndarray, progress: Progress) -> pd.Series:
    """One spelling for each site, and a number for each further place of the same name."""
    spellings: dict[str, str] = {}
    places: dict[str, list[shapely.Point]] = {}
    names = []
    for site, point in zip(orders["site"], points, strict=True):
        name = spellings.setdefault(name_key(site), site)
        known, number = places.setdefault(name, []), 0
        if point is not None:
            near = (i for i, other in enumerate(known) if point.distance(other) <= _SAME_SITE_M)
            if (number := next(near, len(known))) == len(known):
                known.append(point)
        names.append(f"{name} ({number + 1})" if number else name)
    if shared := [name for name, known in places.items() if len(known) > 1]:
        progress.warning(
            f"Orders for {listing(shared)} end in places more than {_SAME_SITE_M} m apart. These "
            "count as different sites, and are numbered. Each line must run from supplier to site."
        )
    return pd.Series(names, dtype=object)


def _warn_of_repeats(orders: pd.DataFrame, progress: Progress) -> None:
    repeated = orders.duplicated(_IDENTITY) & orders["order_id"].notna()
    if repeated.any():
        progress.warning(
            "These orders repeat earlier rows, id and all, and each counts again: "
            f"{order_names(orders[repeated])}. Check that no layer was merged twice."
        )


def _warn_of_other_distances(orders: pd.DataFrame, progress: Progress) -> None:
    stated_km = orders["distance_km"]
    differing = orders[(orders["direct_km"] - stated_km).abs() > 0.05 + 0.05 * stated_km]
    if len(differing):
        progress.warning(
            f"For {count_of(len(differing), 'order')} the direct way on these roads differs from "
            f"distance_km by more than 5%: {order_names(differing)}. The roads' distances are "
            "used, with a center and without. Check that the roads and the vehicle are those of "
            "the orders."
        )
