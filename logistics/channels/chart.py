"""The chart of deliveries and stock against need."""

from __future__ import annotations

import math
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from sitesupply.logistics.channels.planning import ChannelPlan
from sitesupply.logistics.report.chart_style import (
    add_grid,
    add_side_legend,
    new_figure,
    plain,
    set_headline,
    show_amounts,
)
from sitesupply.logistics.report.palette import ALERT, INK, MUTED, category_colour

MOST_PANELS = 10
_MOST_COLOURS = 6


def channel_chart(result: ChannelPlan) -> Figure:
    """A panel for each site and material, the dearest first."""
    plan, stock = (frame.fillna({"site": ""}) for frame in (result.plan, result.stock))
    spend = plan.groupby(["site", "material"])["purchase_cost"].sum().sort_values(ascending=False)
    shown = list(spend.index[:MOST_PANELS])
    columns = 1 if len(shown) < 4 else 2
    rows = math.ceil(len(shown) / columns)
    figure = new_figure(2.5 + 6 * columns, 1.3 + rows * (3.4 if rows == 1 else 2.3))
    for index, (site, material) in enumerate(shown):
        axes = figure.add_subplot(rows, columns, index + 1)
        deliveries, periods = (
            frame[(frame["site"] == site) & (frame["material"] == material)]
            for frame in (plan, stock)
        )
        _draw_deliveries(axes, deliveries[deliveries["quantity"] > 0], len(periods))
        lines = _draw_need_and_stock(axes, periods)
        _label(axes, periods, f"{material} at {site}" if site else material)
    figure.legend(handles=lines, loc="upper right", ncols=3, frameon=False, fontsize=9)
    title = "Deliveries (bars) and stock against need"
    if len(spend) > len(shown):
        title += f": the {len(shown)} dearest of {len(spend)} needs"
    set_headline(figure, title)
    return figure


def _draw_deliveries(axes: Axes, deliveries: pd.DataFrame, period_count: int) -> None:
    names = pd.Series([_legend_text(row) for row in deliveries.itertuples()], deliveries.index)
    largest = deliveries["quantity"].groupby(names).sum().nlargest(_MOST_COLOURS).index
    series = [(name, names == name, category_colour(i)) for i, name in enumerate(sorted(largest))]
    if not names.isin(largest).all():
        series.append(("Other channels", ~names.isin(largest), MUTED))
    below, handles = np.zeros(period_count), []
    for _, chosen, colour in series:
        rows = deliveries[chosen]
        heights = np.bincount(rows["period"] - 1, rows["quantity"], period_count)
        # One stepped shape for all its bars: a patch for each would take seconds over many days.
        edges = (np.arange(1, period_count + 1)[:, None] + [-0.38, 0.38]).ravel()
        bottom, top = (np.column_stack([y, below * 0]).ravel() for y in (below, below + heights))
        axes.fill_between(edges, bottom, top, step="post", color=colour, alpha=0.75, linewidth=0)
        handles.append(Patch(color=colour, alpha=0.75, linewidth=0))
        below = below + heights
    add_side_legend(axes, handles, [fill(name, 30) for name, _, _ in series])


def _legend_text(row: Any) -> str:
    """A channel that has only a number or a code gets its source and storage too."""
    text = row.channel
    if " " not in text and text != row.source:
        text += f": {row.source}" + (f" to {row.storage}" if row.storage else "")
    return text + (" (substitute)" if row.substitute else "")


def _draw_need_and_stock(axes: Axes, periods: pd.DataFrame) -> list[Any]:
    edges = np.arange(len(periods) + 1) + 0.5
    ends = edges[1:]
    need = axes.stairs(periods["need"], edges, baseline=None, color=INK, lw=1.6, label="Need")
    dot = "o" if len(periods) <= 60 else None
    (stock,) = axes.plot(
        ends, periods["stock"], color=ALERT, lw=1.2, marker=dot, ms=3, label="Closing stock"
    )
    buffer = periods["buffer"].where(periods["buffer"] > 0)
    (floor,) = axes.plot(ends, buffer, color=INK, ls="none", marker="_", ms=8, label="Buffer")
    return [need, stock, floor]


def _label(axes: Axes, periods: pd.DataFrame, title: str) -> None:
    starts = list(periods["start"])

    def tick(number: float, _position: int) -> str:
        if not 1 <= number <= len(starts):
            return ""
        day = starts[int(number) - 1]
        return f"{number:.0f}" if pd.isna(day) else f"{number:.0f}\n{day:%Y-%m-%d}"

    axes.set_title(plain(title), loc="left", color=INK, fontsize=10)
    axes.xaxis.set_major_locator(
        MaxNLocator(12 if pd.isna(starts[0]) else 5, integer=True, min_n_ticks=1)
    )
    axes.xaxis.set_major_formatter(FuncFormatter(tick))
    show_amounts(axes.yaxis)
    axes.set_xlabel("Period", fontsize=9)
    axes.set_ylabel(plain(periods["unit"].iloc[0] or "Quantity"), fontsize=9)
    axes.set_xlim(0.4, len(periods) + 0.7)
    axes.set_ylim(bottom=0)
    add_grid(axes, "y")
