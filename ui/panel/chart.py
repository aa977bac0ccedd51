"""A small chart of lines and points in the theme's colours, whose points can be clicked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QPolygonF,
)
from qgis.PyQt.QtWidgets import QLabel

from sitesupply.logistics.report.palette import GOLD
from sitesupply.ui.panel.axes import Axis

_REACH_PX = 14
_STEP_BY_KEY = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    colour: str
    key: int | None = None
    """What a click on it gives. None if it cannot be clicked."""
    faint: bool = False
    radius_px: float = 2.5
    name: str = ""


class Chart(QLabel):
    """A label, because QGIS's dark themes give a plain widget no legible text colour."""

    picked = pyqtSignal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(15 * self.fontMetrics().height())
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.lines: Sequence[Sequence[Point]] = ()
        self.marked: Point | None = None
        self._points: list[Point] = []

    def plot(self, lines: Sequence[Sequence[Point]], x_title: str, y_title: str) -> None:
        """The points of each line are joined. The first line is on top."""
        self.lines, self.marked = lines, None
        self._points = [point for line in lines for point in line]
        self._x = Axis.covering([point.x for point in self._points], x_title)
        self._y = Axis.covering([point.y for point in self._points], y_title)
        self.setAccessibleName(f"{y_title} / {x_title}")
        self.update()

    def mark(self, point: Point | None) -> None:
        self.marked = point
        self.update()

    def position(self, point: Point) -> QPointF:
        return self._in(self._area(), point.x, point.y)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._points:
            return
        painter, area = QPainter(self), self._area()
        self._draw_axes(painter, area)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for line in reversed(self.lines):
            self._draw_line(painter, area, line)
        painter.setPen(self._ink())
        for point in self._points:
            if point.name:
                self._draw_name(painter, area, point)
        if self.marked is not None:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for colour, width in ((self._ink(), 4.5), (QColor(GOLD), 2.5)):
                painter.setPen(QPen(colour, width))
                painter.drawEllipse(self.position(self.marked), 7, 7)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (point := self._nearest(QPointF(event.pos()))) is not None:
            self.picked.emit(point.key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        near = self._nearest(QPointF(event.pos())) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if near else Qt.CursorShape.ArrowCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEP_BY_KEY.get(event.key())
        if step is None or self.marked is None or self.marked.key is None:
            super().keyPressEvent(event)
        elif any(point.key == self.marked.key + step for point in self._points):
            self.picked.emit(self.marked.key + step)

    def _nearest(self, place: QPointF) -> Point | None:
        """Among thousands, a named point wins over its neighbours a pixel or two away."""
        area = self._area() if self._points else QRectF()

        def gap_px(point: Point) -> float:
            gap = QLineF(place, self._in(area, point.x, point.y)).length()
            return -1 if point.name and gap <= point.radius_px else gap

        nearest = min((p for p in self._points if p.key is not None), key=gap_px, default=None)
        return nearest if nearest is not None and gap_px(nearest) <= _REACH_PX else None

    def _area(self) -> QRectF:
        metrics = self.fontMetrics()
        left = max(map(metrics.horizontalAdvance, self._y.labels().values()), default=0) + 6
        line = metrics.height()
        return QRectF(self.rect()).adjusted(left, 1.6 * line, -6, -2.4 * line)

    def _in(self, area: QRectF, x: float, y: float) -> QPointF:
        return QPointF(
            area.left() + area.width() * self._x.share(x),
            area.bottom() - area.height() * self._y.share(y),
        )

    def _ink(self, alpha: int = 255) -> QColor:
        ink = self.palette().color(QPalette.ColorRole.WindowText)
        ink.setAlpha(alpha)
        return ink

    def _draw_axes(self, painter: QPainter, area: QRectF) -> None:
        align, line = Qt.AlignmentFlag, self.fontMetrics().height()
        for value, text in self._y.labels().items():
            y = self._in(area, 0, value).y()
            painter.setPen(self._ink(36))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            painter.setPen(self._ink(190))
            painter.drawText(QRectF(0, y - line / 2, area.left() - 5, line), align.AlignRight, text)
        free_from = -math.inf
        for value, text in self._x.labels().items():
            x, width = self._in(area, value, 0).x(), self.fontMetrics().horizontalAdvance(text)
            painter.setPen(self._ink(36))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
            if x - width / 2 > free_from and x + width / 2 < self.width():
                painter.setPen(self._ink(190))
                painter.drawText(QPointF(x - width / 2, area.bottom() + line), text)
                free_from = x + width / 2 + 8
        painter.setPen(self._ink())
        painter.drawText(self.rect(), align.AlignTop | align.AlignLeft, self._y.title)
        painter.drawText(self.rect(), align.AlignBottom | align.AlignRight, self._x.title)

    def _draw_line(self, painter: QPainter, area: QRectF, line: Sequence[Point]) -> None:
        for faint, run in groupby(pairwise(line), lambda ends: ends[0].faint or ends[1].faint):
            steps = list(run)
            corners = [steps[0][0], *(end for _, end in steps)]
            style = Qt.PenStyle.DotLine if faint else Qt.PenStyle.SolidLine
            painter.setPen(QPen(legible(line[0].colour, self), 1.5 if faint else 2, style))
            painter.drawPolyline(QPolygonF([self._in(area, p.x, p.y) for p in corners]))
        painter.setPen(Qt.PenStyle.NoPen)
        for point in line:
            if not point.faint or len(line) == 1:
                painter.setBrush(legible(point.colour, self))
                center = self._in(area, point.x, point.y)
                painter.drawEllipse(center, point.radius_px, point.radius_px)

    def _draw_name(self, painter: QPainter, area: QRectF, point: Point) -> None:
        place = self._in(area, point.x, point.y)
        width = self.fontMetrics().horizontalAdvance(point.name)
        fits = place.x() + 9 + width <= area.right()
        # A front falls to the right, so a name that starts further left must stand higher.
        left, lift = (place.x() + 9, 8) if fits else (area.right() - width, 22)
        painter.drawText(QPointF(left, place.y() - lift), point.name)


def legible(colour: str, widget: QLabel) -> QColor:
    """The map's colour, made lighter where a dark theme would swallow it."""
    made = QColor(colour)
    widget.ensurePolished()
    if widget.palette().color(QPalette.ColorRole.WindowText).lightnessF() > 0.5:
        made.setHslF(made.hslHueF(), made.hslSaturationF(), max(made.lightnessF(), 0.6))
    return made
