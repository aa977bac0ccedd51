"""Finding the file behind a parameter's value.

QGIS guesses a text file's encoding, header and types, and so turns 007 into 7 and a title into
field names. Where a layer is no more than its file, the file is read instead.
"""

from __future__ import annotations

import codecs
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from sitesupply.logistics.tables.raw import TABLE_ENDINGS
from sitesupply.logistics.tables.schema import Shape

_PARSING_SETTINGS = (
    "type", "delimiter", "quote", "escape", "encoding", "skipLines", "useHeader", "trimFields",
    "skipEmptyFields", "maxFields",
)  # fmt: skip


@dataclass(frozen=True)
class TableFile:
    path: Path
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    xy_headers: tuple[str, str] | None = None
    crs: str | None = None


def split_table_path(value: object) -> TableFile | None:
    """The table file or folder that a text such as "quotes.xlsx|layername=March" names."""
    if not isinstance(value, str | Path) or not str(value):
        return None
    name, *extras = str(value).split("|")
    options = dict(extra.partition("=")[::2] for extra in extras)
    path = Path(name)
    if set(options) - {"layername", "geometrytype"} or "://" in name or len(name) > 1000:
        return None
    # A bare word is a layer's name, even if the working directory has a folder of that name.
    folder = len(Path(f"{name}x").parts) > 1 and path.suffix.lower() != ".gdb" and path.is_dir()
    if folder or path.suffix.lower() in TABLE_ENDINGS:
        return TableFile(path, options.get("layername"))
    return None


def foreign_path(value: object) -> Path | None:
    """The file that a text names, unless it is a database or a layer in one."""
    if not isinstance(value, str | Path) or "|" in str(value) or len(str(value)) > 1000:
        return None
    path = Path(value)
    is_layer = path.suffix.lower() in (".gpkg", ".shp", ".dbf", ".geojson", ".sqlite", ".fgb")
    return path if not is_layer and path.is_file() else None


def table_file(
    value: Any, context: QgsProcessingContext, shape: Shape = Shape.NONE
) -> TableFile | None:
    """The file to read for a table of this shape, or None if QGIS's features are to be read."""
    if _is_narrowed(value):
        return None
    layer = open_layer(value, context)
    if layer is None:
        return split_table_path(_source_text(value, context))
    if not isinstance(layer, QgsVectorLayer) or not _is_its_file(layer):
        return None
    settings = text_settings(layer)
    path = layer_path(layer) or Path()
    file = TableFile(path, _sheet(layer), _code_page(layer), decimal_mark_of(settings))
    if shape is Shape.NONE or not layer.isSpatial():
        return file
    if shape is Shape.POINT and {"xField", "yField"} <= set(settings) and "xyDms" not in settings:
        # Imported here, as it brings NumPy, and QGIS imports this module when it starts.
        from sitesupply.processing_algorithms.support.projection import crs_text

        xy_headers = (settings["xField"], settings["yField"])
        return replace(file, xy_headers=xy_headers, crs=crs_text(layer.crs()))
    return None


def text_settings(layer: QgsMapLayer | None) -> dict[str, str]:
    """What the user chose under Add Delimited Text Layer. Empty for any other layer."""
    if layer is None or layer.providerType() != "delimitedtext":
        return {}
    items = (item.partition("=") for item in layer.source().partition("?")[2].split("&"))
    return {"type": "csv"} | {name: unquote(text) for name, _, text in items}


def decimal_mark_of(settings: dict[str, str]) -> str | None:
    return "," if settings.get("decimalPoint") == "," else None


def all_text_twin(layer: QgsVectorLayer) -> QgsVectorLayer:
    """A delimited text layer's rows under the same ids, with no types guessed and none left out."""
    address, _, query = layer.source().partition("?")
    kept = [item for item in query.split("&") if item.partition("=")[0] in _PARSING_SETTINGS]
    query = "&".join([*kept, "detectTypes=no", "geomType=none", "quiet=yes"])
    return QgsVectorLayer(f"{address}?{query}", layer.name(), "delimitedtext")


def _is_its_file(layer: QgsVectorLayer) -> bool:
    """Whether it shows a table file, all of it and nothing more, in a form that we read."""
    path = layer_path(layer)
    if path is None or path.suffix.lower() not in TABLE_ENDINGS:
        return False
    settings = text_settings(layer)
    delimiters = set(settings.get("delimiter", ",").replace("\\t", "\t"))
    if settings.get("type", "csv") != "csv" or delimiters - set("\t;|,"):
        return False
    if not layer.isValid():
        return True  # QGIS gave up on it, and our reader may know why
    headless = settings.get("useHeader", "yes").lower() in ("no", "false")
    return not (headless or _differs_from_file(layer))


def _sheet(layer: QgsVectorLayer) -> str | None:
    parts = _uri_parts(layer)
    if isinstance(parts.get("layerId"), int) and layer.isValid():
        provider = layer.dataProvider()
        return provider.subLayers()[0].split(provider.sublayerSeparator())[1]
    return parts.get("layerName") or None


def _code_page(layer: QgsVectorLayer) -> str | None:
    """The encoding that the user set, unless it is one that QGIS has without being told."""
    name = text_settings(layer).get("encoding") or (
        layer.dataProvider().encoding() if layer.isValid() else ""
    )
    try:
        known = codecs.lookup(name).name
    except LookupError:
        return None
    return None if known.startswith("utf") or known in ("ascii", "iso8859-1") else known


def whole_file(value: Any, context: QgsProcessingContext) -> Path | None:
    """The file behind a layer parameter, unless a filter, a selection or edits change it."""
    layer = open_layer(value, context)
    filtered = "|subset=" in _source_text(value, context)
    if filtered or _is_narrowed(value) or (layer is not None and _differs_from_file(layer)):
        return None
    return value_path(value, context)


def open_layer(value: Any, context: QgsProcessingContext) -> QgsMapLayer | None:
    """The layer that a value stands for, if it is loaded already or is delimited text."""
    if isinstance(value, QgsMapLayer):
        return value
    text = _source_text(value, context)
    provider, _, address = text.partition("://")
    if provider == "delimitedtext":  # as QGIS writes such a layer into its history and models
        return QgsVectorLayer(address, "", provider)
    return QgsProcessingUtils.mapLayerFromString(text, context, False) if text else None


def value_path(value: Any, context: QgsProcessingContext) -> Path | None:
    """The file or folder that a layer or file parameter reads, if any."""
    if (layer := open_layer(value, context)) is not None:
        return layer_path(layer)
    name = _source_text(value, context).partition("|")[0]
    try:
        return Path(name) if name and Path(name).exists() else None
    except OSError:  # a connection string that is too long for a path
        return None


def package_layer(value: Any, context: QgsProcessingContext) -> str:
    """The name in its GeoPackage of the layer that a value stands for."""
    layer = open_layer(value, context)
    source = _source_text(value, context) if layer is None else layer.source()
    parts = QgsProviderRegistry.instance().decodeUri("ogr", source)
    if parts.get("layerName"):
        return parts["layerName"]
    layers = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(parts["path"])
    number = parts.get("layerId") or 0
    return next((each.name() for each in layers if each.layerNumber() == number), "")


def layer_path(layer: QgsMapLayer) -> Path | None:
    path = _uri_parts(layer).get("path")
    return Path(path) if path else None


def _is_narrowed(value: Any) -> bool:
    if not isinstance(value, QgsProcessingFeatureSourceDefinition):
        return False
    filtered = getattr(value, "filterExpression", "") or value.featureLimit >= 0
    return bool(filtered or value.selectedFeaturesOnly)


def _differs_from_file(layer: QgsMapLayer) -> bool:
    if not isinstance(layer, QgsVectorLayer):
        return True
    extended = layer.fields().count() != layer.dataProvider().fields().count()
    return bool(extended or layer.isModified() or layer.subsetString())


def _uri_parts(layer: QgsMapLayer) -> dict[str, Any]:
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def _source_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        return value.source.valueAsString(context.expressionContext())[0]
    return str(value) if isinstance(value, str | Path) else ""
