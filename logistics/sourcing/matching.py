"""Which quotes are for which demand rows, and how their units relate."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.spellings import name_keys
from sitesupply.logistics.tables.units import AS_QUOTED, conversion_factor
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class MaterialGroup:
    """The row numbers of one material's orders and quotes. Neither is empty."""

    orders: np.ndarray
    quotes: np.ndarray


def demand_units(demand: pd.DataFrame, quotes: pd.DataFrame, progress: Progress) -> pd.Series:
    """The unit of each demand row, where one that is "as quoted" is in that of its quotes."""
    units = demand["unit"].to_numpy(object).copy()
    is_open = units == AS_QUOTED
    if not is_open.any():
        return demand["unit"]
    needed, offered = name_keys(demand["material"]), name_keys(quotes["material"])
    problems, taken = Problems(), []
    for key in dict.fromkeys(needed[is_open]):
        rows = np.flatnonzero(is_open & (needed == key))
        stated = [u for u in quotes["unit"][offered == key].dropna().unique() if u != AS_QUOTED]
        order = demand.iloc[rows[0]]
        if any(conversion_factor(stated[0], other) != 1 for other in stated[1:]):
            text = f"{order['material']} is quoted in {listing(stated)}. Say which unit is meant."
            problems.at(order, "unit", text)
        elif stated:
            units[rows] = stated[0]
            taken.append(f"{order['material']} in {stated[0]}")
    problems.raise_if_any()
    if taken:
        progress.warning(
            f"Where the demand's unit is '{AS_QUOTED}', it is taken from the quotes: "
            f"{listing(taken)}. Check that the quantities are in those units."
        )
    return pd.Series(units, index=demand.index, dtype=object)


def material_groups(demand: pd.DataFrame, quotes: pd.DataFrame) -> list[MaterialGroup]:
    """Rows with a quantity of 0 need no quote, and are in no group."""
    needed = np.flatnonzero(demand["quantity"].to_numpy() > 0)
    orders = pd.Series(needed).groupby(name_keys(demand["material"])[needed]).indices
    offered = quotes.groupby(name_keys(quotes["material"])).indices
    groups = [MaterialGroup(needed[rows], offered[k]) for k, rows in orders.items() if k in offered]
    units = demand["unit"].to_numpy(object), quotes["unit"].to_numpy(object)
    return [part for group in groups for part in _split_by_unit(group, *units)]


def _split_by_unit(
    group: MaterialGroup, needed_in: np.ndarray, quoted_in: np.ndarray
) -> list[MaterialGroup]:
    """Timber that is needed and quoted both in m3 and in pieces is two products of one name."""
    orders, quotes = needed_in[group.orders], quoted_in[group.quotes]
    if pd.isna(quotes).any():
        return [group]
    families = unit_families(np.concatenate([orders, quotes]))
    needed, quoted = families[: len(orders)], families[len(orders) :]
    if set(needed) != set(quoted):
        return [group]
    return [
        MaterialGroup(group.orders[needed == unit], group.quotes[quoted == unit])
        for unit in dict.fromkeys(needed)
    ]


def unit_families(units: np.ndarray | pd.Series) -> np.ndarray:
    """For each unit, the first of them that it converts to."""
    codes, distinct = pd.factorize(units)
    first = [next(u for u in distinct if conversion_factor(unit, u)) for unit in distinct]
    return np.array(first, dtype=object)[codes]


def quote_units(
    demand: pd.DataFrame, quotes: pd.DataFrame, groups: list[MaterialGroup], problems: Problems
) -> pd.Series:
    """The unit of each quote, where one that states none is in its demand's."""
    units = quotes["unit"].to_numpy(object).copy()
    needed_units = demand["unit"].to_numpy(object)
    for group in groups:
        unstated = group.quotes[pd.isna(units[group.quotes])]
        first, *others = pd.unique(needed_units[group.orders])
        if all(conversion_factor(first, other) == 1 for other in others):
            units[unstated] = first
            continue
        for _, quote in quotes.iloc[unstated].iterrows():
            problems.at(
                quote,
                "unit",
                f"{quote['material']} is needed in {listing([first, *others])}, so the quote's "
                "unit is unclear. Fill it in.",
            )
    return pd.Series(units, index=quotes.index, dtype=object)


class UnitFactors:
    """How many of a quote's units make one of an order's."""

    def __init__(self, demand: pd.DataFrame, quotes: pd.DataFrame) -> None:
        self._demand, self._quotes = demand, quotes
        self._needed_in, needed = pd.factorize(demand["unit"])
        self._quoted_in, quoted = pd.factorize(quotes["unit"].fillna(""))
        self._direct = np.array(
            [[conversion_factor(source, target) for target in quoted] for source in needed], float
        )
        self._per_tonne = np.array([conversion_factor("t", unit) for unit in quoted], float)
        self._tonnes = demand["tonnes_per_unit"].to_numpy(float)

    def of(self, orders: np.ndarray, quotes: np.ndarray) -> np.ndarray:
        """For row numbers that broadcast. NaN where the units do not convert."""
        direct = self._by_unit(orders, quotes)
        if not np.isnan(direct).any():
            return direct
        by_weight = self._tonnes[orders] * self._per_tonne[self._quoted_in[quotes]]
        return np.where(np.isnan(direct), by_weight, direct)

    def check(self, group: MaterialGroup, problems: Problems, progress: Progress) -> None:
        """Note each quote whose unit does not fit, and warn where it fits only by weight."""
        kinds = self._needed_in[group.orders] * 2 + np.isnan(self._tonnes[group.orders])
        samples = group.orders[np.unique(kinds, return_index=True)[1]]
        unfit = np.isnan(self.of(samples[:, None], group.quotes))
        stated = self._quotes["unit"].notna().to_numpy()[group.quotes]
        for column in np.flatnonzero(unfit.any(axis=0) & stated):
            quote = self._quotes.iloc[group.quotes[column]]
            order = self._demand.iloc[samples[unfit[:, column].argmax()]]
            by_mass = conversion_factor("t", quote["unit"]) is not None
            problems.at(
                quote,
                "unit",
                f"{quote['supplier']} quotes {quote['material']} in '{quote['unit']}', but "
                f"{order['source_file']}, row {order['source_row']} needs it in '{order['unit']}', "
                f"and these do not convert. Give the quote in {order['unit']}"
                + (", or fill in the demand's tonnes_per_unit." if by_mass else "."),
            )
        weighed = np.isnan(self._by_unit(samples[:, None], group.quotes)) & ~unfit
        if weighed.any():
            order = self._demand.iloc[samples[weighed.any(axis=1).argmax()]]
            suppliers = self._quotes["supplier"].iloc[group.quotes[weighed.any(axis=0)]]
            progress.warning(
                f"{order['material']} is needed in {order['unit']} and quoted by weight "
                f"({listing(suppliers)}). It was converted with the demand's tonnes_per_unit, "
                f"such as {order['tonnes_per_unit']:g}. Check that figure."
            )

    def _by_unit(self, orders: np.ndarray, quotes: np.ndarray) -> np.ndarray:
        return self._direct[self._needed_in[orders], self._quoted_in[quotes]]
