"""The best layout for the count that was asked for, and for 0, 1, 2, ... centers beside it."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.choices import Choices
from sitesupply.logistics.consolidation.costs import OrderCosts
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.problem import NO_CENTERS, PROVEN_GAP, Layout

_COUNTS_BEYOND = 2
_MOST_COUNTS_IN_A_ROW = 25


def search_counts(
    choices: Choices, costs: OrderCosts, count: int | None, clock: Clock
) -> tuple[Layout, dict[int, Layout]]:
    """The layout to build, and the best that was found for each count."""
    chosen = choices.solve(count, clock.share(0.6), NO_CENTERS)
    if math.isinf(chosen.cost):
        return chosen, {}
    direct_cost = float(costs.direct[costs.movable].sum())
    direct = Layout(NO_CENTERS, np.zeros((len(costs.movable), 0)), direct_cost, direct_cost)
    layouts = {len(chosen.centers): chosen, 0: direct}
    waiting = [each for each in _counts(len(chosen.centers), len(choices)) if each not in layouts]
    for position, each in enumerate(waiting):
        known = np.array([other for other in layouts if other] or [0])
        nearest = layouts[int(known[np.abs(known - each).argmin()])]
        found = choices.solve(each, clock.share(1 / (len(waiting) - position)), nearest.centers)
        # What holds for any number of centers holds for this one.
        layouts[each] = found.with_bound(max(found.bound, chosen.bound if count is None else 0.0))
        if count is None and found.cost < chosen.cost * (1 - PROVEN_GAP):
            chosen = found.with_bound(chosen.bound)
    return chosen, dict(sorted(layouts.items()))


def _counts(chosen: int, most: int) -> list[int]:
    """Outwards from the chosen one, so that each starts from its neighbour's layout."""
    from_one = range(1, min(chosen + _COUNTS_BEYOND, _MOST_COUNTS_IN_A_ROW) + 1)
    around = range(max(chosen - _COUNTS_BEYOND, 1), chosen + _COUNTS_BEYOND + 1)
    counts = [each for each in {*from_one, *around} if each <= most]
    return sorted(counts, key=lambda each: (abs(each - chosen), each))


def whole_gap(layout: Layout, costs: OrderCosts) -> float:
    """As a share of the total cost, which also holds the orders that never use a center."""
    return layout.gap and layout.gap * layout.cost / (layout.cost + costs.fixed)


def cost_by_count(layouts: dict[int, Layout], chosen: Layout, costs: OrderCosts) -> pd.DataFrame:
    """The COST_BY_COUNT table."""
    rows = [
        {
            "centers": count,
            "total_cost": layout.cost + costs.fixed,
            "saving": costs.direct.sum() - layout.cost - costs.fixed,
            "lower_bound": layout.bound + costs.fixed,
            "gap": whole_gap(layout, costs) if math.isfinite(layout.cost) else np.nan,
            "chosen": count == len(chosen.centers),
        }
        for count, layout in layouts.items()
    ]
    return pd.DataFrame(rows).replace([np.inf, -np.inf], np.nan)
