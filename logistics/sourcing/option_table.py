"""The table of everything that was on offer for each order."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.limits import TABLE_ROWS
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.sourcing.choice import Choice
from sitesupply.logistics.sourcing.leg_cost import fewest_deliveries
from sitesupply.logistics.sourcing.market import Market, row_blocks
from sitesupply.logistics.tables.catalog.sourcing import NO_ROUTE, OVER_LIMIT

_DELIVERIES_ALWAYS_LISTED = 10
REASONS = np.array(
    [None, NO_ROUTE, "over truck capacity", "over site storage", "more than one a day", OVER_LIMIT]
)


def option_table(
    market: Market, choice: Choice, all_options: bool, most_pairs: int, progress: Progress
) -> pd.DataFrame:
    """As catalog.sourcing.OPTIONS."""
    orders, quotes = _listed_pairs(market, choice, most_pairs, progress)
    deliveries = best = market.terms(orders, quotes).best_deliveries()
    if all_options:
        pair, deliveries = _every_count(best)
        orders, quotes, best = orders[pair], quotes[pair], best[pair]
    checkpoint(progress)
    terms = market.terms(orders, quotes)
    broken = [
        np.isnan(terms.distance_km),
        deliveries < fewest_deliveries(terms.quantity, terms.capacity),
        deliveries < fewest_deliveries(terms.quantity, terms.storage),
        deliveries > np.maximum(terms.days, terms.fewest_deliveries()),
        ~choice.has_room(market, orders, quotes),
    ]
    reason = np.select(broken, range(1, len(REASONS)), 0)
    table = market.demand[["order_id", "site", "material"]].iloc[orders].reset_index(drop=True)
    return table.assign(
        supplier=market.quotes["supplier"].to_numpy()[quotes],
        quote=quotes + 1,
        distance_km=terms.distance_km,
        deliveries=deliveries,
        feasible=reason == 0,
        **terms.costs(deliveries),
        chosen=(choice.quote[orders] == quotes) & (deliveries == best),
        reason=pd.Series(REASONS[reason], dtype=object),
    )


def _listed_pairs(
    market: Market, choice: Choice, most_pairs: int, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Row numbers of orders and quotes: by order, and the cheapest quote first."""
    most = _most_per_order(market, most_pairs, progress)
    orders, quotes = [np.empty(0, int)], [np.empty(0, int)]
    for group in market.groups:
        costs = market.least_costs(group, progress)
        for rows in row_blocks(group):
            checkpoint(progress)
            block = group.orders[rows, None]
            ranked = group.quotes[np.argsort(costs[rows], axis=1, kind="stable")]
            listed = np.arange(len(group.quotes)) < most
            listed = listed | (ranked == choice.quote[block]) | (ranked == choice.runner_up[block])
            orders.append(np.broadcast_to(block, ranked.shape)[listed])
            quotes.append(ranked[listed])
    by_order = np.argsort(np.concatenate(orders), kind="stable")
    return np.concatenate(orders)[by_order], np.concatenate(quotes)[by_order]


def _most_per_order(market: Market, most_pairs: int, progress: Progress) -> int:
    orders = np.array([len(group.orders) for group in market.groups], int)
    quotes = np.array([len(group.quotes) for group in market.groups], int)
    most = int(quotes.max(initial=0))
    while most > 2 and orders @ np.minimum(quotes, most) > most_pairs:
        most -= 1
    if most < quotes.max(initial=0):
        progress.warning(
            f"All {orders @ quotes:,} pairs of an order and a quote were compared, but the options "
            f"list only each order's {most} cheapest, its choice and its runner-up. To see all, "
            "raise MAX_OPTIONS."
        )
    return most


def _every_count(best: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each row of the longer table: which pair it is, and its number of deliveries."""
    counts = np.where(np.isnan(best), 1, np.fmax(2 * best, _DELIVERIES_ALWAYS_LISTED))
    if counts.sum() > TABLE_ROWS:
        raise InputError(
            f"ALL_OPTIONS would list {counts.sum():,.0f} rows, and the limit is {TABLE_ROWS:,}. "
            "Turn it off, or select fewer demand rows."
        )
    pair, fewer = ragged(counts.astype(int))
    return pair, np.where(np.isnan(best[pair]), np.nan, fewer + 1)
