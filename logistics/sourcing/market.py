"""Demand, quotes and distances, checked and joined, so that any pair of them can be priced."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.distances import Distances, Trips
from sitesupply.logistics.sourcing import matching, quote_checks
from sitesupply.logistics.sourcing.leg_cost import duration_days
from sitesupply.logistics.sourcing.locations import Locations, locate
from sitesupply.logistics.sourcing.matching import MaterialGroup, UnitFactors
from sitesupply.logistics.sourcing.options import SourcingOptions
from sitesupply.logistics.sourcing.order_cost_basis import OrderCostBasis
from sitesupply.logistics.sourcing.supply_limits import SupplyLimits, supply_limits
from sitesupply.logistics.sourcing.terms import Terms
from sitesupply.logistics.tables.catalog.quotes import DISCOUNT_STEPS
from sitesupply.logistics.tables.spellings import first_spellings, name_codes

_PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True)
class Market:
    """Orders and quotes are known by their row numbers. Arrays of them broadcast."""

    demand: pd.DataFrame
    """With an `order_id` and a `holding_cost` in every row."""
    quotes: pd.DataFrame
    groups: list[MaterialGroup]
    factors: UnitFactors
    supply_limits: SupplyLimits
    sites: Locations
    depots: Locations
    trips: Trips | None
    """From the depots to the sites. None if nothing that is needed is quoted."""
    basis: OrderCostBasis

    def terms(self, orders: np.ndarray, quotes: np.ndarray) -> Terms:
        need, offer = self._demand_numbers, self._quote_numbers
        factor = self.factors.of(orders, quotes)
        per_unit = self.basis is OrderCostBasis.PER_UNIT
        return Terms(
            quantity=need["quantity"][orders],
            days=need["days"][orders],
            holding_cost=need["holding_cost"][orders],
            storage=need["storage"][orders],
            distance_km=self._distance_km[self.depots.of_row[quotes], self.sites.of_row[orders]],
            price=offer["price"][quotes] * factor,
            fee_per_km=offer["fee_per_km"][quotes],
            capacity=offer["capacity"][quotes] / factor,
            order_cost=offer["order_cost"][quotes] * (factor if per_unit else 1.0),
            basis=self.basis,
            min_order=offer["min_order"][quotes] / factor,
            discounts=tuple(
                (offer[threshold.name][quotes] / factor, offer[percent.name][quotes])
                for threshold, percent in DISCOUNT_STEPS
                if (offer[percent.name][quotes] > 0).any()
            ),
        )

    def least_costs(self, group: MaterialGroup, progress: Progress) -> np.ndarray:
        """A row for each order and a column for each quote. Infinite where there is no route."""
        costs = np.empty((len(group.orders), len(group.quotes)))
        for rows in row_blocks(group):
            checkpoint(progress)
            least = self.terms(group.orders[rows, None], group.quotes).least_cost()
            costs[rows] = np.where(np.isnan(least), np.inf, least)
        return costs

    def limit_shares(self, orders: np.ndarray, quotes: np.ndarray) -> np.ndarray:
        """The share of a quote's supply limit that an order takes. 0 if it has none."""
        amount = self._demand_numbers["quantity"][orders] * self.factors.of(orders, quotes)
        with np.errstate(divide="ignore"):
            return amount / self.supply_limits.amount[quotes]

    @cached_property
    def supplier_codes(self) -> np.ndarray:
        return name_codes(self.quotes["supplier"])

    @cached_property
    def _distance_km(self) -> np.ndarray:
        return np.empty((0, 0)) if self.trips is None else self.trips.distance_km

    @cached_property
    def _demand_numbers(self) -> dict[str, np.ndarray]:
        return _numbers(self.demand) | {"days": duration_days(self.demand)}

    @cached_property
    def _quote_numbers(self) -> dict[str, np.ndarray]:
        return _numbers(self.quotes)


def row_blocks(group: MaterialGroup) -> Iterator[slice]:
    """A group's orders, so few at a time that memory stays small and Cancel is noticed."""
    step = max(_PAIRS_AT_ONCE // len(group.quotes), 1)
    return (slice(first, first + step) for first in range(0, len(group.orders), step))


def open_market(
    demand: pd.DataFrame,
    quotes: pd.DataFrame,
    distances: Distances,
    options: SourcingOptions,
    progress: Progress,
) -> Market:
    """Raises every fault of the tables together, and logs what their empty cells mean."""
    demand, quotes = demand.reset_index(drop=True), quotes.reset_index(drop=True)
    demand["site"] = first_spellings(demand["site"])
    quotes["supplier"] = first_spellings(quotes["supplier"])
    demand["unit"] = matching.demand_units(demand, quotes, progress)
    groups = matching.material_groups(demand, quotes)
    used = np.concatenate([np.empty(0, int), *(group.quotes for group in groups)])
    quote_checks.report_demand_gaps(demand, options.holding_cost, progress)
    quote_checks.report_quote_gaps(quotes.iloc[np.sort(used)], progress)
    demand["holding_cost"] = demand["holding_cost"].fillna(options.holding_cost)
    demand["order_id"] = _order_ids(demand["site"])
    quotes = quotes.fillna({"fee_per_km": 0.0, "order_cost": 0.0, "lead_days": 0.0})

    problems = Problems()
    quote_checks.check_discounts(quotes, problems, progress)
    quotes["unit"] = matching.quote_units(demand, quotes, groups, problems)
    factors = UnitFactors(demand, quotes)
    for group in groups:
        checkpoint(progress)
        _check_size(group, demand)
        factors.check(group, problems, progress)
        offers = quotes.iloc[group.quotes]
        prices = offers["price"].to_numpy() * factors.of(group.orders[:1], group.quotes)
        quote_checks.report_stray_prices(offers, prices, progress)
    supply = supply_limits(quotes, groups, problems)
    sites, depots = locate(demand, "site"), locate(quotes, "supplier", used)
    trips = None
    with problems.catching():
        trips = distances.between(depots.places, sites.places, progress) if groups else None
    problems.raise_if_any()
    return Market(
        demand, quotes, groups, factors, supply, sites, depots, trips, options.order_cost_basis
    )


def _order_ids(sites: pd.Series) -> pd.Series:
    """Numbered within each site, so that ids stay unique when the runs of a batch are merged."""
    numbers = sites.groupby(sites.to_numpy()).cumcount() + 1
    ids = [f"{site}-{number:03d}" for site, number in zip(sites, numbers, strict=True)]
    return pd.Series(ids, dtype=object)


def _check_size(group: MaterialGroup, demand: pd.DataFrame) -> None:
    if len(group.orders) * len(group.quotes) > limits.ORDERS_TIMES_QUOTES:
        raise InputError(
            f"{demand['material'].iloc[group.orders[0]]} has {len(group.orders):,} demand rows and "
            f"{len(group.quotes):,} quotes, and the limit is {limits.ORDERS_TIMES_QUOTES:,} pairs. "
            "Plan fewer sites at a time."
        )


def _numbers(table: pd.DataFrame) -> dict[str, np.ndarray]:
    return {name: column.to_numpy(float) for name, column in table.select_dtypes("number").items()}
