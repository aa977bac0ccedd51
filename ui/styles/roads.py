"""How routes and the roads under them are drawn."""

from __future__ import annotations

from qgis.core import (
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from sitesupply.logistics.report.palette import ALERT, CATEGORIES, MUTED
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr

_MINOR_ROAD = "#c9ced3"
_MOST_LABELS = 50


def style_routes(layer: QgsVectorLayer) -> None:
    """A colour for each origin, as long as the colours can be told apart."""
    if not layer.isSpatial():
        return
    if len(symbols.distinct_values(layer, "origin")) <= len(CATEGORIES):
        symbols.categorize(layer, "origin", _route)
    else:
        layer.setRenderer(QgsSingleSymbolRenderer(_route(CATEGORIES[0])))
    layer.renderer().setUsingSymbolLevels(True)
    _label_ends(layer)


def style_base_roads(layer: QgsVectorLayer) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for label, condition, symbol in (
        (tr("Minor road"), '"open" AND "rank" >= 3', symbols.line(_MINOR_ROAD, 0.18)),
        (tr("Secondary road"), '"open" AND "rank" = 2', symbols.line(MUTED, 0.22)),
        (tr("Main road"), '"open" AND "rank" = 1', symbols.line(MUTED, 0.45)),
        (tr("Closed to the truck"), 'NOT "open"', symbols.line(ALERT, 0.25, dashed=True)),
    ):
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _route(colour: str) -> QgsLineSymbol:
    """With a dot where it starts and a square where it ends."""
    symbol = symbols.line(colour, 0.6)
    for placement, end in (
        ("firstvertex", symbols.marker("circle", colour, 2.8)),
        ("lastvertex", symbols.site_marker(2.6)),
    ):
        ends = QgsMarkerLineSymbolLayer.create({"placement": placement, "rotate": "0"})
        ends.setSubSymbol(end)
        ends.setRenderingPass(1)
        symbol.appendSymbolLayer(ends)
    return symbol


def _label_ends(layer: QgsVectorLayer) -> None:
    """Each place is named once, at the end of the first route that it has."""
    labels = {}
    for field, end in (("origin", "start_point"), ("destination", "end_point")):
        if len(symbols.distinct_values(layer, field)) <= _MOST_LABELS:
            settings = symbols.label_settings(f'"{field}"', 8, bold=field == "destination")
            settings.geometryGenerator = f"{end}($geometry)"
            settings.geometryGeneratorEnabled = True
            labels[f'$id = minimum($id, "{field}", "distance_km" > 0)'] = settings
    symbols.label_by_rule(layer, labels)
