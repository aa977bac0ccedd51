"""The table of orders: each demand row with its chosen quote, costs and route."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from sitesupply.logistics.sourcing.choice import Choice
from sitesupply.logistics.sourcing.market import Market
from sitesupply.logistics.sourcing.terms import Terms
from sitesupply.logistics.tables.catalog.sourcing import (
    NO_QUOTE,
    NO_ROUTE,
    NOT_NEEDED,
    ORDERS,
    OVER_LIMIT,
)
from sitesupply.logistics.tables.frames import plain_values, typed_column
from sitesupply.logistics.tables.schema import Kind
from sitesupply.logistics.tables.tonnes import tonnes_per_unit

COST_PARTS = ("material_cost", "ordering_cost", "delivery_cost", "inventory_cost")
UNSUPPLIED = {
    NO_QUOTE: "Nobody quotes this material.",
    NO_ROUTE: "No supplier of this material has a way to the site.",
    OVER_LIMIT: "No supplier has this much left within its supply limit.",
}


def orders_table(market: Market, choice: Choice) -> pd.DataFrame:
    """As catalog.sourcing.ORDERS, in the demand's order."""
    placed = np.flatnonzero(choice.quote >= 0)
    quotes = choice.quote[placed]
    terms = market.terms(placed, quotes)
    filled = pd.DataFrame(_quote_columns(market, placed, quotes, terms), index=placed)
    orders = market.demand.join(filled).join(_runners_up(market, choice))
    orders.loc[choice.status == NOT_NEEDED, ["deliveries", *COST_PARTS, "total_cost"]] = 0.0
    orders["status"] = choice.status
    orders["order_cost_basis"] = market.basis.text
    orders["load_t"] = orders["quantity"] * tonnes_per_unit(orders)
    orders["margin"] = orders["runner_up_cost"] - orders["total_cost"]
    paid = orders["total_cost"].where(orders["total_cost"] > 0)
    orders["margin_percent"] = 100 * orders["margin"] / paid
    orders["note"] = _notes(orders, market, choice)
    orders = orders.assign(**_routes(orders, market, placed, quotes))
    for column in ORDERS.columns:
        if column.kind is Kind.TEXT:
            orders[column.name] = typed_column(column, plain_values(orders[column.name]))
    return orders[[*ORDERS.names, "source_file", "source_row", "geometry"]]


def _quote_columns(
    market: Market, placed: np.ndarray, quotes: np.ndarray, terms: Terms
) -> dict[str, np.ndarray]:
    deliveries = terms.best_deliveries()
    costs = terms.costs(deliveries)
    with_room = replace(terms, storage=np.array(np.nan))
    limit = market.supply_limits.amount[quotes] / market.factors.of(placed, quotes)
    as_quoted = ("supplier", "lead_days", "vehicle_class")
    converted = ("price", "fee_per_km", "capacity", "order_cost", "min_order", "distance_km")
    return {
        **{name: market.quotes[name].to_numpy()[quotes] for name in as_quoted},
        **{name: getattr(terms, name) for name in converted},
        **costs,
        "supply_limit": np.where(np.isinf(limit), np.nan, limit),
        "discount_percent": terms.discount_percent(),
        "billed_quantity": terms.billed_quantity(),
        "deliveries": deliveries,
        "critical_storage": terms.critical_storage(),
        # Tight storage can force more than one delivery a day, which a roomy site is not offered.
        "storage_extra_cost": np.maximum(costs["total_cost"] - with_room.least_cost(), 0),
    }


def _runners_up(market: Market, choice: Choice) -> pd.DataFrame:
    contested = np.flatnonzero(choice.runner_up >= 0)
    quotes = choice.runner_up[contested]
    return pd.DataFrame(
        {
            "runner_up": market.quotes["supplier"].to_numpy()[quotes],
            "runner_up_cost": market.terms(contested, quotes).least_cost(),
        },
        index=contested,
    )


def _notes(orders: pd.DataFrame, market: Market, choice: Choice) -> list[str | None]:
    notes = [[UNSUPPLIED[status]] if status in UNSUPPLIED else [] for status in choice.status]
    units, billed = orders["unit"].to_numpy(), orders["billed_quantity"].to_numpy()
    for row in np.flatnonzero(pays_for_surplus(orders)):
        notes[row].append(f"Billed as the minimum order of {billed[row]:,.10g} {units[row]}.")
    suppliers = market.quotes["supplier"].to_numpy()
    for row in np.flatnonzero((choice.quote >= 0) & (choice.quote != choice.cheapest)):
        notes[row].append(f"Without supply limits, {suppliers[choice.cheapest[row]]} would win.")
    for row in np.flatnonzero(orders["storage"] < orders["critical_storage"]):
        notes[row].append("Storage is below the critical level.")
    return [" ".join(sentences) or None for sentences in notes]


def pays_for_surplus(orders: pd.DataFrame) -> pd.Series:
    return orders["billed_quantity"] > orders["quantity"] * (1 + 1e-6)


def _routes(
    orders: pd.DataFrame, market: Market, placed: np.ndarray, quotes: np.ndarray
) -> dict[str, pd.Series]:
    """Each order's line, and what all the orders on that line carry."""
    sites = len(market.sites.places)
    ends = market.depots.of_row[quotes] * sites + market.sites.of_row[placed]
    distinct, route = np.unique(ends, return_inverse=True)
    lines = np.full(len(orders), None, dtype=object)
    if market.trips is not None and len(placed):
        lines[placed] = market.trips.routes(*np.divmod(distinct, sites))[route]
    carried = {
        f"route_{name}": pd.Series(
            np.bincount(route, orders[name].to_numpy(float)[placed])[route], placed, float
        )
        for name in ("deliveries", "load_t")
    }
    return carried | {"geometry": pd.Series(lines, dtype=object)}
