"""The panel's small parts. Qt guesses whether a text is HTML; these never let it."""

from __future__ import annotations

import html
from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QColor, QDesktopServices, QWheelEvent
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)


def label(text: str = "", bold: bool = False, scale: float = 1) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(True)
    made.setMinimumWidth(1)  # or one long word, such as a path, would widen the dock
    # A style sheet, as QGIS's own for the whole window overrides a widget's font.
    size_pt = made.font().pointSizeF() * scale
    made.setStyleSheet(
        ("font-weight: bold;" if bold else "") + (f"font-size: {size_pt:.0f}pt;" * (scale != 1))
    )
    return made


def heading(text: str) -> QLabel:
    made = label(text, bold=True)
    made.setContentsMargins(0, 8, 0, 0)
    return made


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def button(text: str, clicked: Callable[[], object], icon: str = "") -> QPushButton:
    """`icon` is the name of one of QGIS's own."""
    made = QPushButton(text)
    if icon:
        made.setIcon(QgsApplication.getThemeIcon(icon))
    made.setMinimumWidth(60)  # a long translation is cut off rather than widening the dock
    made.clicked.connect(lambda: clicked())
    return made


def main_button(text: str, clicked: Callable[[], object]) -> QPushButton:
    made = button(text, clicked)
    made.setStyleSheet(
        "QPushButton { background: #0072b2; color: white; font-weight: bold; border: none;"
        " border-radius: 3px; padding: 6px 12px; }"
        "QPushButton:hover, QPushButton:focus { background: #005c90; }"
        "QPushButton:disabled { background: rgba(128, 128, 128, 110); }"
    )
    return made


def icon_button(icon: str, tip: str) -> QToolButton:
    made = QToolButton()
    made.setIcon(QgsApplication.getThemeIcon(icon))
    made.setToolTip(tooltip(tip))
    made.setAccessibleName(tip)
    return made


class Choices(QComboBox):
    """As narrow as the dock needs, and deaf to the wheel, which scrolls the page."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def row(*parts: QWidget) -> QWidget:
    made = QWidget()
    layout = QHBoxLayout(made)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for part in parts:
        layout.addWidget(part, 0 if isinstance(part, QToolButton) else 1)
    return made


def column(*parts: QWidget, into: QWidget | None = None, margin: int = 0) -> QWidget:
    made = QWidget() if into is None else into
    layout = QVBoxLayout(made)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for part in parts:
        layout.addWidget(part)
    return made


def scrolling(*parts: QWidget) -> QScrollArea:
    content = column(*parts, margin=6)
    content.layout().addStretch()
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(content)
    return area


def card(colour: str, *parts: QWidget) -> QFrame:
    """A box with a tint of `colour`, faint enough for the text of a light or a dark theme."""
    red, green, blue, _ = QColor(colour).getRgb()
    made = QFrame()
    made.setObjectName("card")
    made.setStyleSheet(
        f"#card {{ background: rgba({red}, {green}, {blue}, 36);"
        f" border-left: 3px solid {colour}; }}"
        "#card QLabel { background: transparent; }"
    )
    return column(*parts, into=made, margin=6)


def open_outside(path: Path) -> bool:
    """In the program that the desktop has for it."""
    return path.exists() and QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
