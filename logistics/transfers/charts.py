"""The front, and the price of robustness."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sitesupply.logistics.report.chart_style import (
    add_grid,
    new_figure,
    set_headline,
    show_amounts,
)
from sitesupply.logistics.report.palette import CATEGORIES, INK, MUTED

_PAIRS = (("time", "cost"), ("emissions", "cost"), ("time", "emissions"))
_MOST_NUMBERED = 30


def front_chart(front: pd.DataFrame, shown: int, by_road: bool) -> Figure:
    """Each pair of objectives, with the plans' numbers to find them again in the others."""
    labels = {
        "cost": "Cost in the worst case" if front["protection_cost"].any() else "Cost",
        "time": "Transport time" + (" (vehicle minutes)" if by_road else ""),
        "emissions": "Emissions" + (" (kg)" if by_road else ""),
    }
    figure = new_figure(12, 4.6)
    best = front[front["recommended"]].iloc[0]
    plots = figure.subplots(1, 3)
    for axes, (x, y) in zip(plots, _PAIRS, strict=True):
        axes.scatter(front[x], front[y], 26, CATEGORIES[0], linewidths=0)
        star = {"marker": "*", "edgecolors": INK, "linewidths": 0.7, "zorder": 3}
        axes.scatter(best[x], best[y], 260, CATEGORIES[4], label="Recommended", **star)
        if shown != best["plan"]:
            ring = {"facecolors": "none", "edgecolors": INK, "label": "On the map"}
            axes.scatter(front[x].iloc[shown - 1], front[y].iloc[shown - 1], 170, **ring)
        _dress(axes, labels[x], labels[y])
        if len(front) <= _MOST_NUMBERED:
            _number_plans(axes, front, x, y)
    plots[-1].legend(frameon=False, fontsize=9, loc="best")
    set_headline(
        figure,
        f"Plan {best['plan']} of {len(front)} is recommended: cost {best['cost']:,.0f}, "
        f"time {best['time']:,.0f}, emissions {best['emissions']:,.0f}",
    )
    return figure


def robustness_chart(robustness: pd.DataFrame) -> Figure:
    kinds = list(robustness.groupby("uncertainty", sort=False))
    figure = new_figure(max(4 * len(kinds), 6.5), 4.2)
    set_headline(figure, "The price of robustness")
    if not kinds:
        text = "No cost has a deviation, so protection costs nothing."
        figure.text(0.5, 0.5, text, ha="center", color=MUTED)
        return figure
    plots = figure.subplots(1, len(kinds), sharey=True, squeeze=False)[0]
    for axes, (kind, rows) in zip(plots, kinds, strict=True):
        budget, as_set = rows["budget"], rows[rows["is_set"]]
        axes.plot(budget, rows["cost"], "o-", color=CATEGORIES[0], ms=4, label="In the worst case")
        axes.plot(budget, rows["nominal_cost"], "--", color=MUTED, label="If no cost deviates")
        ring = {"facecolors": "none", "edgecolors": INK, "zorder": 3, "label": "As set"}
        axes.scatter(as_set["budget"], as_set["cost"], 150, **ring)
        title = f"{kind.capitalize()}: up to {rows['extra_cost'].max():,.0f} more"
        axes.set_title(title, loc="left", fontsize=10, color=INK)
        _dress(axes, "Budget (costs at their worst)", "Least cost" if axes is plots[0] else "")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    plots[0].legend(frameon=False, fontsize=9)
    return figure


def _number_plans(axes: Axes, front: pd.DataFrame, x: str, y: str) -> None:
    """A number that would cover another is left out. The recommended plan's comes first."""
    spans = front[[x, y]].max() - front[[x, y]].min()
    places = front[[x, y]] / spans.where(spans > 0, 1)
    written: list[int] = []
    for row in front.sort_values("recommended", ascending=False, kind="stable").index:
        apart = (places.loc[written] - places.loc[row]).abs()
        if not ((apart[x] < 0.05) & (apart[y] < 0.04)).any():
            written.append(row)
            at, text = tuple(front.loc[row, [x, y]]), str(front.loc[row, "plan"])
            axes.annotate(
                text, at, (0, 7), textcoords="offset points", ha="center", size=8, zorder=4
            )


def _dress(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set_xlabel(x_label, fontsize=10)
    axes.set_ylabel(y_label, fontsize=10)
    add_grid(axes)
    axes.margins(0.08)
    for axis in (axes.xaxis, axes.yaxis):
        show_amounts(axis)
        axis.set_major_locator(MaxNLocator(5))
