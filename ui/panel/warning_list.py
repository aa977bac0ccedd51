"""Warnings, each with a button that zooms to the place that it names."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QWidget

from sitesupply.logistics.report.palette import CATEGORIES
from sitesupply.ui.panel import mapping, widgets
from sitesupply.ui.panel.records import Record
from sitesupply.ui.translation import tr

_SHOWN_AT_FIRST = 4
_AMBER = CATEGORIES[4]


class WarningList(QWidget):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._warnings: Sequence[Record] = ()
        self.cards: list[QFrame] = []
        self._stack = widgets.column()
        self.show_all = widgets.button("", lambda: self._list(len(self._warnings)))
        widgets.column(self._stack, self.show_all, into=self)
        self.show_warnings(())

    def show_warnings(self, warnings: Sequence[Record]) -> None:
        """Rows as in catalog.project.WARNINGS, of which only `warning` is needed."""
        self._warnings = warnings
        self.show_all.setText(tr("Show all {count} warnings").format(count=len(warnings)))
        self._list(_SHOWN_AT_FIRST)
        self.setVisible(bool(warnings))

    def _list(self, count: int) -> None:
        for card in self.cards:
            card.hide()
            card.deleteLater()
        self.cards = [self._card(warning) for warning in self._warnings[:count]]
        for card in self.cards:
            self._stack.layout().addWidget(card)
        self.show_all.setVisible(count < len(self._warnings))

    def _card(self, warning: Record) -> QFrame:
        text = widgets.label(warning["warning"])
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if (point := warning.get("geometry")) is None:
            return widgets.card(_AMBER, text)
        tip = tr("Zoom to {place}").format(place=warning["place"])
        zoom = widgets.icon_button("mActionZoomToSelected.svg", tip)
        zoom.clicked.connect(lambda: mapping.zoom_to(self._canvas, point, point.crs()))
        line = widgets.row(text, zoom)
        line.setStyleSheet(".QWidget { background: transparent; }")
        return widgets.card(_AMBER, line)
