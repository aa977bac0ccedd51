"""A map for a printed page, drawn without QGIS."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import patheffects
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from sitesupply.logistics.report.chart_style import new_figure, plain
from sitesupply.logistics.report.palette import FRAME, INK

_WIDTH_IN, _MAP_WIDTH_IN = 9.0, 6.9
_HALO = [patheffects.withStroke(linewidth=2.4, foreground="white")]
# East and north of a point, in the order in which a label tries them.
_SIDES = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_MOST_LABELS = 60
_MOST_KEYS = 26


class MapSheet:
    """Draw from the bottom up, in ground metres, and call `finish` last."""

    def __init__(self, shown: np.ndarray) -> None:
        """The map takes in these geometries, with a margin."""
        west, south, east, north = shapely.total_bounds(shown)
        margin = max(0.1 * max(east - west, north - south), 300)
        width, height = east - west + 2 * margin, north - south + 2 * margin
        aspect = min(max(height / width, 0.6), 1.0)
        self._width_m = max(width, height / aspect)
        x, y, half = (west + east) / 2, (south + north) / 2, self._width_m / 2
        self._view = shapely.box(x - half, y - half * aspect, x + half, y + half * aspect)

        self.figure = new_figure(_WIDTH_IN, _MAP_WIDTH_IN * aspect)
        self.figure.set_layout_engine("none")
        self.axes = self.figure.add_axes((0.002, 0.003, _MAP_WIDTH_IN / _WIDTH_IN, 0.994))
        self.axes.set(xticks=[], yticks=[], autoscale_on=False)
        self.axes.set(xlim=(x - half, x + half), ylim=(y - half * aspect, y + half * aspect))
        self.axes.spines[:].set_color(FRAME)
        self.axes.spines[:].set_zorder(20)
        self._keys: list[Line2D] = []
        self._labels: list[tuple[str, float, float, dict[str, Any]]] = []
        self._taken: list[Bbox] = []

    def roads(self, roads: pd.DataFrame, colour: str) -> None:
        """A frame of catalog.roads.BASE_ROADS."""
        for rank, lines in roads.groupby("rank")["geometry"]:
            self.lines(lines.to_numpy(), colour, {1: 1.3, 2: 0.7}.get(rank, 0.3), level=2)

    def lines(self, lines: Sequence[Any], colour: str, width_pt: float, level: int = 3) -> None:
        """Later lines lie on top. They are drawn as one, with gaps, which is far quicker."""
        parts = shapely.get_parts(lines)
        seen = parts[shapely.intersects(self._view, shapely.envelope(parts))]
        xy, part = shapely.get_coordinates(seen, return_index=True)
        x, y = np.insert(xy, np.flatnonzero(np.diff(part)) + 1, np.nan, axis=0).T
        self.axes.plot(x, y, color=colour, lw=width_pt, solid_capstyle="round", zorder=level)

    def places(
        self, points: np.ndarray, names: Sequence[str], marker: dict[str, Any], **text: Any
    ) -> None:
        """`marker` holds Matplotlib's settings. The first places drawn get their labels first."""
        for point, name in zip(points, names, strict=True):
            if point is not None and self._view.contains(point):
                self.axes.plot(point.x, point.y, linestyle="", **({"zorder": 6} | marker))
                self._labels.append((name, point.x, point.y, text))
                reach = marker["markersize"] * self.figure.dpi / 72 / 2
                at = self.axes.transData.transform((point.x, point.y))
                self._taken.append(Bbox([at - reach, at + reach]))

    def key(self, text: str, **look: Any) -> None:
        """A line of the legend."""
        short = text if len(text) <= 30 else f"{text[:29]}…"
        self._keys.append(Line2D([], [], label=f" {plain(short)}", **look))

    def finish(self) -> Any:
        self._scale_bar()
        for name, x, y, text in self._labels[:_MOST_LABELS]:
            self._label(name, x, y, text)
        if (more := len(self._keys) - _MOST_KEYS) > 0:
            self._keys[_MOST_KEYS:] = [Line2D([], [], linestyle="", label=f"and {more} more")]
        corner = (_MAP_WIDTH_IN / _WIDTH_IN + 0.005, 1)
        self.figure.legend(
            handles=self._keys, loc="upper left", bbox_to_anchor=corner, frameon=False, fontsize=8,
            handlelength=1.6, handletextpad=0.4, labelspacing=0.65,
        )  # fmt: skip
        return self.figure

    def _label(self, name: str, x: float, y: float, text: dict[str, Any]) -> None:
        """On the first side where it hides nothing. Where there is none, it is left out."""
        frame = self.axes.get_window_extent()
        for gap in (5, 12):
            for east, north in _SIDES:
                label = self.axes.annotate(
                    plain(name),
                    (x, y),
                    (gap * east * (1 if north else 1.6), gap * north * (1 if east else 1.6)),
                    textcoords="offset points",
                    ha=("center", "left", "right")[east],
                    va=("center", "bottom", "top")[north],
                    path_effects=_HALO,
                    zorder=10,
                    **({"color": INK, "fontsize": 8} | text),
                )
                box = label.get_window_extent(self.figure.canvas.get_renderer())
                inside = frame.contains(*box.min) and frame.contains(*box.max)
                if inside and not box.count_overlaps(self._taken):
                    self._taken.append(box)
                    return
                label.remove()

    def _scale_bar(self) -> None:
        power = 10 ** math.floor(math.log10(self._width_m / 5))
        length_m = max(step * power for step in (1, 2, 5) if step * power <= self._width_m / 5)
        left, right = 0.03, 0.03 + length_m / self._width_m
        on_page = {"transform": self.axes.transAxes, "color": INK, "zorder": 10}
        self.axes.plot([left, left, right, right], [0.04, 0.03, 0.03, 0.04], lw=1.2, **on_page)
        length = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
        text = {"ha": "center", "fontsize": 8, "path_effects": _HALO, **on_page}
        self.axes.text((left + right) / 2, 0.04, length, **text)
        self.axes.text(0.97, 0.975, "▲\nN", va="top", **text)
