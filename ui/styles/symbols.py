"""The parts that layer styles are made of."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsConditionalStyle,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsRuleBasedLabeling,
    QgsSymbol,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from sitesupply.logistics.report.palette import CHOSEN, INK, MUTED, category_colour
from sitesupply.ui import compat

Style = Callable[[Any], object]
"""Changes how a layer is drawn. It may read the layer's data, to scale itself to them."""


def marker(shape: str, colour: str, size_mm: float, outline: str = "white") -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple(
        {
            "name": shape,
            "color": colour,
            "size": str(size_mm),
            "outline_color": outline,
            "outline_width": "0.35",
        }
    )


def site_marker(size_mm: float = 4.2, colour: str = INK) -> QgsMarkerSymbol:
    return marker("square", colour, size_mm)


def outline(colour: str, width_mm: float, dashed: bool = False) -> QgsFillSymbol:
    """A polygon without a fill."""
    return QgsFillSymbol.createSimple(
        {
            "style": "no",
            "outline_color": colour,
            "outline_width": str(width_mm),
            "outline_style": "dash" if dashed else "solid",
            "joinstyle": "round",
        }
    )


def line(colour: str, width_mm: float = 0.5, dashed: bool = False) -> QgsLineSymbol:
    return QgsLineSymbol.createSimple(
        {
            "color": colour,
            "width": str(width_mm),
            "capstyle": "flat" if dashed else "round",
            "joinstyle": "round",
            "line_style": "dash" if dashed else "solid",
        }
    )


def scale_width(
    symbol: QgsLineSymbol, expression: str, largest: float, widest_mm: float = 2.6
) -> QgsLineSymbol:
    """Widen a line with the root of a load, so that small loads stay visible beside large ones."""
    share = f"coalesce({expression}, 0) / {largest if largest > 0 else 1!r}"
    width = QgsProperty.fromExpression(f"0.35 + {widest_mm - 0.35:g} * sqrt(min(1, {share}))")
    for part in symbol.symbolLayers():
        part.setDataDefinedProperty(compat.STROKE_WIDTH, width)
    return symbol


def distinct_values(layer: QgsVectorLayer, field: str) -> list[Any]:
    values = layer.uniqueValues(layer.fields().lookupField(field))
    return sorted(value for value in values if not compat.is_null(value))


def largest_value(layer: QgsVectorLayer, field: str) -> float:
    value = layer.maximumValue(layer.fields().lookupField(field))
    return 0.0 if compat.is_null(value) else float(value)


def categorize(
    layer: QgsVectorLayer, field: str, symbol_in: Callable[[str], QgsSymbol], other: str = ""
) -> None:
    """A colour for each value of a field. If `other` names the rest, they are drawn too."""
    categories = [
        QgsRendererCategory(value, symbol_in(category_colour(index)), str(value))
        for index, value in enumerate(distinct_values(layer, field))
    ]
    if other:
        categories.append(QgsRendererCategory("", symbol_in(MUTED), other))
    layer.setRenderer(QgsCategorizedSymbolRenderer(field, categories))


def draw_largest_first(layer: QgsVectorLayer, expression: str) -> None:
    """So that thin lines lie on top of wide ones. Call it after setting the renderer."""
    falling = QgsFeatureRequest.OrderByClause(expression, False)
    layer.renderer().setOrderBy(QgsFeatureRequest.OrderBy([falling]))
    layer.renderer().setOrderByEnabled(True)


def highlight_rows(layer: QgsVectorLayer, condition: str, colour: str = CHOSEN) -> None:
    """Tint the rows of the attribute table that meet an expression."""
    tint = QColor(colour)
    tint.setAlpha(50)
    style = QgsConditionalStyle(condition)
    style.setBackgroundColor(tint)
    layer.conditionalStyles().setRowStyles([style])


def label_settings(
    expression: str, size_pt: float = 9, bold: bool = False, colour: str = INK
) -> QgsPalLayerSettings:
    """A label with a white halo, beside its point."""
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(0.8)
    halo.setColor(QColor("white"))
    text = QgsTextFormat()
    font = text.font()
    font.setBold(bold)
    text.setFont(font)
    text.setNamedStyle("Bold" if bold else "")
    text.setSize(size_pt)
    text.setColor(QColor(colour))
    text.setBuffer(halo)
    settings = QgsPalLayerSettings()
    settings.fieldName = expression
    settings.isExpression = True
    settings.placement = compat.LABEL_AROUND_POINT
    settings.dist = 2.2
    settings.priority = 9 if bold else 6
    settings.setFormat(text)
    return settings


def label(layer: QgsVectorLayer, expression: str, size_pt: float = 9, bold: bool = False) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(label_settings(expression, size_pt, bold)))
    layer.setLabelsEnabled(True)


def label_by_rule(layer: QgsVectorLayer, labels: Mapping[str, QgsPalLayerSettings]) -> None:
    """Each label is for the features that meet its expression."""
    rules = QgsRuleBasedLabeling.Rule(None)
    for condition, settings in labels.items():
        rules.appendChild(QgsRuleBasedLabeling.Rule(settings, filterExp=condition))
    layer.setLabeling(QgsRuleBasedLabeling(rules))
    layer.setLabelsEnabled(True)


def play_by_period(layer: QgsVectorLayer) -> None:
    """From `start` through `finish`. A period without dates plays as a day, from 1 January 2001."""
    numbered_day = 'make_date(2000, 12, 31) + make_interval(days:="period")'
    play_over_time(layer, *(f'coalesce("{end}", {numbered_day})' for end in ("start", "finish")))


def play_over_time(layer: QgsVectorLayer, first_day: str, last_day: str) -> None:
    """Show each feature in the Temporal Controller from one date through another (expressions)."""
    time = layer.temporalProperties()
    time.setMode(compat.TIME_RANGE_FROM_EXPRESSIONS)
    time.setStartExpression(f"to_datetime({first_day})")
    time.setEndExpression(f"to_datetime({last_day}) + to_interval('86399 seconds')")
    time.setIsActive(True)
