"""Choosing a quote for every order."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from sitesupply.logistics.progress import Progress, checkpoint, nth_part
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.sourcing.leg_cost import ROUNDING
from sitesupply.logistics.sourcing.market import Market, row_blocks
from sitesupply.logistics.sourcing.matching import MaterialGroup
from sitesupply.logistics.sourcing.rationing import Contest, ration
from sitesupply.logistics.tables.catalog.sourcing import (
    NO_QUOTE,
    NO_ROUTE,
    NOT_NEEDED,
    ORDERED,
    OVER_LIMIT,
)


@dataclass
class Choice:
    """Arrays with an entry for each order. Quotes are row numbers, and -1 is none."""

    status: np.ndarray
    quote: np.ndarray
    runner_up: np.ndarray
    """The cheapest quote of another supplier that has room for the order."""
    cheapest: np.ndarray
    """The quote that would win if there were no supply limits."""
    used: np.ndarray
    """By pool of `Market.supply_limits`: the share of the limit that the plan takes."""
    possible_saving: float = 0.0
    """Above 0 if the solver stopped before it had proven the plan the cheapest."""
    unproven_shortages: list[int] = field(default_factory=list)
    """An order of each material of which more might be supplied, given more time."""

    def has_room(self, market: Market, orders: np.ndarray, quotes: np.ndarray) -> np.ndarray:
        """Whether an order could move to a quote while all other orders stay where they are."""
        pools, own = market.supply_limits.pool, self.quote[orders]
        stays = (own >= 0) & (pools[own] == pools[quotes])
        taken = self.used[pools[quotes]] + market.limit_shares(orders, quotes)
        return stays | (taken <= 1 + ROUNDING)


def choose(market: Market, options: SolveOptions, progress: Progress) -> Choice:
    """Materials share nothing, so each is settled alone."""
    status = np.where(market.demand["quantity"] > 0, NO_QUOTE, NOT_NEEDED).astype(object)
    quote, runner_up, cheapest = np.full((3, len(status)), -1)
    choice = Choice(status, quote, runner_up, cheapest, np.zeros(len(market.quotes)))
    limited = [
        bool(np.isfinite(market.supply_limits.amount[g.quotes]).any()) for g in market.groups
    ]
    deadline, count = Deadline.after(options.time_limit_s), len(market.groups)
    for index, group in enumerate(market.groups):
        part = nth_part(progress, index, count)
        checkpoint(part, 0)
        costs = market.least_costs(group, part)
        quote[group.orders] = cheapest[group.orders] = _cheapest(costs, group)
        if limited[index]:
            share_of_time = deadline.part(1 / sum(limited[index:])).solve_options(options.gap)
            _keep_limits(choice, market, group, costs, share_of_time, part)
        status[group.orders] = np.select(
            [quote[group.orders] >= 0, cheapest[group.orders] >= 0], [ORDERED, OVER_LIMIT], NO_ROUTE
        )
        _find_runners_up(choice, market, group, costs, part)
    return choice


def _cheapest(costs: np.ndarray, group: MaterialGroup) -> np.ndarray:
    return np.where(np.isfinite(costs.min(axis=1)), group.quotes[costs.argmin(axis=1)], -1)


def _keep_limits(
    choice: Choice,
    market: Market,
    group: MaterialGroup,
    costs: np.ndarray,
    options: SolveOptions,
    progress: Progress,
) -> None:
    if (_used(choice, market, group) > 1 + ROUNDING).any():
        orders = group.orders
        contest = Contest(
            costs,
            market.limit_shares(orders[:, None], group.quotes),
            np.unique(market.supply_limits.pool[group.quotes], return_inverse=True)[1],
            market.demand["quantity"].to_numpy()[orders]
            * market.factors.of(orders, group.quotes[:1]),
        )
        rationed = ration(contest, options, progress)
        choice.quote[orders] = np.where(rationed.columns >= 0, group.quotes[rationed.columns], -1)
        choice.possible_saving += rationed.possible_saving
        if not rationed.supplies_most:
            choice.unproven_shortages.append(orders[0])
    choice.used += _used(choice, market, group)


def _used(choice: Choice, market: Market, group: MaterialGroup) -> np.ndarray:
    orders = group.orders[choice.quote[group.orders] >= 0]
    quotes = choice.quote[orders]
    return market.supply_limits.used(quotes, market.limit_shares(orders, quotes))


def _find_runners_up(
    choice: Choice, market: Market, group: MaterialGroup, costs: np.ndarray, progress: Progress
) -> None:
    suppliers = market.supplier_codes
    for rows in row_blocks(group):
        checkpoint(progress)
        orders = group.orders[rows, None]
        won = choice.quote[orders]
        rival = (won >= 0) & (suppliers[won] != suppliers[group.quotes])
        rival &= choice.has_room(market, orders, group.quotes)
        choice.runner_up[orders[:, 0]] = _cheapest(np.where(rival, costs[rows], np.inf), group)
