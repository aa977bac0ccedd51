"""The look that all charts share. Matplotlib's Figure API only: pyplot is not thread-safe."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure, FigureBase

from sitesupply.logistics.report.palette import FRAME, GRID, INK


def new_figure(width_in: float = 8.0, height_in: float = 4.5) -> Figure:
    figure = Figure(figsize=(width_in, height_in), dpi=150, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def plain(text: object) -> str:
    """A user's name as Matplotlib must get it, or it reads what is between two $ as a formula."""
    return str(text).replace("$", r"\$")


def set_headline(figure: FigureBase, text: str) -> None:
    figure.suptitle(text, x=0.01, ha="left", color=INK, fontsize=11, fontweight="bold")


def add_grid(axes: Axes, axis: str = "both") -> None:
    axes.grid(axis=axis, color=GRID)


def add_side_legend(
    axes: Axes, handles: Sequence[Any], labels: Sequence[str], title: str = ""
) -> None:
    """To the right of a plot, for series that are named by the user."""
    axes.legend(
        handles,
        [plain(label) for label in labels],
        title=title,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        fontsize=8,
        title_fontsize=9,
    )


def show_amounts(axis: Axis) -> None:
    """In full, with thousands separators: Matplotlib would write 1e6 in a corner."""
    axis.set_major_formatter("{x:,.12g}")


def show_dates(axis: Axis) -> None:
    locator = AutoDateLocator(minticks=3)
    axis.set_major_locator(locator)
    axis.set_major_formatter(ConciseDateFormatter(locator))


def tidy(figure: Figure) -> Figure:
    """Give every plot of a finished figure light rules and no box."""
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(FRAME)
        axes.tick_params(colors=INK, labelsize=9)
        axes.set_axisbelow(True)
    return figure


def save_chart(figure: Figure, path: Path) -> None:
    """Write a PNG, SVG or PDF, by the path's ending."""
    tidy(figure).savefig(path)
