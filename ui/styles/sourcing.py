"""Routes by supplier, the suppliers and sites at their ends, and the deliveries over time."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeatureRequest,
    QgsRendererCategory,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import ALERT, MUTED, category_colour
from sitesupply.logistics.tables.catalog.sourcing import NOT_NEEDED, ORDERED
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr


def style_orders(layer: QgsVectorLayer) -> None:
    """A colour for each supplier, and a width by load: tonnes, or trucks if a weight is unknown."""
    unweighed = QgsFeatureRequest().setFilterExpression('"deliveries" > 0 AND "load_t" IS NULL')
    load = "route_deliveries" if list(layer.getFeatures(unweighed.setLimit(1))) else "route_load_t"
    largest = symbols.largest_value(layer, load)
    symbols.categorize(
        layer, "supplier", lambda colour: symbols.scale_width(symbols.line(colour), load, largest)
    )
    symbols.draw_largest_first(layer, load)
    symbols.play_over_time(layer, '"start"', '"finish"')
    symbols.highlight_rows(layer, f"\"status\" NOT IN ('{ORDERED}', '{NOT_NEEDED}')", ALERT)


def style_suppliers(layer: QgsVectorLayer) -> None:
    """Those that win orders have the colour of their routes. The rest are small and grey."""
    winners = sorted({depot["supplier"] for depot in layer.getFeatures() if depot["orders"]})
    categories = [
        QgsRendererCategory(name, symbols.marker("circle", category_colour(index), 3.8), name)
        for index, name in enumerate(winners)
    ]
    categories.append(
        QgsRendererCategory("", symbols.marker("circle", MUTED, 2.4), tr("Not chosen"))
    )
    layer.setRenderer(
        QgsCategorizedSymbolRenderer('if("orders" > 0, "supplier", NULL)', categories)
    )
    winner = symbols.label_settings('"supplier"')
    other = symbols.label_settings('"supplier"', 8, colour="#66707a")
    symbols.label_by_rule(layer, {'"orders" > 0': winner, '"orders" = 0': other})


def style_sites(layer: QgsVectorLayer) -> None:
    categories = [QgsRendererCategory(0, symbols.site_marker(3.7), tr("Site"))]
    if symbols.largest_value(layer, "unsupplied"):
        alert = symbols.site_marker(3.7, colour=ALERT)
        categories.append(QgsRendererCategory(1, alert, tr("Site with unsupplied demand")))
    layer.setRenderer(QgsCategorizedSymbolRenderer('if("unsupplied" > 0, 1, 0)', categories))
    symbols.label(layer, '"site"', 10, bold=True)


def style_deliveries(layer: QgsVectorLayer) -> None:
    """Small, so that the site's own marker shows. They play in the Temporal Controller."""
    symbols.categorize(layer, "supplier", lambda colour: symbols.marker("circle", colour, 2.2))
    symbols.play_over_time(layer, '"date"', '"date"')


def style_choices(layer: QgsVectorLayer) -> None:
    """For a table of alternatives: the rows that are in the plan stand out."""
    symbols.highlight_rows(layer, '"chosen"')
