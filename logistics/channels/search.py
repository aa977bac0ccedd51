"""Finding the cheapest plan, or a good one in the time allowed."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.channels.case import NOISE, Case, sum_by
from sitesupply.logistics.channels.formulation import Formulation
from sitesupply.logistics.channels.options import ChannelOptions
from sitesupply.logistics.channels.shortfalls import explain_shortfalls
from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import (
    NoPlanInTimeError,
    Solution,
    Status,
    relative_gap,
)

USUAL_GAP = 0.01
PROOF_TIME_S = 10.0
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
    """The LP, with each delivery that it makes paid in full, is a plan: so there always is one."""
    began = time.monotonic()
    limits = SolveOptions(options.time_limit_s, USUAL_GAP if options.gap is None else options.gap)
    formulation = Formulation(case)
    model, made = formulation.model, formulation.add_costs()
    drop_of = case.index_by_lane("drop")

    def drops(plan: Solution) -> np.ndarray:
        return sum_by(drop_of, plan[formulation.delivered], len(made)) > NOISE / 100

    relaxed = model.solve(_TO_THE_END, Part(progress, 0, 0.1))
    if not relaxed.feasible:
        raise InfeasibleError(explain_shortfalls(case, Part(progress, 0.1, 1)))
    start = relaxed.values.copy()
    start[made] = drops(relaxed)
    best = Solution(Status.TIME_LIMIT, start, model.cost_of(start), relaxed.objective)
    charged = np.unique(drop_of[case.by_lane("delivery_cost")[:, 0] > 0])
    model.set_integer(made[charged])
    best = _improved(model, best, limits.after(time.monotonic() - began), Part(progress, 0.1, 0.6))
    ran_out_of_time = best.status is Status.TIME_LIMIT
    if options.gap is None and not ran_out_of_time:
        left_s = limits.after(time.monotonic() - began).time_limit_s or PROOF_TIME_S
        proof = SolveOptions(min(left_s, PROOF_TIME_S))
        best = _improved(model, best, proof, Part(progress, 0.6, 0.95))

    # Within its tolerance the solver can slip a crumb through a delivery that it does not pay for.
    model.set_integer(made, False)
    model.add_costs(formulation.stock, _STOCK_TIE_BREAK)
    for chosen in (best[made] > 0, (best[made] > 0) | drops(best)):
        model.set_bounds(made[charged], lower=chosen[charged], upper=chosen[charged])
        if (settled := model.solve(_TO_THE_END, Part(progress, 0.95, 1))).feasible:
            break
    plan = settled if settled.feasible else best
    delivered, stock = (without_noise(plan[x]) for x in (formulation.delivered, formulation.stock))
    return Found(delivered, stock, best.bound, ran_out_of_time)


def without_noise(quantities: np.ndarray) -> np.ndarray:
    return np.where(np.abs(quantities) < NOISE / 10, 0.0, quantities.round(9))


def _improved(model: Model, best: Solution, limits: SolveOptions, progress: Progress) -> Solution:
    if best.gap == 0:
        return Solution(Status.OPTIMAL, best.values, best.objective, best.bound)
    with suppress(NoPlanInTimeError):
        found = model.solve(limits, progress, start=best.values)
        if found.feasible:
            better = found if found.objective <= best.objective else best
            bound = max(best.bound, found.bound)
            is_close = relative_gap(better.objective, bound) <= limits.gap
            status = Status.OPTIMAL if is_close else found.status
            return Solution(status, better.values, better.objective, bound)
    return best
