"""How trucks on the roads are drawn."""

from __future__ import annotations

from qgis.core import (
    QgsGraduatedSymbolRenderer,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import INK
from sitesupply.logistics.traffic.load_classes import load_classes
from sitesupply.ui.styles.symbols import label, largest_value, line, marker
from sitesupply.ui.translation import tr


def road_loads(layer: QgsVectorLayer) -> None:
    ranges = []
    for level, each in enumerate(load_classes(largest_value(layer, "movements"))):
        symbol = line(each.colour, each.width_mm)
        symbol.symbolLayer(0).setRenderingPass(level)
        text = tr("{low} to {high} movements").format(low=f"{each.fewest:,}", high=f"{each.most:,}")
        ranges.append(QgsRendererRange(each.fewest, each.most, symbol, text))
    renderer = QgsGraduatedSymbolRenderer("movements", ranges)
    renderer.setUsingSymbolLevels(True)
    layer.setRenderer(renderer)


def site_trips(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(marker("square", INK, 3.2)))
    word = tr("trips").replace("'", "''")
    label(layer, f"site || '\\n' || format_number(trips, 0) || ' {word}'", bold=True)
