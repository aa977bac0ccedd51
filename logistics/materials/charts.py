"""Cost against carbon: one front with what its savings cost, or five fronts side by side."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from sitesupply.logistics.materials.options import Scenario
from sitesupply.logistics.materials.summary import MARKS
from sitesupply.logistics.report.chart_style import (
    add_grid,
    new_figure,
    set_headline,
    show_amounts,
)
from sitesupply.logistics.report.palette import CATEGORIES, INK, MUTED

_MARKERS = {
    "cheapest": ("s", 70, CATEGORIES[1]),
    "recommended": ("*", 300, CATEGORIES[4]),
    "lowest_carbon": ("D", 60, CATEGORIES[2]),
}


def front_chart(front: pd.DataFrame, scenario: Scenario) -> Figure:
    figure = new_figure(8.5, 6.5)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(2.4, 1))
    tonnes = front["carbon"] / 1000
    size = _dot_size(front)
    top.scatter(tonnes, front["cost"], size, CATEGORIES[0], linewidths=0)
    for column, mark in MARKS.items():
        design = front[front[column]].iloc[0]
        marker, area, colour = _MARKERS[column]
        style = {"marker": marker, "color": colour, "edgecolors": INK, "linewidths": 0.7}
        top.scatter(*_place(design), area, label=_legend(mark, design), zorder=3, **style)
    for _, design in front[front["chosen"] & ~front["recommended"]].iterrows():
        label = _legend("On the map", design)
        top.scatter(*_place(design), 220, facecolors="none", edgecolors=INK, label=label, zorder=4)
    rating = "" if scenario is Scenario.UNRATED else f". Rating: {scenario.label.lower()}"
    set_headline(figure, f"Cost against carbon{rating}")
    _dress(top, "Real life-cycle cost")
    top.legend(frameon=False, fontsize=9, labelspacing=0.9)

    rates = front["cost_per_tonne_saved"]
    bottom.scatter(tonnes, rates, size, CATEGORIES[0], linewidths=0)
    _dress(bottom, "Cost per tonne saved,\nagainst the cheapest")
    if rates.min() > 0 and rates.max() > 100 * rates.median():
        bottom.set_yscale("log")
        show_amounts(bottom.yaxis)
        bottom.yaxis.set_minor_formatter(NullFormatter())
    else:
        bottom.set_ylim(bottom=0)
    if rates.isna().all():
        text = "No design saves carbon against the cheapest."
        bottom.text(0.5, 0.5, text, ha="center", color=MUTED, transform=bottom.transAxes)
        bottom.set_yticks([])
    bottom.set_xlabel("Real life-cycle carbon (t CO2e)")
    return figure


def comparison_chart(comparison: pd.DataFrame) -> Figure:
    """A plot for each weighting, as their fronts largely lie on top of each other."""
    figure = new_figure(10, 6.2)
    *plots, corner = figure.subplots(2, 3, sharex=True, sharey=True).flat
    stars, texts = [], []
    for axes, colour, (weighting, front) in zip(
        plots, CATEGORIES, comparison.groupby("weighting", sort=False), strict=False
    ):
        axes.scatter(comparison["carbon"] / 1000, comparison["cost"], 4, "#dde1e5", linewidths=0)
        axes.scatter(front["carbon"] / 1000, front["cost"], _dot_size(front), colour, linewidths=0)
        design = front[front["recommended"]].iloc[0]
        star = {"marker": "*", "edgecolors": INK, "linewidths": 0.6, "zorder": 3}
        stars.append(axes.scatter(*_place(design), 170, colour, **star))
        texts.append(_legend("Recommended", design).replace(", cost", ",\ncost"))
        axes.set_title(weighting, loc="left", fontsize=10, color=INK)
        _dress(axes)
    plots[2].tick_params(labelbottom=True)
    corner.axis("off")
    corner.legend(stars, texts, loc="center left", frameon=False, fontsize=9, labelspacing=0.8)
    figure.supxlabel("Real life-cycle carbon (t CO2e)", fontsize=10)
    figure.supylabel("Real life-cycle cost", fontsize=10)
    return figure


def _place(design: pd.Series) -> tuple[float, float]:
    return design["carbon"] / 1000, design["cost"]


def _legend(mark: str, design: pd.Series) -> str:
    tonnes, cost = _place(design)
    amount = f"{tonnes:,.1f} t" if abs(tonnes) >= 10 else f"{design['carbon']:,.0f} kg"
    return f"{mark}: design {design['design']}, cost {cost:,.0f}, {amount}"


def _dot_size(front: pd.DataFrame) -> float:
    return 28 if len(front) < 60 else 9


def _dress(axes: Axes, label: str = "") -> None:
    axes.set_ylabel(label)
    add_grid(axes)
    show_amounts(axes.xaxis)
    show_amounts(axes.yaxis)
