"""How the cost surface, centers and their flows are drawn."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererCategory,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QPainter

from sitesupply.logistics.report.palette import ALERT, GOLD, INK, MUTED, category_colour
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import local_number, tr


def style_cost_surface(layer: QgsRasterLayer, direct_cost: float | None = None) -> None:
    """With `direct_cost`, the legend says what each colour saves or loses."""
    stops = _stops(layer)
    ramp = QgsColorRampShader(min(stops), max(stops))
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(cost, QColor(colour), _legend(cost, direct_cost))
            for cost, colour in sorted(stops.items())
        ]
    )
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)
    ramp.setLegendSettings(legend)
    shader = QgsRasterShader(min(stops), max(stops))
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setClassificationMin(min(stops))
    renderer.setClassificationMax(max(stops))
    renderer.setOpacity(0.8)
    layer.setRenderer(renderer)
    layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)


def _stops(layer: QgsRasterLayer) -> dict[float, str]:
    import numpy as np

    from sitesupply.logistics.consolidation.colours import surface_stops

    provider = layer.dataProvider()
    block = provider.block(1, layer.extent(), layer.width(), layer.height())
    costs = np.frombuffer(bytes(block.data()), dtype=np.float64)
    return surface_stops(costs[np.isfinite(costs) & (costs != provider.sourceNoDataValue(1))])


def _legend(cost: float, direct_cost: float | None) -> str:
    amount = local_number(cost, ",.0f" if cost >= 1000 else ",.2f")
    change = cost / direct_cost - 1 if direct_cost else 0.0
    if abs(change) < 0.0005:
        return amount
    text = tr("{cost} (saves {share})") if change < 0 else tr("{cost} ({share} above direct)")
    return text.format(cost=amount, share=local_number(abs(change), ".1%"))


def style_best_center(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.marker("star", GOLD, 11, outline=INK)))
    symbols.label(layer, "center", 10, bold=True)


def style_near_best(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.outline(ALERT, 0.5)))


def style_compared_sites(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.site_marker(2.8)))
    sign = "if(saving_percent > 0, ' −', ' +')"
    change = f"{sign} || format_number(abs(saving_percent), 1) || '%'"
    symbols.label(layer, f"site || if(abs(saving_percent) >= 0.05, {change}, '')")


def style_open_centers(layer: QgsVectorLayer) -> None:
    """Each star has the colour of its flows. Idle centers come last, so as not to shift those."""
    idle = {feature["center"] for feature in layer.getFeatures() if not feature["orders_via"]}
    names = sorted(symbols.distinct_values(layer, "center"), key=idle.__contains__)
    categories = [
        QgsRendererCategory(
            name, symbols.marker("star", category_colour(index), 7.5, outline=INK), name
        )
        for index, name in enumerate(names)
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("center", categories))
    symbols.label(layer, "center", 10, bold=True)


def style_places(layer: QgsVectorLayer) -> None:
    categories = [
        QgsRendererCategory("site", symbols.site_marker(2.8), tr("Site")),
        QgsRendererCategory(
            "supplier", symbols.marker("circle", "white", 2.4, INK), tr("Supplier")
        ),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    symbols.label(layer, "name", 8)


def style_allocations(layer: QgsVectorLayer) -> None:
    """Thin to the center, and as wide as its deliveries from there to the site."""
    most = symbols.largest_value(layer, "deliveries")
    categories = [
        QgsRendererCategory(name, _through_center(category_colour(index), most), name)
        for index, name in enumerate(symbols.distinct_values(layer, "center"))
    ]
    categories.append(QgsRendererCategory("", symbols.line(MUTED, 0.35), tr("Direct")))
    renderer = QgsCategorizedSymbolRenderer("center", categories)
    renderer.setUsingSymbolLevels(True)
    layer.setRenderer(renderer)


def _through_center(colour: str, most_deliveries: float) -> QgsLineSymbol:
    symbol = symbols.line(colour, 0.45)
    onwards: Any = QgsGeometryGeneratorSymbolLayer.create(
        {
            "geometryModifier": "line_substring($geometry, inbound_km * 1000, length($geometry))",
            "SymbolType": "Line",
        }
    )
    onwards.setSubSymbol(
        symbols.scale_width(symbols.line(colour, 1.2), "deliveries", most_deliveries)
    )
    symbol.appendSymbolLayer(onwards)
    for part in symbol.symbolLayers():
        part.setRenderingPass(1)  # above the direct routes
    return symbol
