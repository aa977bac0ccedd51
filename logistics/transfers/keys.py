"""What a vector of random keys, each from 0 to 1, means to the decoder.

The keys do not hold quantities. They say what each step weighs, so that every vector stands for a
sensible plan, and a large case needs hardly more of them than a small one.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.paths import Tolls, chains

OBJECTIVE_KEYS = slice(0, 3)
CAUTION_KEYS = slice(3, 6)
"""How much of each kind of deviation is reckoned with."""
THRIFT_KEY = 6
"""Above a half, substitutes and waiting are avoided, which saves scarce supply and space."""
BLEND_KEY = 7
"""Above a half, the plan is mixed with a partner: that is how it gets between a front's corners."""
PARTNER_KEYS = slice(8, 11)
_SHARED_KEYS = 11
# Then come leanings, which change nothing at a half: one for the transfers from each place, and
# one for each material as a substitute.
_TIE = 1e-7


@dataclass(frozen=True)
class Weighing:
    tolls: Tolls
    purchase: np.ndarray
    """By material."""
    on_hand: np.ndarray
    """[batch, place]: taking a lot's stock: below 0, by the holding and loss that it saves."""
    substitution: np.ndarray
    """[needed, given]"""
    shortage: np.ndarray
    """By material."""


class Keys:
    def __init__(self, case: Case, batches: Batches, budgets: Budgets) -> None:
        self._case, self._batches = case, batches
        _, places, materials = case.need.shape
        self.count = _SHARED_KEYS + places + materials
        self._has_budget = np.array(budgets) > 0
        figures, rates = case.links.figures[case.links.is_open], case.rates
        self._per_load = figures.mean(axis=0) if len(figures) else np.zeros(3)
        # What a unit of each material typically adds to each objective.
        self._typical = case.materials.load[:, None] * self._per_load
        self._typical[:, 0] += rates.holding.mean(axis=0) + rates.loss.mean(axis=0) / 2
        self._price = rates.purchase_price + rates.dispatch_price.max(axis=(0, 1))
        scale = self._typical.mean(axis=0)
        self._scale = np.where(scale > 0, scale, 1.0)

    def neutral(self, objectives: tuple[float, ...], caution: float = 0.5) -> np.ndarray:
        """The keys that weigh the objectives so, and lean no other way."""
        keys = np.full(self.count, 0.5)
        keys[OBJECTIVE_KEYS], keys[CAUTION_KEYS] = objectives, caution
        keys[PARTNER_KEYS] = np.roll(objectives, 1)
        return keys

    def weighing(self, keys: np.ndarray) -> Weighing:
        case, rates = self._case, self._case.rates
        # Cubes, because the trade-offs on a front span several powers of ten.
        weights = (keys[OBJECTIVE_KEYS] ** 3 + 1e-5) / self._scale
        money, caution = weights[0], keys[CAUTION_KEYS] * self._has_budget
        by_place, by_material = np.split((2 * keys[_SHARED_KEYS:] - 1) ** 5, [len(case.places)])
        typical = self._typical @ weights
        whole = typical + money * self._price + _TIE
        tie, thrift = _TIE * whole, 4 * max(2 * keys[THRIFT_KEY] - 1, 0.0) ** 4 * whole

        price_risk = caution[2] * rates.price_deviation
        holding = money * rates.holding + tie
        loss_caution = np.where(np.arange(len(case.places)) == CENTER, caution[0], caution[1])
        loss = money * (rates.loss + loss_caution[:, None] * rates.loss_deviation) + tie
        rank = np.nan_to_num(case.materials.rank)
        return Weighing(
            self._tolls(weights, by_place, price_risk, holding + thrift + tie),
            money * (rates.purchase_price + price_risk * ~rates.priced_on_dispatch) + tie,
            -self._if_left_alone(holding, loss),
            rank * tie + (rank > 0) * (thrift + np.maximum(by_material, 0) * typical / 4),
            money * rates.shortage,
        )

    def _tolls(
        self, weights: np.ndarray, by_place: np.ndarray, price_risk: np.ndarray, holding: np.ndarray
    ) -> Tolls:
        case, period, material = self._case, self._batches.period, self._batches.material
        link = case.links.figures @ weights + _TIE * (self._per_load @ weights + _TIE)
        link = np.where(case.links.is_open, link, np.inf)
        price = case.rates.dispatch_price[period, :, material]
        price = price + (price_risk * case.rates.priced_on_dispatch)[material, None]
        dispatch = link[period, CENTER] * case.materials.load[material, None] + weights[0] * price
        return Tolls(dispatch, *chains(link * (1 + by_place[:, None] / 2)), holding[:, material].T)

    def _if_left_alone(self, holding: np.ndarray, loss: np.ndarray) -> np.ndarray:
        """[batch, place]: what a unit weighs from now on, if it stays where it is."""
        batches = self._batches
        waits, is_lost = batches.last - batches.period, batches.last < self._case.periods
        return (holding[:, batches.material] * waits + loss[:, batches.material] * is_lost).T
