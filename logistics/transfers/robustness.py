"""The price of robustness: the least cost as each budget grows."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.tables.catalog.transfer_results import ROBUSTNESS
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.scoring import Scored, largest_budgets
from sitesupply.logistics.transfers.search import Search

_STEPS = 6


def price_of_robustness(
    search: Search, front: list[Scored], budgets: Budgets, deadline: Deadline, progress: Progress
) -> pd.DataFrame:
    """Every budget takes the cheapest of all plans found, so the cost never falls as it grows."""
    largest = largest_budgets(front[0].plan.case)
    budgets = Budgets(*map(min, budgets, largest))
    settings = [
        (kind, budgets._replace(**{kind: budget}))
        for kind, now, most in zip(Budgets._fields, budgets, largest, strict=True)
        if most
        for budget in _steps(now, most)
    ]
    plans, proven = list(front), set()
    if settings:
        plans += search.cheap_guesses(deadline, progress)
    for done, (_, setting) in enumerate(settings):
        checkpoint(progress, done / len(settings))
        if setting not in proven and (found := search.cheapest(setting, deadline, progress)):
            plans.append(found)
            proven |= {setting} if found.proven else set()

    rows, at_zero = [], 0.0
    for kind, setting in settings:
        plan = min(plans, key=lambda plan: (round(plan.cost(setting), 6), plan.nominal_cost))
        budget, cost = getattr(setting, kind), plan.cost(setting)
        at_zero = at_zero if budget else cost
        figures = (budget, cost, plan.nominal_cost, cost - at_zero)
        rows.append((kind.replace("_", " "), *figures, setting == budgets, setting in proven))
    return pd.DataFrame(rows, columns=list(ROBUSTNESS.names)).round(6)


def _steps(now: float, most: float) -> list[float]:
    """The cost rises fastest at first, so the steps widen."""
    widening = {float(round(most ** (step / _STEPS))) for step in range(_STEPS + 1)}
    return sorted({0.0, now, *widening})
