"""The traffic chart of a construction logistics plan."""

from __future__ import annotations

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sitesupply.logistics.report.chart_style import (
    add_grid,
    add_side_legend,
    new_figure,
    show_dates,
)
from sitesupply.logistics.report.palette import INK, category_colour
from sitesupply.logistics.traffic.movements import Traffic
from sitesupply.logistics.wording import count_of

_MOST_SERIES = 10


def traffic_chart(traffic: Traffic) -> Figure:
    """Trips in each period, stacked by site above and by vehicle class below."""
    stacks = ["site", "vehicle_class"] if len(traffic.by_site) > 1 else ["vehicle_class"]
    figure = new_figure(9, 0.7 + 2.3 * len(stacks))
    plots = figure.subplots(len(stacks), 1, sharex=True, squeeze=False)[:, 0]
    if traffic.by_period.empty:
        plots[0].set_title("There are no deliveries", loc="left", color=INK)
        return figure
    for axes, column in zip(plots, stacks, strict=True):
        _stack(axes, traffic, column)
    plots[0].set_title(
        f"{count_of(traffic.trips, 'trip')} ({traffic.movements:,} one-way movements). Peak day: "
        f"{traffic.peak_day}, {count_of(traffic.peak_day_trips, 'trip')}",
        loc="left",
        color=INK,
        fontsize=11,
    )
    show_dates(plots[-1].xaxis)
    return figure


def _stack(axes: Axes, traffic: Traffic, column: str) -> None:
    rows = traffic.by_period
    busiest = rows.groupby(column)["trips"].sum().nlargest(_MOST_SERIES).index
    series = rows[column].where(rows[column].isin(busiest), "Others")
    table = rows.groupby(["start", "finish", series])["trips"].sum().unstack(fill_value=0)
    starts, finishes = (dates.date2num(table.index.get_level_values(each)) for each in (0, 1))
    bottom, bars = np.zeros(len(table)), []
    for index, trips in enumerate(table.to_numpy().T):
        some = trips > 0
        widths = 0.88 * (finishes - starts + 1)[some]
        colour = category_colour(index)
        bars.append(
            axes.bar(starts[some], trips[some], widths, bottom[some], align="edge", color=colour)
        )
        bottom += trips
    axes.set_ylim(0, bottom.max() * 1.05)
    axes.set_ylabel(f"Trips per {traffic.period.noun}", color=INK, fontsize=9)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    add_grid(axes, "y")
    names = [name[:40] for name in table.columns]
    add_side_legend(axes, bars[::-1], names[::-1], "Site" if column == "site" else "Vehicle class")
