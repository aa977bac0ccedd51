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
from sitesupply.logistics.transfers.scoring import largest_budgets

OBJECTIVE_KEYS = slice(0, 3)
CAUTION_KEYS = slice(3, 6)
"""How much of each kind of deviation is reckoned with."""
THRIFT_KEY = 6
"""Above a half, substitutes and waiting are avoided, which saves scarce supply and space."""
PATIENCE_KEY = 7
"""How much lasting stock is kept back for later needs."""
_SHARED_KEYS = 8
# Then a key for each place, on the transfers from it, and two for each material: on its stock on
# hand, and on its use as a substitute. At a half they change nothing.

_TIE = 1e-7


@dataclass(frozen=True)
class Weighing:
    tolls: Tolls
    purchase: np.ndarray
    """By material."""
    on_hand: np.ndarray
    """[batch, place]: taking a lot's stock. It is below 0, by the holding and loss that it saves."""
    substitution: np.ndarray
    """[needed, given]"""
    shortage: np.ndarray
    """By material."""


class Keys:
    def __init__(self, case: Case, batches: Batches, budgets: Budgets) -> None:
        self._case, self._batches = case, batches
        _, places, materials = case.need.shape
        self.count = _SHARED_KEYS + places + 2 * materials
        self._budgets = np.minimum(budgets, largest_budgets(case))
        figures = case.links.figures[case.links.is_open]
        self._per_load = figures.mean(axis=0) if len(figures) else np.zeros(3)
        rates = case.rates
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
        return keys

    def weighing(self, keys: np.ndarray) -> Weighing:
        case, batches, rates = self._case, self._batches, self._case.rates
        # Cubes, because the trade-offs on a front span several powers of ten.
        weights = (keys[OBJECTIVE_KEYS] ** 3 + 1e-5) / self._scale
        money = weights[0]
        caution = keys[CAUTION_KEYS] * (self._budgets > 0)
        by_place, on_hand_lean, substitute_lean = np.split(
            (2 * keys[_SHARED_KEYS:] - 1) ** 3,
            [len(case.places), len(case.places) + len(self._price)],
        )
        typical = self._typical @ weights
        whole = typical + money * self._price + _TIE
        thrift = 4 * max(2 * keys[THRIFT_KEY] - 1, 0.0) ** 4 * whole
        tie = _TIE * whole

        link = case.links.figures @ weights + _TIE * (self._per_load @ weights + _TIE)
        link = np.where(case.links.is_open, link, np.inf)
        price_risk = caution[2] * rates.price_deviation
        period, material = batches.period, batches.material
        price = rates.dispatch_price[period, :, material]
        price = price + (price_risk * rates.priced_on_dispatch)[material, None]
        dispatch = link[period, CENTER] * case.materials.load[material, None] + money * price
        holding = (money * rates.holding + tie)[:, material].T
        tolls = Tolls(
            dispatch,
            *chains(link * (1 + by_place[:, None] / 2)),
            holding + thrift[material, None] + tie[material, None],
        )

        risk = np.where(np.arange(len(case.places)) == CENTER, caution[0], caution[1])
        loss = money * (rates.loss + risk[:, None] * rates.loss_deviation)[:, material].T
        waits = (batches.last - period)[:, None]
        saved = (
            holding * waits + (loss + tie[material, None]) * (batches.last < case.periods)[:, None]
        )
        patience = keys[PATIENCE_KEY] ** 2 * waits / (waits + 1)
        lean = (on_hand_lean * typical / 2)[material, None]
        rank = np.nan_to_num(case.materials.rank)
        return Weighing(
            tolls,
            money * (rates.purchase_price + price_risk * ~rates.priced_on_dispatch) + tie,
            patience * (saved + whole[material, None] / 2) - saved + lean,
            rank * tie + (rank > 0) * (thrift + np.maximum(substitute_lean, 0) * typical / 2),
            money * rates.shortage,
        )
