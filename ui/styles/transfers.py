"""Dispatches and transfers over time, and the places that they join."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsRendererCategory,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import ALERT, CATEGORIES
from sitesupply.logistics.tables.catalog.transfer_results import DISPATCH, TRANSFER
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr

_BESIDE_MM = 2.4


def style_flows(layer: QgsVectorLayer) -> None:
    """Transfers are dashed and run beside the road, so that a dispatch never hides one."""
    largest = symbols.largest_value(layer, "link_load")
    dispatch = _flow(CATEGORIES[0], largest, offset_mm=0)
    transfer = _flow(CATEGORIES[1], largest, offset_mm=_BESIDE_MM)
    categories = [
        QgsRendererCategory(DISPATCH, dispatch, tr("Dispatch from the center")),
        QgsRendererCategory(TRANSFER, transfer, tr("Transfer between sites")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    symbols.draw_largest_first(layer, f'if("kind" = \'{TRANSFER}\', -1, "link_load")')
    symbols.play_by_period(layer)


def style_places(layer: QgsVectorLayer) -> None:
    categories = [
        QgsRendererCategory("center", symbols.marker("diamond", CATEGORIES[0], 6.5), tr("Center")),
        QgsRendererCategory("site", symbols.site_marker(), tr("Site")),
    ]
    if symbols.largest_value(layer, "shortage"):
        alert = symbols.site_marker(colour=ALERT)
        categories.append(QgsRendererCategory("short", alert, tr("Site with a shortage")))
    kind = 'if("shortage" > 0, \'short\', "kind")'
    layer.setRenderer(QgsCategorizedSymbolRenderer(kind, categories))
    symbols.label(layer, '"location"', 10, bold=True)


def style_unmet(layer: QgsVectorLayer) -> None:
    """A ring around the site, in the periods in which it is short."""
    layer.renderer().setSymbol(symbols.marker("circle", "transparent", 8, outline=ALERT))
    symbols.play_by_period(layer)


def style_front(layer: QgsVectorLayer) -> None:
    symbols.highlight_rows(layer, '"recommended"')


def _flow(colour: str, largest: float, offset_mm: float) -> QgsLineSymbol:
    """A line as wide as its load, with arrows along it."""
    line = symbols.line(colour, dashed=offset_mm > 0)
    stroke = line.symbolLayer(0)
    stroke.setOffset(offset_mm)
    # Each material and period is a line of its own, and their dashes must fall on each other.
    stroke.setUseCustomDashPattern(offset_mm > 0)
    stroke.setCustomDashVector([2.6, 1.2])
    symbols.scale_width(line, '"link_load"', largest, widest_mm=2.2)
    arrows = QgsMarkerLineSymbolLayer(True, 34)
    arrows.setOffsetAlongLine(14)
    arrows.setOffset(offset_mm)
    arrows.setSubSymbol(symbols.marker("filled_arrowhead", colour, 4.6))
    line.appendSymbolLayer(arrows)
    return line
