"""A layout as tables: the open centers, and each order's way on the roads."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.consolidation.costs import OrderCosts
from sitesupply.logistics.consolidation.location.problem import Layout
from sitesupply.logistics.consolidation.shipments import Shipments
from sitesupply.logistics.consolidation.spots import Spots
from sitesupply.logistics.progress import Part, Progress, checkpoint
from sitesupply.logistics.roads.distances import Distances, Places
from sitesupply.logistics.tables.catalog.centers import ALLOCATIONS, DIRECT, LEFT_OUT, VIA_CENTER
from sitesupply.logistics.tables.frames import plain_values, typed_column


def flows_via(
    layout: Layout, spots: Spots, shipments: Shipments, costs: OrderCosts
) -> pd.DataFrame:
    """A row for each order and center that it uses. `spot` is a position in the layout."""
    movable, spot = np.nonzero(layout.shares)
    rows, share = costs.movable[movable], layout.shares[movable, spot]
    in_km = spots.inbound_km[shipments.column("origin")[rows], spot]
    out_km = spots.outbound_km[shipments.column("destination")[rows], spot]
    return _shares_of(shipments, costs, rows, share).assign(
        way=VIA_CENTER,
        spot=spot,
        inbound_km=in_km,
        distance_km=in_km + out_km,
        inbound_deliveries=share * costs.deliveries_to_center(rows, in_km),
        deliveries=share * costs.deliveries_to_site(rows, out_km),
        cost=share * costs.via(spots)[movable, spot],
    )


def describe_centers(centers: pd.DataFrame, via: pd.DataFrame) -> pd.DataFrame:
    """The CENTERS table, busiest first, with each one's position in the layout as its index."""

    def total(values: pd.Series | None) -> np.ndarray:
        return np.bincount(via["spot"], values, minlength=len(centers))

    centers = centers.assign(
        orders_via=total(None),
        load_t=total(via["load_t"]),
        saving=total(via["direct_cost"] - via["cost"]) - centers["setup_cost"],
    ).sort_values(["orders_via", "saving"], ascending=False, kind="stable")
    names = enumerate(plain_values(centers["center"]), 1)
    return centers.assign(center=[name or f"Center {number}" for number, name in names])


def allocation_table(
    layout: Layout,
    via: pd.DataFrame,
    centers: pd.DataFrame,
    shipments: Shipments,
    costs: OrderCosts,
    roads: Distances,
    progress: Progress,
) -> pd.DataFrame:
    """The ALLOCATIONS table, in the order of the orders."""
    centers = centers.sort_index()
    via = via.assign(
        center=centers["center"].to_numpy()[via["spot"]],
        geometry=_routes_via(via, centers, shipments, roads, progress),
    )
    left_out = shipments.left_out[["order_id", "site", "material", "supplier", "position"]]
    left_out = left_out.join(shipments.left_out[["quantity", "unit", "load_t"]])
    parts = [_flows_direct(layout, shipments, costs), via, left_out.assign(way=LEFT_OUT, share=1.0)]
    ways = pd.concat([part for part in parts if len(part)], ignore_index=True)
    ways = ways.sort_values("position", kind="stable").reindex(
        columns=[*ALLOCATIONS.names, "geometry"]
    )
    ways["saving"] = ways["direct_cost"] - ways["cost"]
    table = {c.name: typed_column(c, plain_values(ways[c.name])) for c in ALLOCATIONS.columns}
    geometry = pd.Series(plain_values(ways["geometry"]), dtype=object)
    return pd.DataFrame(table).assign(geometry=geometry)


def _flows_direct(layout: Layout, shipments: Shipments, costs: OrderCosts) -> pd.DataFrame:
    shares = np.ones(len(shipments.orders))
    shares[costs.movable] = layout.direct_shares
    rows = np.flatnonzero(shares)
    flows = _shares_of(shipments, costs, rows, shares[rows])
    km = shipments.column("direct_km")[rows]
    return flows.assign(
        way=DIRECT,
        distance_km=km,
        deliveries=shares[rows] * costs.deliveries_to_site(rows, km),
        cost=flows["direct_cost"],
        geometry=shipments.direct.routes(
            flows["origin"].to_numpy(), flows["destination"].to_numpy()
        ),
    )


def _shares_of(
    shipments: Shipments, costs: OrderCosts, rows: np.ndarray, share: np.ndarray
) -> pd.DataFrame:
    columns = ["order_id", "site", "material", "supplier", "unit"]
    orders = shipments.orders.iloc[rows].reset_index(drop=True)
    return orders[[*columns, "position", "origin", "destination"]].assign(
        share=share,
        quantity=share * orders["quantity"],
        load_t=share * orders["load_t"],
        direct_cost=share * costs.direct[rows],
    )


def _routes_via(
    via: pd.DataFrame,
    centers: pd.DataFrame,
    shipments: Shipments,
    roads: Distances,
    progress: Progress,
) -> np.ndarray:
    routes = np.full(len(via), None, dtype=object)
    if via.empty:
        return routes
    places = Places("center", tuple(centers["center"]), centers["geometry"].to_numpy())
    spot, origin, destination = (via[name].to_numpy() for name in ("spot", "origin", "destination"))
    there = roads.between(shipments.suppliers, places, _Unheard(progress, 0, 0.5))
    onwards = roads.between(places, shipments.sites, _Unheard(progress, 0.5, 1))
    legs = zip(there.routes(origin, spot), onwards.routes(spot, destination), strict=True)
    for index, both in enumerate(legs):
        checkpoint(progress)
        routes[index] = shapely.linestrings(shapely.get_coordinates(both))
    return routes


class _Unheard(Part):
    """That a center has no way to a site which it does not serve is no cause for a warning."""

    def warning(self, text: str) -> None:
        pass
