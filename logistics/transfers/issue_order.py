"""Yes-or-no decisions that hold the linear model to issuing the oldest stock first.

Most plans keep that order unasked, so the decisions are added only where one has broken it.
"""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.solver.solution import Solution
from sitesupply.logistics.transfers.linear_model import LinearModel


class IssueOrder:
    def __init__(self, linear: LinearModel) -> None:
        self._linear = linear
        self._cell = (
            linear.batches.period * len(linear.case.materials.names) + linear.batches.material
        )
        self._enforced: list[tuple[int, int]] = []
        self.emptied = np.empty(0, dtype=int)
        """The variables: 1 if a place has nothing left of a batch, and may issue the next."""

    def enforce_where_broken(self, solution: Solution) -> bool:
        """Returns whether the solution breaks the order anywhere that was free so far."""
        linear, batches = self._linear, self._linear.batches
        noise = linear.case.negligible[batches.material, None]
        issued = self._issued(solution)
        row = np.arange(len(batches))[:, None]
        oldest_left = np.full((batches.fresh.size, issued.shape[1]), len(batches))
        np.minimum.at(
            oldest_left, self._cell, np.where(solution[linear.left] > noise, row, len(batches))
        )
        batch, place = np.nonzero(issued & (row > oldest_left[self._cell]))
        broken = set(zip(self._cell[batch].tolist(), place.tolist(), strict=True))
        broken -= set(self._enforced)
        for cell, at in sorted(broken):
            self._enforce(np.flatnonzero(self._cell == cell), at)
        self._enforced += sorted(broken)
        return bool(broken)

    def guess(self, solution: Solution) -> np.ndarray:
        """Values for `emptied`: all that is older than the newest stock that a solution issues."""
        issued = self._issued(solution)
        newer = [issued[self._cell == cell, place][1:] for cell, place in self._enforced]
        return np.concatenate([np.maximum.accumulate(each[::-1])[::-1] for each in newer]) * 1.0

    def _issued(self, solution: Solution) -> np.ndarray:
        """[batch, place]: whether any is issued."""
        linear = self._linear
        issued = np.zeros(linear.left.shape)
        np.add.at(issued, (linear.issues["batch"], linear.issues["place"]), solution[linear.issued])
        return issued > linear.case.negligible[linear.batches.material, None]

    def _enforce(self, batch: np.ndarray, place: int) -> None:
        """`batch` are one period's rows of one material, oldest first."""
        linear, model = self._linear, self._linear.model
        most = np.array([self._most_of(row) for row in batch])
        emptied = model.add_variables(len(batch) - 1, upper=1)
        nothing_left = model.add_constraints(len(emptied), upper=most[:-1])
        model.add_terms(nothing_left, linear.left[batch[:-1], place])
        model.add_terms(nothing_left, emptied, most[:-1])

        waits_its_turn = model.add_constraints(len(emptied), upper=0)
        newer = (linear.issues["place"] == place) & np.isin(linear.issues["batch"], batch[1:])
        model.add_terms(
            waits_its_turn[linear.issues["batch"][newer] - batch[1]], linear.issued[newer]
        )
        model.add_terms(waits_its_turn, emptied, -most[1:])

        in_turn = model.add_constraints(len(emptied) - 1, upper=0)
        model.add_terms(in_turn, emptied[1:])
        model.add_terms(in_turn, emptied[:-1], -1)
        self.emptied = np.r_[self.emptied, emptied]

    def _most_of(self, row: int) -> float:
        """A batch's lots, and as much as could be bought for it to any purpose."""
        case, batches = self._linear.case, self._linear.batches
        material, last = batches.material[row], batches.last[row]
        same = (batches.material == material) & (batches.last == last)
        lots = case.lots["quantity"][same[batches.of_lot]].sum()
        fresh = batches.fresh[: batches.period[row] + 1, material]
        bought_in = np.flatnonzero((fresh >= 0) & same[fresh])
        if not len(bought_in):
            return float(lots)
        life = slice(bought_in[0], last + 1)
        suits = ~np.isnan(case.materials.rank[:, material])
        needs = case.need[life].sum(axis=(0, 1)) @ (suits * case.materials.ratio[:, material])
        useful = needs + case.safety_stock[life, :, material].sum()
        return float(lots + min(useful, len(bought_in) * case.materials.supply_limit[material]))
