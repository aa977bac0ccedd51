"""A design's routes, suppliers and regional radius, and the marked rows of the front."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import CATEGORIES
from sitesupply.logistics.tables.catalog.designs import DISTANT, REGIONAL, SITE_ROLE
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import local_number, tr

_NEAR, _FAR = CATEGORIES[0], CATEGORIES[1]


def style_routes(layer: QgsVectorLayer) -> None:
    """As wide as the money that goes to the supplier."""
    largest = symbols.largest_value(layer, "cost")
    categories = []
    for value, colour, text in ((1, _NEAR, tr("Regional")), (0, _FAR, tr("Beyond the radius"))):
        symbol = symbols.scale_width(symbols.line(colour), '"cost"', largest, 2.2)
        categories.append(QgsRendererCategory(value, symbol, text))
    layer.setRenderer(QgsCategorizedSymbolRenderer('if("regional", 1, 0)', categories))
    symbols.draw_largest_first(layer, '"cost"')


def style_places(layer: QgsVectorLayer) -> None:
    categories = [
        QgsRendererCategory(SITE_ROLE, symbols.site_marker(), tr("Site")),
        QgsRendererCategory(
            REGIONAL, symbols.marker("circle", _NEAR, 3.8), tr("Regional supplier")
        ),
        QgsRendererCategory(DISTANT, symbols.marker("triangle", _FAR, 4.6), tr("Distant supplier")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("role", categories))
    sold = "if(length(materials) > 60, left(materials, 57) || '…', materials)"
    supplier = symbols.label_settings(f"name || ':\\n' || wordwrap({sold}, 32)", 8)
    site = symbols.label_settings("name", 10, bold=True)
    symbols.label_by_rule(
        layer, {f"role = '{SITE_ROLE}'": site, f"role <> '{SITE_ROLE}'": supplier}
    )


def style_region(layer: QgsVectorLayer) -> None:
    """An outline only: at 500 miles a fill would tint the whole map."""
    radius_km = symbols.largest_value(layer, "radius_km")
    text = tr("Regional: within {radius} km").format(radius=local_number(radius_km, ".4g"))
    category = QgsRendererCategory("", symbols.outline(_NEAR, 0.45, dashed=True), text)
    layer.setRenderer(QgsCategorizedSymbolRenderer("site", [category]))


def style_front(layer: QgsVectorLayer) -> None:
    symbols.highlight_rows(layer, "recommended OR cheapest OR lowest_carbon")


def style_demand(layer: QgsVectorLayer) -> None:
    """Small, so that the site's own marker shows."""
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.site_marker(2.2)))
