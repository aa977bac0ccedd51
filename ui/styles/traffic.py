"""How trucks on the roads are drawn."""

from __future__ import annotations

from qgis.core import (
    QgsGraduatedSymbolRenderer,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from sitesupply.logistics.traffic.load_classes import load_classes
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import local_number, tr


def style_road_loads(layer: QgsVectorLayer) -> None:
    ranges = []
    for level, each in enumerate(load_classes(symbols.largest_value(layer, "movements"))):
        symbol = symbols.line(each.colour, each.width_mm)
        symbol.symbolLayer(0).setRenderingPass(level)
        text = tr("{low} to {high} movements").format(
            low=local_number(each.fewest), high=local_number(each.most)
        )
        ranges.append(QgsRendererRange(each.fewest, each.most, symbol, text))
    renderer = QgsGraduatedSymbolRenderer("movements", ranges)
    renderer.setUsingSymbolLevels(True)
    layer.setRenderer(renderer)


def style_site_trips(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.site_marker(3.2)))
    word = tr("trips").replace("'", "''")
    symbols.label(layer, f"site || '\\n' || format_number(trips, 0) || ' {word}'", bold=True)
