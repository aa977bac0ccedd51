"""The tables of a front: each design's totals and marks, and its choices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sitesupply.logistics.materials.combinations import NO_OFFER
from sitesupply.logistics.materials.leed import with_points
from sitesupply.logistics.materials.offers import PHASE_COLUMNS
from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.recommendation import recommended
from sitesupply.logistics.pareto.sums import ROUNDING
from sitesupply.logistics.tables.catalog.designs import CHOICES

_SUMMED = [
    *("cost", "carbon", "rated_cost", "rated_carbon"),
    *("leed_cost", "recycled_cost", "regional_cost"),
    *PHASE_COLUMNS,
]
_KG_PER_TONNE = 1000


def describe_designs(
    offers: pd.DataFrame, taken: np.ndarray, weights: Sequence[float]
) -> tuple[pd.DataFrame, np.ndarray]:
    """The front, numbered by rising real cost, and `taken` (each design's offers) in that order."""
    values = np.vstack([offers[_SUMMED].to_numpy(dtype=float), np.zeros(len(_SUMMED))])
    sums = pd.DataFrame(sum(values[column] for column in taken.T), columns=_SUMMED)
    order = np.lexsort((sums["carbon"], sums["cost"]))
    front, taken = with_points(sums.iloc[order].reset_index(drop=True)), taken[order]

    real_front = non_dominated(front[["cost", "carbon"]], ROUNDING)
    cheapest = front.iloc[real_front[0]]
    steps = front.iloc[real_front][["cost", "carbon"]].diff()
    extra_cost, saved = front["cost"] - cheapest["cost"], cheapest["carbon"] - front["carbon"]
    rows = front.index
    return front.assign(
        design=rows + 1,
        cheapest=rows == real_front[0],
        lowest_carbon=rows == real_front[-1],
        recommended=rows == recommended(front[["rated_cost", "rated_carbon"]], weights),
        extra_cost=extra_cost,
        carbon_saved=saved,
        cost_per_tonne_saved=extra_cost / saved.where(saved > 0) * _KG_PER_TONNE,
        step_cost_per_tonne=steps["cost"] / -steps["carbon"] * _KG_PER_TONNE,
        alternatives=_in_words(offers, taken),
    ), taken


def list_choices(offers: pd.DataFrame, taken: np.ndarray) -> pd.DataFrame:
    designs, columns = np.nonzero(taken != NO_OFFER)
    names = [name for name in CHOICES.names if name != "design"]
    return (
        offers[names]
        .iloc[taken[designs, columns]]
        .reset_index(drop=True)
        .assign(design=designs + 1)
    )


def _in_words(offers: pd.DataFrame, taken: np.ndarray) -> list[str]:
    words = offers["component"] + ": " + offers["alternative"]
    if offers["site"].nunique() > 1:
        words = offers["site"] + ", " + words
    texts = words.to_numpy(dtype=object)
    return ["; ".join(dict.fromkeys(texts[row[row != NO_OFFER]])) for row in taken]
