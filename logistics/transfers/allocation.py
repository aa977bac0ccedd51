"""Giving requests their cheapest paths, in rounds, until stock, supply or space runs out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.transfers.batches import Batches, ragged
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.issuing import ISSUE, intended
from sitesupply.logistics.transfers.keys import Weighing
from sitesupply.logistics.transfers.paths import Paths, Steps, cheapest_paths, trace
from sitesupply.logistics.transfers.plan import MOVED, USED
from sitesupply.logistics.transfers.requests import BUFFER, OPTIONAL, Requests

_MOST_ROUNDS = 100
_NO_ROOM = 1e-7


@dataclass(frozen=True)
class _Choices:
    """The best batch for each request that has one."""

    request: np.ndarray
    batch: np.ndarray
    weight: np.ndarray

    def only(self, rows: np.ndarray) -> _Choices:
        return _Choices(self.request[rows], self.batch[rows], self.weight[rows])


class Allocation:
    """One plan in the making. Stock on hand takes up its space until it is given to a request."""

    def __init__(
        self,
        case: Case,
        batches: Batches,
        requests: Requests,
        weighing: Weighing,
        progress: Progress,
    ) -> None:
        self._case, self._batches, self._requests = case, batches, requests
        self._weighing, self._progress = weighing, progress
        self.wanted = requests.rows["quantity"].copy()
        shortage = weighing.shortage[requests.rows["material"]]
        self._going_without = np.where(requests.rows["kind"] == OPTIONAL, shortage, np.inf)
        self.bought = np.zeros(batches.fresh.shape)
        self.issues = [np.empty(0, ISSUE)]
        lots = case.lots
        self._on_hand = lots["quantity"].copy()
        self._room = np.tile(case.storage, (case.periods, 1))
        self._occupy(batches.of_lot, lots["place"], self._on_hand)
        last = np.minimum(batches.last[batches.of_lot], case.periods - 1)
        self._lot, waited = ragged(last - lots["period"] + 1)
        self._lot_batch = batches.later(batches.of_lot[self._lot], waited)

    def give_out_stock(self, reserve: np.ndarray) -> np.ndarray:
        """Stock on hand goes where it saves the most against buying.

        `reserve` makes each lot less attractive than others. Returns what one more unit of each
        lot would have saved.
        """
        worth = np.full(len(self._on_hand), np.inf)
        if not len(worth):
            return worth
        buying = self._best_weights(self._paths(self._purchases()))
        for _ in range(_MOST_ROUNDS):
            source, lot_at = self._stock_on_hand()
            paths = self._paths(source + reserve[lot_at])
            choices = self._choose(paths)
            steps = self._trace(paths, choices)
            lot = lot_at[steps.source_batch, steps.source_place]
            rows = self._requests.rows[choices.request]
            ratio = self._case.materials.ratio[rows["material"], self._case.lots["material"][lot]]
            saving = (buying[choices.request] - choices.weight) / ratio + reserve[lot]
            order = np.lexsort((choices.weight, -saving, rows["kind"] == OPTIONAL))
            order = order[saving[order] >= 0]
            steps, lot = steps.only(order), lot[order]
            given = self._grant(choices.only(order), steps, lot, self._on_hand)
            self._on_hand -= np.bincount(lot, given, len(self._on_hand))
            self._occupy(steps.source_batch, steps.source_place, -given)
            np.minimum.at(worth, lot[given > 0], saving[order][given > 0])
            if not given.any():
                if not reserve.any():
                    break
                reserve = np.zeros(len(reserve))
            if not self._lots_remain().any():
                break
        most = worth[np.isfinite(worth)].max(initial=self._weighing.purchase.max())
        return np.where(self._lots_remain(), 0.0, np.minimum(worth, 2 * most))

    def buy(self, may_wait: bool = True) -> None:
        """Those who have the fewest other ways come first."""
        case, batches = self._case, self._batches
        at_once = self._best_weights(self._paths(self._purchases(), may_wait=False))
        for _ in range(_MOST_ROUNDS):
            paths = self._paths(self._purchases(), may_wait)
            choices = self._choose(paths)
            choices = choices.only(choices.weight < self._going_without[choices.request])
            rows = self._requests.rows[choices.request]
            saving = at_once[choices.request] - choices.weight
            substitutes = batches.material[choices.batch] != rows["material"]
            urgency = (-saving, substitutes, rows["until"], np.isfinite(saving), ~rows["is_used"])
            choices = choices.only(np.lexsort((*urgency, rows["kind"] == OPTIONAL)))
            steps = self._trace(paths, choices)
            cells = batches.period[steps.source_batch], batches.material[steps.source_batch]
            supply = np.ravel_multi_index(cells, self.bought.shape)
            on_sale = (case.materials.supply_limit - self.bought).ravel()
            given = self._grant(choices, steps, supply, on_sale)
            self.bought += np.bincount(supply, given, self.bought.size).reshape(self.bought.shape)
            if not (given.any() and self._is_open().any()):
                return

    def give_up_buffers(self) -> bool:
        """A need that was to be met from a buffer that never came is asked for anew."""
        rows = self._requests.rows
        unmet = self._is_open() & (rows["kind"] == BUFFER) & rows["is_used"]
        firm = self._requests.firm_row[
            rows["until"][unmet], rows["site"][unmet], rows["material"][unmet]
        ]
        np.add.at(self.wanted, firm, self.wanted[unmet])
        self.wanted[unmet] = 0
        return bool(unmet.any())

    def _is_open(self) -> np.ndarray:
        return self.wanted > self._case.negligible[self._requests.rows["material"]]

    def _lots_remain(self) -> np.ndarray:
        return self._on_hand > self._case.negligible[self._case.lots["material"]]

    def _best_weights(self, paths: Paths) -> np.ndarray:
        """By request. Where there is no path, it is what going without weighs."""
        weights = self._going_without.copy()
        choices = self._choose(paths)
        weights[choices.request] = np.minimum(choices.weight, weights[choices.request])
        return weights

    def _purchases(self) -> np.ndarray:
        case, fresh = self._case, self._batches.fresh
        source = np.full((len(self._batches), len(case.places)), np.inf)
        on_sale = (fresh >= 0) & (case.materials.supply_limit - self.bought > case.negligible)
        source[fresh[on_sale], CENTER] = self._weighing.purchase[np.nonzero(on_sale)[1]]
        return source

    def _stock_on_hand(self) -> tuple[np.ndarray, np.ndarray]:
        """What taking stock weighs for each batch and place, and the lot that it comes from."""
        lots = self._case.lots
        remains = self._lots_remain()[self._lot]
        lot_at = np.full(self._weighing.on_hand.shape, -1)
        lot_at[self._lot_batch[remains], lots["place"][self._lot[remains]]] = self._lot[remains]
        return np.where(lot_at >= 0, self._weighing.on_hand, np.inf), lot_at

    def _paths(self, source: np.ndarray, may_wait: bool = True) -> Paths:
        checkpoint(self._progress)
        has_room = (self._room > _NO_ROOM) & may_wait
        return cheapest_paths(self._case, self._batches, self._weighing.tolls, source, has_room)

    def _choose(self, paths: Paths) -> _Choices:
        requests, rows = self._requests, self._requests.rows
        is_open = self._is_open()[requests.option_request]
        request, batch = requests.option_request[is_open], requests.option_batch[is_open]
        pair = rows["material"][request], self._batches.material[batch]
        weight = paths.weight[batch, rows["site"][request]] * self._case.materials.ratio[pair]
        weight += self._weighing.substitution[pair]
        least = np.full(len(rows), np.inf)
        if len(request):
            starts = np.flatnonzero(np.r_[True, request[1:] != request[:-1]])
            least[request[starts]] = np.minimum.reduceat(weight, starts)
        best = np.flatnonzero((weight == least[request]) & np.isfinite(weight))
        best = best[np.unique(request[best], return_index=True)[1]]
        return _Choices(request[best], batch[best], weight[best])

    def _trace(self, paths: Paths, choices: _Choices) -> Steps:
        site = self._requests.rows["site"][choices.request]
        return trace(self._batches, self._weighing.tolls, paths, choices.batch, site)

    def _grant(
        self, choices: _Choices, steps: Steps, source: np.ndarray, available: np.ndarray
    ) -> np.ndarray:
        """Give each choice in turn what its source and the space on its way allow."""
        case, batches = self._case, self._batches
        rows, material = self._requests.rows[choices.request], batches.material[choices.batch]
        ratio = case.materials.ratio[rows["material"], material]
        given = self.wanted[choices.request] * ratio
        given *= _shares_in_turn(source, given, available)

        buffer, step = ragged(rows["until"] - rows["period"])
        goal = np.r_[steps.waits[:, 0], buffer]
        period = np.r_[batches.period[steps.waits[:, 1]], rows["period"][buffer] + step]
        cell = period * len(case.places) + np.r_[steps.waits[:, 2], rows["site"][buffer]]
        order = np.argsort(goal, kind="stable")
        goal, cell = goal[order], cell[order]
        space = case.materials.space[material[goal]]
        share = np.ones(len(given))
        np.minimum.at(share, goal, _shares_in_turn(cell, given[goal] * space, self._room.ravel()))
        given *= share
        given[given <= case.negligible[material]] = 0
        taken = np.bincount(cell, given[goal] * space, self._room.size)
        self._room -= taken.reshape(self._room.shape)

        self.wanted[choices.request] -= given / ratio
        moving, *move = steps.moves[given[steps.moves[:, 0]] > 0].T
        used = rows["is_used"] & (given > 0)
        rows = rows[used]
        batch = batches.later(choices.batch[used], rows["until"] - rows["period"])
        self.issues.append(intended(MOVED, *move, given[moving]))
        self.issues.append(intended(USED, batch, rows["site"], rows["material"], given[used]))
        return given

    def _occupy(self, batch: np.ndarray, place: np.ndarray, quantity: np.ndarray) -> None:
        """Take up space from a batch's period until it expires."""
        batches = self._batches
        space = quantity * self._case.materials.space[batches.material[batch]]
        change = np.zeros((self._case.periods + 1, len(self._case.places)))
        np.add.at(change, (batches.period[batch], place), space)
        np.add.at(change, (batches.last[batch], place), -space)
        self._room -= change.cumsum(axis=0)[:-1]


def _shares_in_turn(resource: np.ndarray, amount: np.ndarray, available: np.ndarray) -> np.ndarray:
    """The share of each amount that its resource still has, after those before it."""
    order = np.argsort(resource, kind="stable")
    resource, amount = resource[order], amount[order]
    before = amount.cumsum() - amount
    before -= before[np.searchsorted(resource, resource)]
    shares = np.ones(len(order))
    asks = amount > 0
    shares[order[asks]] = np.clip((available[resource] - before)[asks] / amount[asks], 0, 1)
    return shares
