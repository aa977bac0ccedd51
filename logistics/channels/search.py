"""Finding the cheapest plan, or a good one in the time allowed."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from sitesupply.logistics.channels.case import NOISE, Case
from sitesupply.logistics.channels.formulation import Formulation
from sitesupply.logistics.channels.options import ChannelOptions
from sitesupply.logistics.channels.shortfalls import explain_shortfalls
from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.progress import Part, Progress, nth_part
from sitesupply.logistics.row_groups import sum_by
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import (
    NoPlanInTimeError,
    Solution,
    Status,
)

USUAL_GAP = 0.01
_PROOF_TIME_S = 4.0
_MATERIALS_TIME_S = 4.0
_TO_THE_END = SolveOptions(time_limit_s=None)
_STOCK_TIE_BREAK = 1e-6


@dataclass(frozen=True)
class Found:
    """Quantities by lane and period."""

    delivered: np.ndarray
    stock: np.ndarray
    bound: float
    """No plan costs less."""
    ran_out_of_time: bool

    @property
    def opening_stock(self) -> np.ndarray:
        return np.pad(self.stock[:, :-1], ((0, 0), (1, 0)))


def search(case: Case, options: ChannelOptions, progress: Progress) -> Found:
    gap = USUAL_GAP if options.gap is None else options.gap
    work = _Search(case, Deadline.after(options.time_limit_s), Part(progress, 0, 0.1))
    in_time = work.improve(gap, math.inf, Part(progress, 0.1, 0.6))
    if options.gap is None and in_time:
        # Purchase dwarfs the other costs, so a plan within 1% may still order far too often.
        work.improve_each_material(Part(progress, 0.6, 0.8))
        work.improve(0, _PROOF_TIME_S, Part(progress, 0.8, 0.95))
    delivered, stock = work.settle(Part(progress, 0.95, 1))
    return Found(without_noise(delivered), without_noise(stock), work.best.bound, not in_time)


def without_noise(quantities: np.ndarray) -> np.ndarray:
    return np.where(np.abs(quantities) < NOISE / 10, 0.0, quantities.round(9))


class _Search:
    """The LP, with each delivery that it makes paid in full, is a plan: so there always is one."""

    def __init__(self, case: Case, deadline: Deadline, progress: Progress) -> None:
        self._deadline = deadline
        self._formulation = Formulation(case)
        self._model, self._made = self._formulation.model, self._formulation.add_costs()
        self._drop_of = case.index_by_lane("drop")
        charged = {
            drop: lane.need.material
            for drop, lane in zip(self._drop_of, case.lanes, strict=True)
            if lane.delivery_cost > 0
        }
        self._choices, self._material_of = self._made[list(charged)], np.array([*charged.values()])

        relaxed = self._model.solve(_TO_THE_END, progress)
        if not relaxed.feasible:
            raise InfeasibleError(explain_shortfalls(case, progress))
        values = self._paying_for_each_drop(relaxed)
        self.best = replace(relaxed, values=values, objective=self._model.cost_of(values))
        self._model.set_integer(self._choices)

    def improve_each_material(self, progress: Progress) -> None:
        """With the other materials' deliveries held, one's own are found in a moment."""
        materials = np.unique(self._material_of)
        if len(materials) < 2:
            return
        for index, material in enumerate(materials):
            if self.best.gap == 0 or self._deadline.passed:
                break
            held = self._choices[self._material_of != material]
            self._model.set_bounds(held, lower=self.best[held], upper=self.best[held])
            time_s = min(self._deadline.left_s, _MATERIALS_TIME_S / len(materials))
            step = nth_part(progress, index, len(materials))
            self._try(0, time_s, step)
            self._model.set_bounds(held, lower=0, upper=1)

    def improve(self, gap: float, most_s: float, progress: Progress) -> bool:
        """Whether the plan came within `gap` in the time."""
        if self.best.gap <= gap:
            return True
        found = self._try(gap, min(self._deadline.left_s, most_s), progress)
        if found is not None:
            self.best = replace(self.best, bound=max(self.best.bound, found.bound))
        return self.best.gap <= gap or (found is not None and found.status is Status.OPTIMAL)

    def settle(self, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        """The deliveries and the stock, solved again with the drops fixed.

        Within its tolerance the solver can slip a crumb through a drop that it does not pay for.
        """
        model, choices, plan = self._model, self._choices, self.best
        model.set_integer(choices, False)
        model.add_costs(self._formulation.stock, _STOCK_TIE_BREAK)
        for values in (plan.values, self._paying_for_each_drop(plan)):
            model.set_bounds(choices, lower=values[choices], upper=values[choices])
            if (settled := model.solve(_TO_THE_END, progress)).feasible:
                plan = settled
                break
        return plan[self._formulation.delivered], plan[self._formulation.stock]

    def _try(self, gap: float, time_s: float, progress: Progress) -> Solution | None:
        if time_s <= 0:
            return None
        try:
            limits = SolveOptions(time_s if math.isfinite(time_s) else None, gap)
            found = self._model.solve(limits, progress, start=self.best.values)
        except NoPlanInTimeError:
            return None
        if found.objective < self.best.objective:
            self.best = replace(self.best, values=found.values, objective=found.objective)
        return found

    def _paying_for_each_drop(self, plan: Solution) -> np.ndarray:
        values = plan.values.copy()
        dropped = sum_by(self._drop_of, plan[self._formulation.delivered], len(self._made))
        values[self._made] = dropped > NOISE / 100
        return values
