"""Options: one alternative of a component, with one supplier for each of its materials."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.materials.leed import slacks, ways_to_earn
from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.progress import Progress, checkpoint

NO_OFFER = -1
_LISTED_IN_FULL = 2_000


@dataclass(frozen=True)
class Combinations:
    """Each list has an array for each decision, with a row for each of its options."""

    offers: list[np.ndarray]
    """Row numbers of offers, padded with NO_OFFER."""
    values: list[np.ndarray]
    """Rated cost, rated carbon and, under a LEED minimum, the slacks."""

    def offers_of(self, picks: np.ndarray) -> np.ndarray:
        """A row for each design, holding all its offers."""
        return np.hstack([each[rows] for each, rows in zip(self.offers, picks.T, strict=True)])


def count_options(offers: pd.DataFrame) -> list[int]:
    """For each decision. Python's own integers, as their product is beyond NumPy's."""
    sellers = offers.groupby(["decision", "build", "part"]).size()
    return [
        sum(math.prod(each.tolist()) for _, each in own.groupby(level="build"))
        for _, own in sellers.groupby(level="decision")
    ]


def combine(offers: pd.DataFrame, min_leed_points: int, progress: Progress) -> Combinations:
    values = offers[["rated_cost", "rated_carbon"]].to_numpy()
    merits = values
    if min_leed_points:
        values = np.column_stack([values, slacks(offers)])
        needed = sorted({column for way in ways_to_earn(min_leed_points) for column in way})
        merits = np.column_stack([merits, -values[:, needed]])
    values = np.vstack([values, np.zeros(values.shape[1])])  # what NO_OFFER points at

    tree: dict[int, dict[int, dict[int, list[int]]]] = {}
    for row, (decision, build, part) in enumerate(offers[["decision", "build", "part"]].to_numpy()):
        tree.setdefault(decision, {}).setdefault(build, {}).setdefault(part, []).append(row)
    tables = []
    for builds in tree.values():
        lists = [
            _mixes(list(parts.values()), merits, offers, progress) for parts in builds.values()
        ]
        width = max(each.shape[1] for each in lists)
        padding = [np.full((len(each), width - each.shape[1]), NO_OFFER) for each in lists]
        tables.append(np.vstack([np.hstack(pair) for pair in zip(lists, padding, strict=True)]))
    return Combinations(tables, [values[table].sum(axis=1) for table in tables])


def _mixes(
    parts: list[list[int]], merits: np.ndarray, offers: pd.DataFrame, progress: Progress
) -> np.ndarray:
    """Every mix of suppliers for one alternative. Where they are very many, only unbeaten ones."""
    mixes = np.empty((1, 0), dtype=np.intp)
    for sellers in parts:
        checkpoint(progress)
        if len(mixes) * len(sellers) > limits.SUPPLIER_MIXES:
            raise InputError(
                f"The alternative '{offers['alternative'].iloc[sellers[0]]}' has more than "
                f"{limits.SUPPLIER_MIXES:,} useful mixes of suppliers. Split its component in two."
            )
        mixes = np.column_stack([mixes.repeat(len(sellers), axis=0), np.tile(sellers, len(mixes))])
        if len(mixes) > _LISTED_IN_FULL:
            mixes = mixes[non_dominated(merits[mixes].sum(axis=1), progress=progress)]
    return mixes
