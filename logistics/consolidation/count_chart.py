"""The chart of total cost against the number of centers."""

from __future__ import annotations

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sitesupply.logistics.report.chart_style import (
    add_grid,
    new_figure,
    set_headline,
    show_amounts,
)
from sitesupply.logistics.report.palette import ALERT, MUTED, category_colour

_VISIBLE_GAP = 0.001


def count_chart(cost_by_count: pd.DataFrame) -> Figure:
    """From a COST_BY_COUNT frame."""
    figure = new_figure()
    axes = figure.subplots()
    counts, totals = cost_by_count["centers"].to_numpy(), cost_by_count["total_cost"].to_numpy()
    axes.axhline(totals[0], color=MUTED, linestyle="--", linewidth=1, label="Going direct")
    axes.plot(counts, totals, marker="o", color=category_colour(0), label="Best plan found")
    if (cost_by_count["gap"] > _VISIBLE_GAP).any():
        bounds = cost_by_count["lower_bound"].to_numpy()
        axes.vlines(counts, bounds, totals, color=MUTED, label="What a better one might save")
    chosen = cost_by_count["chosen"].to_numpy()
    label = f"Chosen: {totals[chosen][0]:,.0f}"
    axes.plot(counts[chosen], totals[chosen], "*", color=ALERT, markersize=16, label=label)
    set_headline(figure, "Total cost by number of centers")
    axes.set(xlabel="Centers", ylabel="Delivery, stock and setup")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    show_amounts(axes.yaxis)
    add_grid(axes, "y")
    axes.legend(frameon=False)
    return figure
