"""From random keys to a plan. All three heuristics search through this one decoder."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.transfers.allocation import Allocation
from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.issuing import carry_out, issues_of
from sitesupply.logistics.transfers.keys import BLEND_KEY, PARTNER_KEYS, THRIFT_KEY, Keys
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.plan import Plan
from sitesupply.logistics.transfers.requests import find_requests, missing_requests
from sitesupply.logistics.transfers.scoring import Scored, Shortfall, score
from sitesupply.logistics.transfers.stock_on_hand import give_out_stock


class Decoder:
    def __init__(
        self, case: Case, batches: Batches, service_level: float, budgets: Budgets
    ) -> None:
        self._case, self._batches, self._service_level = case, batches, service_level
        self._requests = find_requests(case, batches, service_level)
        self._partners: dict[tuple[float, ...], Plan] = {}
        self.keys = Keys(case, batches, budgets)

    def decode(self, keys: np.ndarray, safe: Scored, progress: Progress = SILENT) -> Scored:
        """Always a feasible plan that falls no shorter than `safe`, which is the last resort."""
        found = self._feasible(keys, safe, progress)
        share = 2 * keys[BLEND_KEY] - 1
        if share <= 0:
            return found
        # Partners come from a coarse grid of weights, so each is decoded only once.
        weights = tuple((2 * keys[PARTNER_KEYS]).round() / 2)
        if weights not in self._partners:
            self._partners[weights] = self._feasible(
                self.keys.neutral(weights), safe, progress
            ).plan
        blend = self._blend(found.plan, self._partners[weights], share, progress)
        return blend if blend.meets(safe.shortfall) else found

    def attempt(self, keys: np.ndarray, allowed: Shortfall, progress: Progress = SILENT) -> Scored:
        """A greedy plan. Where supply or space is tight, it may fall shorter than is allowed."""
        case, batches, weighing = self._case, self._batches, self.keys.weighing(keys)
        allocation = Allocation(case, batches, self._requests, weighing, progress)
        give_out_stock(allocation)
        allocation.buy()
        found = self._carry_out(allocation.bought, allocation.issues, progress)
        # Issuing oldest first can send out stock that expires before it has served its purpose.
        for may_wait in (False, False, True):
            if found.shortfall.within(allowed):
                break
            missing = missing_requests(found.plan, batches, self._service_level)
            allocation = Allocation(case, batches, missing, weighing, progress)
            allocation.go_on_from(found.plan)
            if allocation.buy(may_wait):
                found = self._carry_out(allocation.bought, allocation.issues, progress)
        return found

    def _feasible(self, keys: np.ndarray, safe: Scored, progress: Progress) -> Scored:
        found = self.attempt(keys, safe.shortfall, progress)
        for thrift in (0.7, 1.0):
            if keys[THRIFT_KEY] < thrift and not found.meets(safe.shortfall):
                keys = keys.copy()
                keys[THRIFT_KEY] = thrift
                found = self.attempt(keys, safe.shortfall, progress)
        return found if found.meets(safe.shortfall) else safe

    def _blend(self, plan: Plan, partner: Plan, share: float, progress: Progress) -> Scored:
        """Every limit is linear, so what two plans keep, their mixture keeps."""
        own, other = (issues_of(each, self._batches) for each in (plan, partner))
        own["quantity"] *= 1 - share
        other["quantity"] *= share
        bought = plan.bought * (1 - share) + partner.bought * share
        return self._carry_out(bought, [own, other], progress)

    def _carry_out(
        self, bought: np.ndarray, issues: list[np.ndarray], progress: Progress
    ) -> Scored:
        plan = carry_out(self._case, self._batches, bought, np.concatenate(issues), progress)
        return score(plan, self._service_level)
