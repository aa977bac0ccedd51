"""What the log says of a run."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import shapely

from sitesupply.logistics.pareto.weights import weights_text
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.options import OBJECTIVES, Budgets
from sitesupply.logistics.transfers.scoring import largest_budgets
from sitesupply.logistics.wording import listing

_MOST_LISTED = 10


def log_budgets(case: Case, budgets: Budgets, progress: Progress) -> None:
    largest = largest_budgets(case)
    for kind, budget, most in zip(Budgets._fields, budgets, largest, strict=True):
        name = f"BUDGET_{kind.upper()}"
        if most:
            progress.message(f"{name} is {budget:g}. The worst case is {most:g}.")
        elif budget:
            progress.warning(f"{name} has no effect: MATERIALS gives no such deviation.")
    if not any(largest):
        progress.message("No cost has a deviation, so there is no price of robustness.")


def log_result(
    case: Case,
    front: pd.DataFrame,
    shown: int,
    unmet: pd.DataFrame,
    weights: Sequence[float],
    service_level: float,
    progress: Progress,
) -> None:
    best = front[front["recommended"]].iloc[0]
    progress.message(
        f"The front has {len(front)} plan(s). The weights are {weights_text(OBJECTIVES, weights)}. "
        f"Plan {best['plan']} is recommended: cost {best['cost']:,.2f}, time {best['time']:,.2f}, "
        f"emissions {best['emissions']:,.2f}. The details are those of plan {shown}."
    )
    if service_level < 1:
        progress.message(f"Plans may meet as little as {service_level * 100:g}% of each need.")
    if unplaced := listing(
        n for n, p in zip(case.places, case.points, strict=True) if shapely.is_missing(p)
    ):
        progress.message(f"There is no position for {unplaced}, so their flows are not drawn.")
    elif case.calendar is None:
        progress.message("Without START, the map plays period 1 on 1 January 2001, and one a day.")
    if unmet.empty:
        progress.message("Every need is met.")
        return
    lines = [
        f"- {row.site}, {row.material}, period {row.period}: {row.kind} short by "
        f"{row.quantity:,.6g} of {row.wanted:,.6g}. {row.reason}"
        for row in unmet.head(_MOST_LISTED).itertuples()
    ]
    if len(unmet) > _MOST_LISTED:
        lines.append(f"... and {len(unmet) - _MOST_LISTED} more in the table of unmet needs.")
    progress.warning("\n".join([f"Plan {shown} falls short:", *lines]))
