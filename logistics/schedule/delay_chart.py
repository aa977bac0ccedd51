"""A bar chart of the schedule before and after its delays."""

from __future__ import annotations

import textwrap

import numpy as np
import pandas as pd
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sitesupply.logistics.report.chart_style import (
    add_grid,
    new_figure,
    plain,
    set_headline,
    show_dates,
)
from sitesupply.logistics.report.palette import ALERT, CATEGORIES, INK, MUTED
from sitesupply.logistics.schedule.delays import DelayResult

_MOST_BARS = 45
_FLOAT_COLOUR = "#cfe3f1"


def delay_chart(result: DelayResult) -> Figure:
    dated = result.activities.dropna(subset=["start", "finish"])
    bars = _most_telling(dated)
    figure = new_figure(9, 1.7 + 0.24 * len(bars))
    axes = figure.add_subplot()
    rows = np.arange(len(bars))
    start, old_start = (date2num(bars[name]) for name in ("start", "old_start"))
    end, old_end = (date2num(bars[name]) + 1 for name in ("finish", "old_finish"))
    late_end = date2num(bars["late_finish"].fillna(bars["finish"])) + 1
    colours = [ALERT if critical else CATEGORIES[0] for critical in bars["critical"]]
    axes.barh(rows - 0.1, late_end - end, 0.45, end, color=_FLOAT_COLOUR)
    axes.barh(rows - 0.1, end - start, 0.45, start, color=colours)
    axes.barh(rows + 0.28, old_end - old_start, 0.16, old_start, color=MUTED)
    axes.axvline(date2num(result.old_finish) + 1, color=INK, linewidth=0.8, linestyle="--")
    names = zip(bars["activity_id"], bars["activity"], strict=True)
    labels = [
        plain(textwrap.shorten(f"{i} {name or ''}", 48, placeholder="…")) for i, name in names
    ]
    axes.set_yticks(rows, labels)
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.use_sticky_edges = False
    axes.margins(x=0.02)
    show_dates(axes.xaxis)
    add_grid(axes, "x")
    axes.legend(
        handles=[
            Patch(color=ALERT, label="Critical"),
            Patch(color=CATEGORIES[0], label="Not critical"),
            Patch(color=_FLOAT_COLOUR, label="Float"),
            Patch(color=MUTED, label="As planned"),
            Line2D([], [], color=INK, linewidth=0.8, linestyle="--", label="Planned finish"),
        ],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncol=5,
        frameon=False,
        fontsize=8,
    )
    part = f" ({len(bars)} of {len(dated)} activities shown)" if len(bars) < len(dated) else ""
    set_headline(figure, result.outcome + part)
    return figure


def _most_telling(activities: pd.DataFrame) -> pd.DataFrame:
    """Of a long schedule: the activities that moved, then those with the least float."""
    ranked = activities.assign(unmoved=activities["shift_days"] == 0)
    chosen = ranked.sort_values(["unmoved", "float_days"], kind="stable").head(_MOST_BARS)
    return chosen.sort_values(["old_start", "old_finish"], kind="stable")
