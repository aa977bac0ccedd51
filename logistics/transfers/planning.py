"""The whole job: from tables to the front, one plan's details and the price of robustness."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.pareto.recommendation import recommended, weighted_scores
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.tables.catalog.transfer_results import ROBUSTNESS
from sitesupply.logistics.tables.frames import empty_frame
from sitesupply.logistics.transfers import results
from sitesupply.logistics.transfers.building import build_case
from sitesupply.logistics.transfers.options import OBJECTIVES, TransferOptions
from sitesupply.logistics.transfers.plan import Plan
from sitesupply.logistics.transfers.robustness import price_of_robustness
from sitesupply.logistics.transfers.scoring import largest_budgets
from sitesupply.logistics.transfers.search import Search
from sitesupply.logistics.transfers.summary import log_budgets, log_result
from sitesupply.logistics.transfers.tables import TransferInputs
from sitesupply.logistics.transfers.unmet import reasons

_EQUAL_WEIGHTS = (1 / 3, 1 / 3, 1 / 3)
_FRONT_SHARE = 0.8
"""Of the time limit, if the price of robustness is wanted too."""


@dataclass(frozen=True, eq=False)
class TransferResult:
    """The frames are those of `catalog.transfer_results`. Plans are numbered from 1."""

    front: pd.DataFrame
    recommended: int
    shown: int
    """The plan that `flows`, `details`, `unmet` and `places` describe."""
    flows: pd.DataFrame
    details: pd.DataFrame
    unmet: pd.DataFrame
    places: pd.DataFrame
    robustness: pd.DataFrame
    plans: tuple[Plan, ...]

    def all_flows(self, progress: Progress = SILENT) -> pd.DataFrame:
        frames = []
        for number, plan in enumerate(self.plans, 1):
            checkpoint(progress)
            frames.append(results.flow_table(plan, number))
        return pd.concat([f for f in frames if len(f)] or frames[:1], ignore_index=True)


def plan_transfers(
    inputs: TransferInputs, options: TransferOptions | None = None, progress: Progress = SILENT
) -> TransferResult:
    options = options or TransferOptions()
    case = build_case(inputs, Part(progress, 0, 0.05))
    log_budgets(case, options.budgets, progress)
    deadline = Deadline.after(options.time_limit_s)
    search = Search(case, options, deadline, Part(progress, 0.05, 0.05))
    checkpoint(progress, 0.1)
    is_priced = options.price_robustness and any(largest_budgets(case))
    plans = search.front(deadline.part(_FRONT_SHARE if is_priced else 1), Part(progress, 0.1, 0.8))
    if options.plan is not None and options.plan > len(plans):
        raise InputError(
            f"PLAN is {options.plan}, but the front has {len(plans)} plan(s). Give one of their "
            "numbers, or leave it empty."
        )
    robustness = empty_frame(ROBUSTNESS)
    if is_priced:
        pricing = Part(progress, 0.8, 0.95)
        robustness = price_of_robustness(search, plans, options.budgets, deadline, pricing)
    checkpoint(progress, 0.95)

    front = results.front_table(plans, options.budgets)
    values, weights = front[list(OBJECTIVES)].to_numpy(), options.weights or _EQUAL_WEIGHTS
    best = recommended(values, weights) + 1
    front["score"] = np.round(weighted_scores(values, weights), 6)
    front["recommended"] = front["plan"] == best
    shown = options.plan or best
    plan = plans[shown - 1].plan
    why = reasons(plan, search.batches, search.shortfall_is_least)
    result = TransferResult(
        front,
        best,
        shown,
        results.flow_table(plan, shown),
        results.detail_table(plan, shown),
        results.unmet_table(plan, shown, options.service_level, why),
        results.place_table(plan, shown),
        robustness,
        tuple(scored.plan for scored in plans),
    )
    log_result(case, front, shown, result.unmet, weights, options.service_level, progress)
    return result
