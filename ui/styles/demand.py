"""How a site's demand and its building are drawn."""

from __future__ import annotations

from qgis.core import (
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from sitesupply.ui import compat
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr

_BUILDING = "#d9d2c5"


def style_demand(layer: QgsVectorLayer) -> None:
    """A site shows in the Temporal Controller while it needs anything."""
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.site_marker()))
    name = symbols.label_settings('"site"', 10, bold=True)
    # A site's rows lie on one point. With one place to go, only one of their labels is drawn.
    name.placement = compat.LABEL_OVER_POINT
    name.yOffset = -5.0
    layer.setLabeling(QgsVectorLayerSimpleLabeling(name))
    layer.setLabelsEnabled(True)
    layer.setDisplayExpression(
        "activity || ': ' || format_number(quantity, 1) || ' ' || unit || ' ' || material"
    )
    symbols.play_over_time(layer, '"start"', '"finish"')


def style_footprints(layer: QgsVectorLayer) -> None:
    """An element appears when its work starts, and stays until the last work ends."""
    symbols.categorize(layer, "ifc_class", _fill, other=tr("Other"))
    lowest_first = QgsFeatureRequest.OrderByClause('"base_m" + "height_m"')
    layer.renderer().setOrderBy(QgsFeatureRequest.OrderBy([lowest_first]))
    layer.renderer().setOrderByEnabled(True)
    last_day = layer.maximumValue(layer.fields().lookupField("finish"))
    if not compat.is_null(last_day):
        text = last_day if isinstance(last_day, str) else last_day.toString("yyyy-MM-dd")
        symbols.play_over_time(layer, '"start"', f"'{text[:10].replace('/', '-')}'")
    if renderer := compat.extrusion_renderer("base_m", "height_m", QColor(_BUILDING)):
        layer.setRenderer3D(renderer)


def _fill(colour: str) -> QgsFillSymbol:
    """Light enough for the walls and columns under a slab to show."""
    tint = QColor(colour)
    return QgsFillSymbol.createSimple(
        {
            "color": f"{tint.red()},{tint.green()},{tint.blue()},45",
            "outline_color": colour,
            "outline_width": "0.2",
        }
    )
