"""From random keys to a plan. All three heuristics search through this one decoder."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.transfers.allocation import Allocation
from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.issuing import carry_out, issues_of
from sitesupply.logistics.transfers.keys import THRIFT_KEY, Keys
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.requests import find_requests
from sitesupply.logistics.transfers.scoring import Scored, score


class Decoder:
    def __init__(
        self, case: Case, batches: Batches, service_level: float, budgets: Budgets
    ) -> None:
        self._case, self._batches, self._service_level = case, batches, service_level
        self._requests = find_requests(case, batches, service_level)
        self.keys = Keys(case, batches, budgets)

    def decode(self, keys: np.ndarray, safe: Scored, progress: Progress = SILENT) -> Scored:
        """Always a feasible plan that falls no shorter than `safe`, which is the last resort."""
        found = self.attempt(keys, progress)
        if not found.meets(safe.shortfall):
            thrifty = keys.copy()
            thrifty[THRIFT_KEY] = 1
            found = self.attempt(thrifty, progress)
        return found if found.meets(safe.shortfall) else safe

    def attempt(self, keys: np.ndarray, progress: Progress = SILENT) -> Scored:
        """A greedy plan. Where supply or space is tight, it may fall shorter than it must."""
        weighing = self.keys.weighing(keys)
        allocation = Allocation(self._case, self._batches, self._requests, weighing, progress)
        allocation.give_out_stock()
        allocation.buy()
        if allocation.give_up_buffers():
            allocation.give_out_stock()
            allocation.buy()
        found = self._carry_out(allocation, progress)

        # Issuing oldest first can send out stock that expires before the need it was meant for.
        cells = np.nonzero(self._case.need)
        firm = self._requests.firm_row[cells]
        missing = found.plan.below_service(self._service_level)[cells] - allocation.wanted[firm]
        if (missing > self._case.negligible[cells[2]]).any():
            allocation.wanted[:] = 0
            allocation.wanted[firm] = np.maximum(missing, 0)
            allocation.issues = [issues_of(found.plan, self._batches)]
            allocation.buy(may_wait=False)
            found = self._carry_out(allocation, progress)
        return found

    def _carry_out(self, allocation: Allocation, progress: Progress) -> Scored:
        issues = np.concatenate(allocation.issues)
        plan = carry_out(self._case, self._batches, allocation.bought, issues, progress)
        return score(plan, self._service_level)
