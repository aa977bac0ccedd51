"""What a supplier can deliver of a material in total, whichever of its quotes are used."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.sourcing.matching import MaterialGroup
from sitesupply.logistics.tables.spellings import name_codes
from sitesupply.logistics.tables.units import conversion_factor


@dataclass(frozen=True)
class SupplyLimits:
    """Arrays with an entry for each quote."""

    pool: np.ndarray
    """Quotes that draw on one limit have the same number: the row of the first that states it."""
    amount: np.ndarray
    """In the quote's own unit. Infinite without a limit."""

    def used(self, quotes: np.ndarray, shares: np.ndarray) -> np.ndarray:
        """By pool: the share that is taken by orders from `quotes` that take these `shares`."""
        return np.bincount(self.pool[quotes], shares, len(self.pool))


def supply_limits(
    quotes: pd.DataFrame, groups: list[MaterialGroup], problems: Problems
) -> SupplyLimits:
    pool, amount = np.arange(len(quotes)), np.full(len(quotes), np.inf)
    stated, units = quotes["supply_limit"].to_numpy(float), quotes["unit"].to_numpy(object)
    suppliers = name_codes(quotes["supplier"])
    for group in groups:
        limited = group.quotes[~np.isnan(stated[group.quotes])]
        for first in limited[np.unique(suppliers[limited], return_index=True)[1]]:
            for row in group.quotes[suppliers[group.quotes] == suppliers[first]]:
                factor = conversion_factor(units[first], units[row]) or math.nan
                pool[row], amount[row] = first, stated[first] * factor
                own = amount[row] if math.isnan(stated[row]) else stated[row]
                if row != first and not math.isclose(own, amount[row], rel_tol=1e-4):
                    problems.at(quotes.iloc[row], "supply_limit", _conflict(quotes.iloc[first]))
    return SupplyLimits(pool, amount)


def _conflict(first: pd.Series) -> str:
    return (
        f"{first['supplier']} limits {first['material']} to {first['supply_limit']:,.10g} "
        f"{first['unit']} in {first['source_file']}, row {first['source_row']}, and that holds for "
        "all its quotes of it. Give the same limit and unit here, or, for a depot with a limit of "
        "its own, another supplier name."
    )
