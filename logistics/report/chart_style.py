"""The look that all charts share. Matplotlib's Figure API only: pyplot is not thread-safe."""

from __future__ import annotations

from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from sitesupply.logistics.report.palette import INK


def new_figure(width_in: float = 8.0, height_in: float = 4.5) -> Figure:
    figure = Figure(figsize=(width_in, height_in), dpi=150, layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def plain(text: object) -> str:
    """A user's name as Matplotlib must get it, or it reads what is between two $ as a formula."""
    return str(text).replace("$", r"\$")


def tidy(figure: Figure) -> Figure:
    """Give every plot of a finished figure light rules and no box."""
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color("#9aa3ab")
        axes.tick_params(colors=INK, labelsize=9)
        axes.set_axisbelow(True)
    return figure


def save_chart(figure: Figure, path: Path) -> None:
    """Write a PNG, SVG or PDF, by the path's ending."""
    tidy(figure).savefig(path)
