"""Finding the file behind a parameter's value.

QGIS guesses a text file's encoding, header and types, and so turns 007 into 7 and a title into
field names. Where a layer is no more than its file, the file is read instead.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from sitesupply.logistics.tables.raw import TABLE_ENDINGS


@dataclass(frozen=True)
class TableFile:
    path: Path
    sheet: str | None = None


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


def table_file(value: Any, context: QgsProcessingContext) -> TableFile | None:
    """The file to read for a table parameter, or None if QGIS's features are to be read."""
    if _is_narrowed(value):
        return None
    layer = open_layer(value, context)
    if layer is None:
        return split_table_path(_source_text(value, context))
    if _differs_from_file(layer) or layer.isSpatial():
        return None
    path = layer_path(layer)
    if path is None or path.suffix.lower() not in TABLE_ENDINGS:
        return None
    return TableFile(path, _uri_parts(layer).get("layerName") or None)


def whole_file(value: Any, context: QgsProcessingContext) -> Path | None:
    """The file behind a layer parameter, unless a filter, a selection or edits change it."""
    layer = open_layer(value, context)
    filtered = "|subset=" in _source_text(value, context)
    if filtered or _is_narrowed(value) or (layer is not None and _differs_from_file(layer)):
        return None
    return value_path(value, context)


def open_layer(value: Any, context: QgsProcessingContext) -> QgsMapLayer | None:
    """The layer that a value stands for, if it is loaded already."""
    if isinstance(value, QgsMapLayer):
        return value
    text = _source_text(value, context)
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
