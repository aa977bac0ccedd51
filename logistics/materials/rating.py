"""Rated cost and carbon: the real ones, weighed by the suppliers' scores.

They steer the search, but are neither money nor kilograms.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.materials.options import Scenario
from sitesupply.logistics.pareto.weights import shares
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.materials import LATER_PHASES, SUPPLIER_CRITERIA
from sitesupply.logistics.wording import listing

NEUTRAL_SCORE = 3.0
_SCORES = [f"score_{criterion}" for criterion in SUPPLIER_CRITERIA]


def fill_scores(offers: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    """A distance score falls from 5 for a site's nearest supplier to 1 for its farthest."""
    km = offers["distance_km"]
    nearest, farthest = (km.groupby(offers["site"]).transform(end) for end in ("min", "max"))
    by_distance = 5 - 4 * (km - nearest) / (farthest - nearest).where(farthest > nearest)
    if offers["score_distance"].isna().any() and by_distance.notna().any():
        progress.message(
            "Empty distance scores fall from 5 for the nearest supplier "
            f"({km.min():,.1f} km) to 1 for the farthest ({km.max():,.1f} km)."
        )
    filled = offers.assign(score_distance=offers["score_distance"].fillna(by_distance))
    for column in _SCORES:
        if len(unscored := filled["supplier"][filled[column].isna()]):
            progress.warning(f"{column} is taken as 3 for {listing(unscored)}, who have none.")
    return filled.fillna(dict.fromkeys(_SCORES, NEUTRAL_SCORE))


def rate(
    offers: pd.DataFrame, scenario: Scenario, own_weights: tuple[float, ...] | None = None
) -> pd.DataFrame:
    """Add rated_cost and rated_carbon, by Eq. 3 and 4 of the paper."""
    if scenario is Scenario.UNRATED:
        return offers.assign(rated_cost=offers["cost"], rated_carbon=offers["carbon"])
    cost, quality, environment, distance = _divisors(offers[_SCORES], scenario, own_weights).T
    later_cost = sum(offers[f"{phase}_cost"] for phase in LATER_PHASES)
    later_carbon = sum(offers[f"{phase}_carbon"] for phase in LATER_PHASES)
    made = offers["material_carbon"]
    # Dividing stored carbon, which is negative, would punish a good score.
    made = (made / environment).where(
        (made >= 0) | (scenario is not Scenario.OWN), made * environment
    )
    bought = offers["material_cost"] / cost + later_cost + offers["transport_cost"] / distance
    return offers.assign(
        rated_cost=bought / quality,
        rated_carbon=made + later_carbon + offers["transport_carbon"] / distance,
    )


def _divisors(
    scores: pd.DataFrame, scenario: Scenario, own_weights: tuple[float, ...] | None
) -> np.ndarray:
    if scenario is Scenario.OWN:
        weights = np.array(shares(own_weights or (1, 1, 1, 1)))
        return (scores.to_numpy() / NEUTRAL_SCORE) ** (4 * weights)
    if scenario is Scenario.EQUAL:
        return scores.to_numpy() * 0.25
    return scores.to_numpy() * np.where(np.arange(4) == scenario - 1, 0.7, 0.1)
