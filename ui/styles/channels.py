"""The flows of a supply plan, period by period, and the places at their ends."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsRendererCategory,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import INK, MUTED, category_colour
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr


def style_flows(layer: QgsVectorLayer) -> None:
    """A colour for each material, dashed from a yard onward. Undated periods play as days."""
    materials = symbols.distinct_values(layer, "material")
    present = {(flow["material"], bool(flow["onward"])) for flow in layer.getFeatures()}
    categories = []
    for material, onward in sorted(present):
        index = materials.index(material)
        line = symbols.line(category_colour(index), dashed=onward)
        # Side by side, as materials share their last streets.
        line.symbolLayer(0).setOffset(0.75 * (index % 9 - (min(len(materials), 9) - 1) / 2))
        symbols.scale_width(line, '"relative_size"', 1, 2.6 if len(materials) == 1 else 1.1)
        name = f"{material} ({tr('from a yard')})" if onward else material
        categories.append(QgsRendererCategory(f"{material}|{int(onward)}", line, name))
    key = 'concat("material", \'|\', if("onward", 1, 0))'
    layer.setRenderer(QgsCategorizedSymbolRenderer(key, categories))
    symbols.draw_largest_first(layer, '"relative_size"')
    symbols.play_by_period(layer)


def style_places(layer: QgsVectorLayer) -> None:
    categories = [
        QgsRendererCategory("source", symbols.marker("circle", MUTED, 3.6), tr("Source")),
        QgsRendererCategory("yard", symbols.marker("diamond", "white", 4.8, INK), tr("Yard")),
        QgsRendererCategory("site", symbols.site_marker(), tr("Site")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("role", categories))
    symbols.label(layer, '"name"')
