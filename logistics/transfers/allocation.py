"""Giving requests their cheapest paths, in rounds, until supply or space runs out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.issuing import ISSUE, intended, issues_of
from sitesupply.logistics.transfers.keys import Weighing
from sitesupply.logistics.transfers.paths import Paths, Steps, cheapest_paths, trace
from sitesupply.logistics.transfers.plan import HELD, MOVED, USED, Plan
from sitesupply.logistics.transfers.requests import OPTIONAL, Requests

MOST_ROUNDS = 100
_NO_ROOM = 1e-7


@dataclass(frozen=True)
class Options:
    """Ways to serve requests. The weight is per unit requested."""

    request: np.ndarray
    batch: np.ndarray
    ratio: np.ndarray
    weight: np.ndarray

    def only(self, rows: np.ndarray) -> Options:
        return Options(self.request[rows], self.batch[rows], self.ratio[rows], self.weight[rows])

    def best(self) -> Options:
        """One for each request."""
        starts = np.flatnonzero(np.diff(self.request, prepend=-1))
        if not len(starts):
            return self
        counts = np.diff(starts, append=len(self.request))
        least = np.repeat(np.minimum.reduceat(self.weight, starts), counts)
        rows = np.flatnonzero(self.weight == least)
        return self.only(rows[np.diff(self.request[rows], prepend=-1) != 0])


class Allocation:
    """One plan in the making."""

    def __init__(
        self,
        case: Case,
        batches: Batches,
        requests: Requests,
        weighing: Weighing,
        progress: Progress,
    ) -> None:
        self.case, self.batches, self.requests = case, batches, requests
        self.weighing, self.progress = weighing, progress
        self.wanted = requests.rows["quantity"].copy()
        self.bought = np.zeros(batches.fresh.shape)
        self.issues = [np.empty(0, ISSUE)]
        self.room = np.tile(case.storage, (case.periods, 1))
        shortage = weighing.shortage[requests.rows["material"]]
        self._going_without = np.where(requests.rows["kind"] == OPTIONAL, shortage, np.inf)

    def go_on_from(self, plan: Plan) -> None:
        self.bought, self.issues = plan.bought.copy(), [issues_of(plan, self.batches)]
        self.room -= plan.total(HELD) @ self.case.materials.space

    def buy(self, may_wait: bool = True) -> bool:
        """Those who have the fewest other ways come first. Returns whether anything was bought."""
        batches, before = self.batches, len(self.issues)
        at_once = self.buying_weights(may_wait=False)
        for _ in range(MOST_ROUNDS):
            paths = self.paths(self._purchases(), may_wait)
            best = self.options(paths).best()
            best = best.only(best.weight < self._going_without[best.request])
            rows = self.requests.rows[best.request]
            saving = at_once[best.request] - best.weight
            substitutes = batches.material[best.batch] != rows["material"]
            urgency = (-saving, substitutes, rows["until"], np.isfinite(saving), ~rows["is_used"])
            best = best.only(np.lexsort((*urgency, rows["kind"] == OPTIONAL)))

            steps = self.trace(paths, best)
            cells = batches.period[steps.source_batch], batches.material[steps.source_batch]
            supply = np.ravel_multi_index(cells, self.bought.shape)
            asked = self.wanted[best.request] * best.ratio
            on_sale = (self.case.materials.supply_limit - self.bought).ravel()
            given = self.grant(best, steps, asked * _shares_in_turn(supply, asked, on_sale))
            self.bought += np.bincount(supply, given, self.bought.size).reshape(self.bought.shape)
            if not (given.any() and self._is_open().any()):
                break
        return len(self.issues) > before

    def buying_weights(self, may_wait: bool = True) -> np.ndarray:
        """By request: what buying weighs, or going without where that is allowed and less."""
        weights = self._going_without.copy()
        best = self.options(self.paths(self._purchases(), may_wait)).best()
        weights[best.request] = np.minimum(best.weight, weights[best.request])
        return weights

    def paths(self, source: np.ndarray, may_wait: bool = True) -> Paths:
        checkpoint(self.progress)
        has_room = (self.room > _NO_ROOM) & may_wait
        return cheapest_paths(self.case, self.batches, self.weighing.tolls, source, has_room)

    def options(self, paths: Paths) -> Options:
        """All that open requests have, in the order of the requests."""
        requests, rows = self.requests, self.requests.rows
        exists = np.isfinite(paths.weight).any(axis=1)
        found = np.flatnonzero(exists[requests.option_batch])
        found = found[self._is_open()[requests.option_request[found]]]
        request, batch = requests.option_request[found], requests.option_batch[found]
        pair = rows["material"][request], self.batches.material[batch]
        ratio = self.case.materials.ratio[pair]
        weight = paths.weight[batch, rows["site"][request]] * ratio
        options = Options(request, batch, ratio, weight + self.weighing.substitution[pair])
        return options.only(np.isfinite(weight))

    def trace(self, paths: Paths, options: Options) -> Steps:
        site = self.requests.rows["site"][options.request]
        return trace(self.batches, self.weighing.tolls, paths, options.batch, site)

    def grant(self, options: Options, steps: Steps, amount: np.ndarray) -> np.ndarray:
        """Give each option in turn as much of its amount as there is space for on its way."""
        rows, material = self.requests.rows[options.request], self.batches.material[options.batch]
        goal, cell = self._stays(rows, steps)
        space = self.case.materials.space[material[goal]]
        share = np.ones(len(amount))
        np.minimum.at(share, goal, _shares_in_turn(cell, amount[goal] * space, self.room.ravel()))
        given = amount * share
        given[given <= self.case.negligible[material]] = 0
        if not given.any():
            return given
        self.room -= np.bincount(cell, given[goal] * space, self.room.size).reshape(self.room.shape)
        self.wanted -= np.bincount(options.request, given / options.ratio, len(self.wanted))

        moving, batch, origin, destination = steps.moves.T
        self.issues.append(intended(MOVED, batch, origin, destination, given[moving]))
        used = rows[rows["is_used"]]
        batch = self.batches.later(options.batch[rows["is_used"]], used["until"] - used["period"])
        quantity = given[rows["is_used"]]
        self.issues.append(intended(USED, batch, used["site"], used["material"], quantity))
        return given

    def _stays(self, rows: np.ndarray, steps: Steps) -> tuple[np.ndarray, np.ndarray]:
        """Each period's end that a path spends somewhere: its goal, and its cell of `room`."""
        buffer, step = ragged(rows["until"] - rows["period"])
        goal = np.concatenate([steps.waits[:, 0], buffer])
        waited_in = self.batches.period[steps.waits[:, 1]]
        period = np.concatenate([waited_in, rows["period"][buffer] + step])
        place = np.concatenate([steps.waits[:, 2], rows["site"][buffer]])
        order = np.argsort(goal, kind="stable")
        return goal[order], (period * len(self.case.places) + place)[order]

    def _is_open(self) -> np.ndarray:
        return self.wanted > self.case.negligible[self.requests.rows["material"]]

    def _purchases(self) -> np.ndarray:
        case, fresh = self.case, self.batches.fresh
        source = np.full((len(self.batches), len(case.places)), np.inf)
        on_sale = (fresh >= 0) & (case.materials.supply_limit - self.bought > case.negligible)
        source[fresh[on_sale], CENTER] = self.weighing.purchase[np.nonzero(on_sale)[1]]
        return source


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
