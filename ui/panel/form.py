"""Some of an algorithm's parameters as fields, with the algorithm's own help."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QLabel, QToolButton, QWidget

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.report.palette import MUTED
from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.fields import Field
from sitesupply.ui.panel.runner import algorithm
from sitesupply.ui.translation import tr

Rows = Mapping[str, tuple[str, Field]]
"""By parameter: a short label, and the field."""


class Form:
    """All that is passed to the algorithm is on show: nothing lingers from an earlier project."""

    def __init__(self, algorithm_name: str) -> None:
        self.algorithm_name = algorithm_name
        self.fields: dict[str, Field] = {}
        self._labels: dict[str, QLabel] = {}
        self._others: dict[str, Any] = {}
        self._others_text = widgets.label()
        self.drop_others = widgets.button(tr("Clear these"), lambda: self._set_others({}))
        self.others = widgets.card(MUTED, self._others_text, self.drop_others)
        """Lists the values that have no field."""
        self.others.hide()

    def section(self, rows: Rows) -> QWidget:
        section = QWidget()
        grid = QGridLayout(section)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)  # a hidden row would keep its spacing
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)
        for number, (name, (text, field)) in enumerate(rows.items()):
            label = widgets.label(text)
            help_text = algorithm(self.algorithm_name).parameterDefinition(name).help()
            for position, part in enumerate((label, field)):
                part.setToolTip(widgets.tooltip(help_text))
                grid.addWidget(part, number, position)
            field.setContentsMargins(0, 2, 0, 2)
            field.setAccessibleName(text)
            self.fields[name], self._labels[name] = field, label
        return section

    def set_used(self, name: str, used: bool) -> None:
        """A field that is not used is hidden, and its value is not passed."""
        self.fields[name].setVisible(used)
        self._labels[name].setVisible(used)

    def values(self) -> dict[str, Any]:
        used = {name: field.value() for name, field in self.fields.items() if not field.isHidden()}
        return self._others | {name: value for name, value in used.items() if value is not None}

    def fill(self, values: Mapping[str, Any]) -> None:
        """Replace all values."""
        others = dict(values)
        for name, field in self.fields.items():
            if field.set_value(values.get(name)):
                others.pop(name, None)
            else:
                field.set_value(None)
        self._set_others(others)

    def require(self, *names: str) -> None:
        values = self.values()
        if empty := [self._labels[name].text() for name in names if name not in values]:
            raise InputError(tr("Still to choose: {inputs}.").format(inputs=", ".join(empty)))

    def _set_others(self, values: dict[str, Any]) -> None:
        self._others = values
        definition = algorithm(self.algorithm_name).parameterDefinition
        lines = [f"{definition(n).description()}: {_short(v)}" for n, v in values.items()]
        self._others_text.setText("\n".join([tr("Also set:"), *lines]))
        self.others.setVisible(bool(values))


def _short(value: str | list[str]) -> str:
    if isinstance(value, list):
        return ", ".join(map(_short, value))
    return Path(value).name if Path(value).is_absolute() else value


class Fold(QWidget):
    """A part that opens on a click. Its title counts the fields in it that are filled in."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._title, self._content = title, content
        self.toggle = QToolButton()
        self.toggle.setCheckable(True)
        self.toggle.setMinimumWidth(60)  # a long title must not widen the dock
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setStyleSheet(
            "QToolButton { border: none; background: transparent; font-weight: bold; }"
        )
        widgets.column(self.toggle, content, into=self)
        self.toggle.toggled.connect(self.refresh)
        for field in content.findChildren(Field):
            field.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        is_open = self.toggle.isChecked()
        self._content.setVisible(is_open)
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        fields = self._content.findChildren(Field)
        filled = sum(field.value() is not None and not field.isHidden() for field in fields)
        counted = tr("{title} ({count} filled in)").format(title=self._title, count=filled)
        self.toggle.setText(counted if filled else self._title)
