"""The inputs on the map, before there is a plan."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsProject,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QUrl

from sitesupply.logistics.report.palette import CATEGORIES, INK, MUTED
from sitesupply.ui.panel import mapping
from sitesupply.ui.styles import symbols
from sitesupply.ui.translation import tr

_EXAMPLE_CRS = "EPSG:32631"
_LONLAT_TEXT = "?type=csv&xField=lon&yField=lat&crs=EPSG:4326"


def show_example(canvas: QgsMapCanvas, folder: Path) -> None:
    sites = _points(folder / "sites.csv", tr("Sites"), symbols.marker("square", INK, 4.2))
    symbols.label(sites, '"site"', 10, bold=True)
    depot = symbols.marker("circle", CATEGORIES[0], 3.4)
    suppliers = _points(folder / "quotes.csv", tr("Suppliers"), depot)
    symbols.label(suppliers, 'if($id = minimum($id, "supplier"), "supplier", NULL)')
    water = QgsFillSymbol.createSimple({"color": "#cfe6f5", "outline_style": "no"})
    river = _drawn(QgsVectorLayer(str(folder / "river.geojson"), tr("River"), "ogr"), water)
    roads = road_layer(str(folder / "roads.geojson"))
    layers = [x for x in (sites, suppliers, roads, river) if x is not None and x.isValid()]
    if layers:
        is_first = not mapping.has_layers()
        mapping.show_group("inputs", tr("Example: inputs"), layers)
        crs, widest = QgsCoordinateReferenceSystem(_EXAMPLE_CRS), roads or layers[0]
        extent = mapping.transform(widest.crs(), crs).transformBoundingBox(widest.extent())
        mapping.frame(canvas, extent.scaled(1.1), crs, is_first)


def show_roads(canvas: QgsMapCanvas, source: str | None) -> None:
    """Give an empty map something to click a site on."""
    if not mapping.has_layers() and (roads := road_layer(source)) is not None:
        mapping.show_group("inputs", tr("Inputs"), [roads])
        mapping.frame(canvas, roads.extent(), roads.crs(), is_first=True)


def road_layer(source: str | None) -> QgsVectorLayer | None:
    """A grey layer of the roads' file, or of the project's layer with this id."""
    if not source:
        return None
    if (own := QgsProject.instance().mapLayer(source)) is not None:
        layer = own.clone()
    else:
        is_osm = Path(source).suffix.lower() in (".osm", ".pbf")
        layer = QgsVectorLayer(f"{source}|layername=lines" if is_osm else source, "", "ogr")
    layer.setName(tr("Roads"))
    return _drawn(layer, symbols.line(MUTED, 0.2)) if layer.isValid() else None


def _points(path: Path, title: str, symbol: QgsSymbol) -> QgsVectorLayer:
    address = bytes(QUrl.fromLocalFile(str(path)).toEncoded()).decode()
    return _drawn(QgsVectorLayer(address + _LONLAT_TEXT, title, "delimitedtext"), symbol)


def _drawn(layer: QgsVectorLayer, symbol: QgsSymbol) -> QgsVectorLayer:
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return layer
