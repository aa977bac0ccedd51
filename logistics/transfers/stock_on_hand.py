"""The decoder's first step: opening stock goes where it saves the most against buying.

Lots and requests form a small transportation problem. Greedy matching wastes the lots that could
stand in for others, which costs a front a fifth of its hypervolume, so the solver matches them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Unmeasured
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.transfers.allocation import MOST_ROUNDS, Allocation, Options
from sitesupply.logistics.transfers.paths import Steps

_OFFERS_PER_LOT = 80
"""Only the best enter a round. Those of a lot that is not used up get the next."""


@dataclass(frozen=True)
class _Offers:
    """The ways to serve requests from the lots at one place."""

    options: Options
    steps: Steps
    lot: np.ndarray
    saving: np.ndarray
    """Per unit requested. It is infinite for a request that cannot be met by buying."""


def give_out_stock(allocation: Allocation) -> None:
    case, batches, lots = allocation.case, allocation.batches, allocation.case.lots
    if not len(lots):
        return
    on_hand = lots["quantity"].copy()
    _occupy(allocation, batches.of_lot, lots["place"], on_hand)
    buying = allocation.buying_weights()
    lot, waited = ragged(
        np.minimum(batches.last[batches.of_lot] + 1, case.periods) - lots["period"]
    )
    batch, place = batches.later(batches.of_lot[lot], waited), lots["place"][lot]
    for _ in range(MOST_ROUNDS):
        remains = (on_hand > case.negligible[lots["material"]])[lot]
        lot_at = np.full(allocation.weighing.on_hand.shape, -1)
        lot_at[batch[remains], place[remains]] = lot[remains]
        offers = [_offers(allocation, lot_at, at, buying) for at in np.unique(place[remains])]
        offers = [each for each in offers if len(each.lot)]
        before = on_hand.sum()
        for each, amount in zip(offers, _matched(allocation, offers, on_hand), strict=True):
            given = allocation.grant(each.options, each.steps, amount)
            on_hand -= np.bincount(each.lot, given, len(on_hand))
            _occupy(allocation, each.steps.source_batch, each.steps.source_place, -given)
        if on_hand.sum() == before:
            return


def _offers(allocation: Allocation, lot_at: np.ndarray, place: int, buying: np.ndarray) -> _Offers:
    source = np.full(lot_at.shape, np.inf)
    here = lot_at[:, place] >= 0
    source[here, place] = allocation.weighing.on_hand[here, place]
    paths = allocation.paths(source)
    options = allocation.options(paths)
    options = options.only(options.weight < buying[options.request])
    steps = allocation.trace(paths, options)
    lot, saving = lot_at[steps.source_batch, place], buying[options.request] - options.weight
    order = np.lexsort((options.weight, -saving / options.ratio, lot))
    best = order[np.arange(len(lot)) - np.searchsorted(lot[order], lot[order]) < _OFFERS_PER_LOT]
    return _Offers(options.only(best), steps.only(best), lot[best], saving[best])


def _matched(
    allocation: Allocation, offers: list[_Offers], on_hand: np.ndarray
) -> list[np.ndarray]:
    """The amount that each offer gets of its lot."""
    if not offers:
        return []
    columns = [
        (o.lot, o.saving, o.options.request, o.options.ratio, o.options.weight) for o in offers
    ]
    lot, saving, request, ratio, weight = map(np.concatenate, zip(*columns, strict=True))
    is_finite = np.isfinite(saving)
    size = max(np.abs(weight).max(), saving[is_finite].max(initial=0)) or 1.0
    saving = np.where(is_finite, saving, 10 * size - weight)

    model = Model()
    served = model.add_variables(len(lot), cost=-1000 * saving / size)
    model.add_terms(model.add_constraints(len(on_hand), upper=on_hand.clip(0))[lot], served, ratio)
    requests, row = np.unique(request, return_inverse=True)
    wanted = model.add_constraints(len(requests), upper=allocation.wanted[requests])
    model.add_terms(wanted[row], served)
    amounts = model.solve(SolveOptions(None), Unmeasured(allocation.progress))[served] * ratio
    return np.split(amounts, np.cumsum([len(each.lot) for each in offers])[:-1])


def _occupy(
    allocation: Allocation, batch: np.ndarray, place: np.ndarray, quantity: np.ndarray
) -> None:
    """Stock takes up its space from its batch's period until it expires, or is given away."""
    case, batches = allocation.case, allocation.batches
    space = quantity * case.materials.space[batches.material[batch]]
    change = np.zeros((case.periods + 1, len(case.places)))
    np.add.at(change, (batches.period[batch], place), space)
    np.add.at(change, (batches.last[batch], place), -space)
    allocation.room -= change.cumsum(axis=0)[:-1]
