"""Fields for texts, numbers, dates and a place. An empty one has the value None."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsCsException, QgsPointXY
from qgis.gui import QgsDateEdit, QgsDoubleSpinBox, QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import QDate, QEvent, QObject, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QLineEdit, QSizePolicy, QToolButton, QWidget

from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.mapping import transform
from sitesupply.ui.translation import tr

_LONLAT = "EPSG:4326"


class Field(QWidget):
    changed = pyqtSignal()

    def __init__(self, editor: QWidget, *buttons: QToolButton) -> None:
        super().__init__()
        self.editor = editor
        editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        editor.setMinimumWidth(110)
        editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        editor.installEventFilter(self)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(editor, 1)
        for each in buttons:
            layout.addWidget(each)

    def value(self) -> Any:
        raise NotImplementedError

    def set_value(self, text: str | None) -> bool:
        """From a text as in project.ini. False if the field cannot hold it exactly."""
        raise NotImplementedError

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Scrolling the page must not change a cost that passes under the pointer."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False


class TextField(Field):
    def __init__(self, placeholder: str = "") -> None:
        super().__init__(QLineEdit())
        self.editor.setPlaceholderText(placeholder)
        self.editor.textChanged.connect(self.changed)

    def value(self) -> str | None:
        return self.editor.text().strip() or None

    def set_value(self, text: str | None) -> bool:
        self.editor.setText(text or "")
        self.editor.setCursorPosition(0)
        return True


class NumberField(Field):
    """0 is empty, which leaves the parameter at its default."""

    def __init__(self, empty: str, decimals: int = 2) -> None:
        super().__init__(QgsDoubleSpinBox())
        self.editor.setDecimals(decimals)
        self.editor.setRange(0, 1e12)
        self.editor.setClearValue(0, empty)
        self.editor.valueChanged.connect(self.changed)

    def value(self) -> float | None:
        return self.editor.value() or None

    def set_value(self, text: str | None) -> bool:
        try:
            number = float(text or 0)
        except ValueError:
            return False
        self.editor.setValue(number)
        return self.editor.value() == number


class DateField(Field):
    def __init__(self) -> None:
        super().__init__(QgsDateEdit())
        self.editor.setDisplayFormat("yyyy-MM-dd")
        self.editor.setNullRepresentation(tr("From the schedule"))
        self.editor.clear()

    def value(self) -> str | None:
        day = self.editor.date()
        return day.toString(Qt.DateFormat.ISODate) if day.isValid() else None

    def set_value(self, text: str | None) -> bool:
        day = QDate.fromString(text or "", Qt.DateFormat.ISODate)
        if day.isValid():
            self.editor.setDate(day)
        elif not self.editor.isNull():  # clearing an empty one would show today
            self.editor.clear()
        return self.value() == text


class PlaceField(Field):
    """A point that is clicked on the map."""

    def __init__(self, canvas: QgsMapCanvas, empty: str) -> None:
        self._empty = empty
        self.pick = widgets.icon_button("cursors/mCapturePoint.svg", tr("Click it on the map"))
        self.forget = widgets.icon_button("mIconClearText.svg", tr("Clear"))
        super().__init__(QLineEdit(), self.forget, self.pick)
        self.editor.setReadOnly(True)
        self._canvas, self._earlier_tool = canvas, None
        self._point: QgsPointXY | None = None
        self._tool = QgsMapToolEmitPoint(canvas)
        self._tool.setParent(self)
        self._tool.setButton(self.pick)
        self._tool.canvasClicked.connect(self._take)
        self.pick.setCheckable(True)
        self.pick.clicked.connect(self._set_picking)
        self.forget.clicked.connect(lambda: self._show(None))
        self._show(None)

    def value(self) -> str | None:
        point = self._point
        return None if point is None else f"{point.x():.7f},{point.y():.7f} [{_LONLAT}]"

    def set_value(self, text: str | None) -> bool:
        self._show(None)
        return text is None

    def _set_picking(self, picking: bool) -> None:
        if picking:
            self._earlier_tool = self._canvas.mapTool()
            self._canvas.setMapTool(self._tool)
            return
        self._canvas.unsetMapTool(self._tool)
        if self._earlier_tool is not None:
            self._canvas.setMapTool(self._earlier_tool)

    def _take(self, point: QgsPointXY) -> None:
        self._set_picking(False)
        crs = self._canvas.mapSettings().destinationCrs()
        try:
            lonlat = transform(crs, QgsCoordinateReferenceSystem(_LONLAT)).transform(point)
        except QgsCsException:
            lonlat = None
        if lonlat is not None and crs.isValid() and self._canvas.layerCount():
            self._show(lonlat)
        else:
            self._show(None)
            self.editor.setPlaceholderText(tr("Put roads on the map first"))

    def _show(self, point: QgsPointXY | None) -> None:
        self._point = point
        self.forget.setVisible(point is not None)
        self.editor.setPlaceholderText(self._empty)
        self.editor.setText("" if point is None else _in_degrees(point))
        self.editor.setCursorPosition(0)
        self.changed.emit()


def _in_degrees(point: QgsPointXY) -> str:
    lon, lat = point.x(), point.y()
    return f"{abs(lat):.4f}{'S' if lat < 0 else 'N'} {abs(lon):.4f}{'W' if lon < 0 else 'E'}"
