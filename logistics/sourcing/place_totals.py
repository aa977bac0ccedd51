"""What the orders add up to at each site and each supplier's depot."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.sourcing.choice import Choice
from sitesupply.logistics.sourcing.locations import Locations
from sitesupply.logistics.sourcing.market import Market
from sitesupply.logistics.sourcing.orders import COST_PARTS, UNSUPPLIED
from sitesupply.logistics.wording import listing


def site_totals(orders: pd.DataFrame, market: Market, choice: Choice) -> pd.DataFrame:
    """As catalog.sourcing.SITE_POINTS."""
    amounts = orders[["deliveries", *COST_PARTS, "total_cost"]].assign(
        orders=choice.quote >= 0, unsupplied=orders["status"].isin(list(UNSUPPLIED))
    )
    return _summed(amounts, market.sites.of_row, market.sites)


def supplier_totals(orders: pd.DataFrame, market: Market, choice: Choice) -> pd.DataFrame:
    """As catalog.sourcing.SUPPLIER_POINTS."""
    placed = choice.quote >= 0
    amounts = orders.loc[placed, ["deliveries", "total_cost"]].assign(orders=1)
    totals = _summed(amounts, market.depots.of_row[choice.quote[placed]], market.depots)
    totals["chosen"] = totals["orders"] > 0
    materials = market.quotes["material"].groupby(market.depots.of_row).agg(listing)
    totals["materials"] = materials.reindex(totals.index)
    return totals


def _summed(amounts: pd.DataFrame, place: np.ndarray, locations: Locations) -> pd.DataFrame:
    places = locations.places
    totals = amounts.groupby(place).sum().reindex(range(len(places)), fill_value=0)
    totals[places.kind] = pd.Series(places.names, dtype=object)
    totals["geometry"] = places.points
    return totals
