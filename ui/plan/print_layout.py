"""The plan's print layout: an A3 sheet with the map, its legend and the headline figures.

It is written as XML because layout objects are graphics widgets, which a background task may not
make. QGIS builds them when it opens the project.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgis.core import QgsLayerTree, QgsMapLayer, QgsRasterLayer, QgsReadWriteContext, QgsRectangle
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from sitesupply.ui.plan.layout_texts import LABEL_IDS, literal

_PAGE, _MAP, _LABEL, _LEGEND, _SCALE_BAR = 65638, 65639, 65641, 65642, 65646
_MAP_ID = "{7b1f6c0e-52d4-4a39-9a55-3c8e1d2f4b60}"
_MAP_BOX = (12, 32, 306, 253)


def layout_element(
    document: QDomDocument,
    name: str,
    title: str,
    figures: str,
    extent: QgsRectangle,
    explained: Sequence[QgsMapLayer],
) -> QDomElement:
    """`explained` are the layers of the legend, which lists those of them that are on."""

    def add(parent: QDomElement, tag: str, **attributes: object) -> QDomElement:
        element = document.createElement(tag)
        for key, value in attributes.items():
            element.setAttribute(key, str(value))
        parent.appendChild(element)
        return element

    def item(parent: QDomElement, kind: int, box: tuple[float, ...], **more: object) -> QDomElement:
        place = {"position": f"{box[0]},{box[1]},mm", "size": f"{box[2]},{box[3]},mm"}
        level = parent.childNodes().count()
        element = add(parent, "LayoutItem", type=kind, zValue=level, **place, **more)
        add(element, "BackgroundColor", red=255, green=255, blue=255, alpha=255)
        return element

    layout = document.createElement("Layout")
    for key, value in (("name", name), ("units", "mm"), ("printResolution", "300")):
        layout.setAttribute(key, value)
    item(add(layout, "PageCollection"), _PAGE, (0, 0, 420, 297), background="true")

    view = _filled(extent, _MAP_BOX[2] / _MAP_BOX[3])
    frame = {"frame": "true", "outlineWidthM": "0.2,mm", "background": "true"}
    bounds = zip(("xmin", "ymin", "xmax", "ymax"), view, strict=True)
    add(item(layout, _MAP, _MAP_BOX, id="map", uuid=_MAP_ID, **frame), "Extent", **dict(bounds))

    title_id, figures_id = LABEL_IDS
    for label_id, text, box, font in (
        (title_id, title, (12, 9, 396, 12), _font(22, bold=True)),
        (figures_id, figures, (12, 22, 396, 8), _font(11)),
    ):
        label = item(layout, _LABEL, box, id=label_id, labelText=literal(text), halign=1, valign=32)
        add(label, "LabelFont", description=font)

    legend = item(
        layout, _LEGEND, (322, 30, 86, 253), map_uuid=_MAP_ID, legendFilterByMap=1, boxSpace=2,
        symbolWidth=7, symbolHeight=4, columnCount=1, lineSpacing=1, resizeToContents=1,
    )  # fmt: skip
    _legend_tree(explained).writeXml(legend, QgsReadWriteContext())
    styles = add(legend, "styles")
    for part, font, margins in (
        ("subgroup", _font(10, bold=True), {"marginTop": 4}),
        ("symbol", _font(9), {"marginTop": 1.5}),
        ("symbolLabel", _font(9), {"marginTop": 1.5, "marginLeft": 2}),
    ):
        add(add(styles, "style", name=part, **margins), "styleFont", description=font)

    step_m = 10 ** math.floor(math.log10((view[2] - view[0]) / 8))
    bar = item(
        layout, _SCALE_BAR, (16, 270, 60, 11), mapUuid=_MAP_ID, style="Line Ticks Up", height=2,
        numSegments=2, numSegmentsLeft=0, numUnitsPerSegment=step_m, unitType="meters",
        numMapUnitsPerScaleBarUnit=1000, unitLabel="km", labelBarSpace=1.5, boxContentSpace=1,
    )  # fmt: skip
    add(bar, "scaleBarFont", description=_font(9))
    return layout


def _legend_tree(layers: Sequence[QgsMapLayer]) -> QgsLayerTree:
    tree = QgsLayerTree()
    for layer in layers:
        node = tree.addLayer(layer)
        if isinstance(layer, QgsRasterLayer):  # its first entry is the name of the band
            entries = range(1, len(layer.renderer().legendSymbologyItems()) + 1)
            node.setCustomProperty("legend/node-order", ",".join(map(str, entries)))
    return tree


def _font(size_pt: int, bold: bool = False) -> str:
    return f"Sans Serif,{size_pt},-1,5,{75 if bold else 50},0,0,0,0,0"


def _filled(extent: QgsRectangle, aspect: float) -> tuple[float, float, float, float]:
    """The smallest rectangle of that shape around an extent."""
    half_width = max(extent.width(), extent.height() * aspect) / 2
    x, y, half_height = extent.center().x(), extent.center().y(), half_width / aspect
    return x - half_width, y - half_height, x + half_width, y + half_height
