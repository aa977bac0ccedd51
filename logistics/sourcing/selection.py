"""The best supplier and number of deliveries for every demand row (Deng et al. 2019)."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.roads.distances import Distances
from sitesupply.logistics.solver.solution import relative_gap
from sitesupply.logistics.sourcing.choice import Choice, choose
from sitesupply.logistics.sourcing.deliveries import check_delivery_count, delivery_schedule
from sitesupply.logistics.sourcing.market import Market, open_market
from sitesupply.logistics.sourcing.option_table import option_table
from sitesupply.logistics.sourcing.options import SourcingOptions
from sitesupply.logistics.sourcing.orders import UNSUPPLIED, orders_table
from sitesupply.logistics.sourcing.place_totals import site_totals, supplier_totals
from sitesupply.logistics.sourcing.summary import report_choice
from sitesupply.logistics.tables.catalog.sourcing import USUAL_PAIRS_LISTED


@dataclass(frozen=True)
class SupplyPlan:
    """Its frames are the tables of catalog.sourcing."""

    orders: pd.DataFrame
    deliveries: pd.DataFrame
    sites: pd.DataFrame
    suppliers: pd.DataFrame
    market: Market
    choice: Choice

    @property
    def total_cost(self) -> float:
        """Of what is supplied. See `complete`."""
        return float(self.orders["total_cost"].sum())

    @property
    def unsupplied(self) -> pd.DataFrame:
        """The orders that are missing from the total."""
        return self.orders[self.orders["status"].isin(list(UNSUPPLIED))]

    @property
    def complete(self) -> bool:
        return self.unsupplied.empty

    @property
    def gap(self) -> float:
        """The share of the total that a better plan could save at most."""
        return relative_gap(self.total_cost, self.total_cost - self.choice.possible_saving)

    def options(
        self,
        all_options: bool = False,
        progress: Progress = SILENT,
        most_pairs: int = USUAL_PAIRS_LISTED,
    ) -> pd.DataFrame:
        """Made on request, as it can be far longer than the orders.

        Past `most_pairs` of an order and a quote, the dearest quotes of each order are left out.
        """
        return option_table(self.market, self.choice, all_options, most_pairs, progress)


def select_suppliers(
    demand: pd.DataFrame,
    quotes: pd.DataFrame,
    distances: Distances,
    options: SourcingOptions | None = None,
    progress: Progress = SILENT,
) -> SupplyPlan:
    """`demand` and `quotes` are validated DEMAND and SUPPLIERS tables."""
    options = options or SourcingOptions()
    market = open_market(demand, quotes, distances, options, Part(progress, 0, 0.4))
    choice = choose(market, options.solve, Part(progress, 0.4, 0.8))
    checkpoint(progress, 0.8)
    orders = orders_table(market, choice)
    check_delivery_count(orders)
    checkpoint(progress, 0.9)
    site_points = market.sites.places.points[market.sites.of_row]
    deliveries = delivery_schedule(orders, site_points, options.calendar)
    report_choice(orders, market, choice, progress)
    checkpoint(progress, 1)
    return SupplyPlan(
        orders,
        deliveries,
        site_totals(orders, market, choice),
        supplier_totals(orders, market, choice),
        market,
        choice,
    )
