"""Everything that QGIS 3.22, later 3.x and 4 spell differently."""

from __future__ import annotations

from functools import reduce
from typing import Any

from qgis import core
from qgis.core import Qgis, QgsField
from qgis.PyQt import QtCore

VERSION: int = Qgis.QGIS_VERSION_INT


def _first(*paths: str) -> Any:
    """The first of these names that this QGIS has. The newest spelling comes first."""
    for path in paths:
        try:
            return reduce(getattr, path.split("."), core)
        except AttributeError:
            continue
    raise AttributeError(f"QGIS {Qgis.QGIS_VERSION} has none of {paths}")


WkbType = _first("Qgis.WkbType", "QgsWkbTypes.Type")
ADVANCED = _first(
    "Qgis.ProcessingParameterFlag.Advanced", "QgsProcessingParameterDefinition.Flag.FlagAdvanced"
)
ANY_TABLE = _first("Qgis.ProcessingSourceType.Vector", "QgsProcessing.SourceType.TypeVector")
ANY_FILE = _first("Qgis.ProcessingSourceType.File", "QgsProcessing.SourceType.TypeFile")
POINT_LAYER = _first(
    "Qgis.ProcessingSourceType.VectorPoint", "QgsProcessing.SourceType.TypeVectorPoint"
)
LINE_LAYER = _first(
    "Qgis.ProcessingSourceType.VectorLine", "QgsProcessing.SourceType.TypeVectorLine"
)
POLYGON_LAYER = _first(
    "Qgis.ProcessingSourceType.VectorPolygon", "QgsProcessing.SourceType.TypeVectorPolygon"
)
DOUBLE = _first(
    "Qgis.ProcessingNumberParameterType.Double", "QgsProcessingParameterNumber.Type.Double"
)
INTEGER = _first(
    "Qgis.ProcessingNumberParameterType.Integer", "QgsProcessingParameterNumber.Type.Integer"
)
DATE_ONLY = _first(
    "Qgis.ProcessingDateTimeParameterDataType.Date", "QgsProcessingParameterDateTime.Type.Date"
)
SKIP_VALIDITY_CHECKS = _first(
    "Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks",
    "QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks",
)
PREFERRED_WKT = _first(
    "Qgis.CrsWktVariant.Preferred", "QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED"
)
LABEL_AROUND_POINT = _first(
    "Qgis.LabelPlacement.OrderedPositionsAroundPoint",
    "QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint",
)
LABEL_OVER_POINT = _first(
    "Qgis.LabelPlacement.OverPoint", "QgsPalLayerSettings.Placement.OverPoint"
)
TIME_RANGE_FROM_EXPRESSIONS = _first(
    "Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions",
    "QgsVectorLayerTemporalProperties.TemporalMode.ModeFeatureDateTimeStartAndEndFromExpressions",
)
STROKE_WIDTH = _first(
    "QgsSymbolLayer.Property.StrokeWidth", "QgsSymbolLayer.Property.PropertyStrokeWidth"
)
PARTIAL_LABELS = _first(
    "Qgis.LabelingFlag.UsePartialCandidates", "QgsLabelingEngineSettings.Flag.UsePartialCandidates"
)
WEEKS = _first("Qgis.TemporalUnit.Weeks", "QgsUnitTypes.TemporalUnit.TemporalWeeks")


def new_field(name: str, qt_type: str) -> QgsField:
    """`qt_type` is "QString", "Double", "LongLong", "QDate" or "Bool"."""
    if VERSION >= 33800:
        return QgsField(name, getattr(QtCore.QMetaType.Type, qt_type))
    return QgsField(name, getattr(QtCore.QVariant.Type, qt_type.removeprefix("Q")))


def extrusion_renderer(base_field: str, height_field: str, colour: Any) -> Any:
    """Raises polygons in the 3D view. None if this QGIS was built without one."""
    try:
        from qgis import _3d
    except ImportError:
        return None
    symbol = _3d.QgsPolygon3DSymbol()
    keys = _3d.QgsPolygon3DSymbol.Property
    properties = core.QgsPropertyCollection()
    for name, field in (("Height", base_field), ("ExtrusionHeight", height_field)):
        key = getattr(keys, name) if hasattr(keys, name) else getattr(keys, f"Property{name}")
        properties.setProperty(key, core.QgsProperty.fromField(field))
    symbol.setDataDefinedProperties(properties)
    symbol.setEdgesEnabled(True)
    material = _3d.QgsPhongMaterialSettings()
    material.setDiffuse(colour)
    material.setAmbient(colour.darker(250))  # or walls away from the light are black
    getattr(symbol, "setMaterialSettings" if VERSION >= 33000 else "setMaterial")(material)
    return _3d.QgsVectorLayer3DRenderer(symbol)


def is_null(value: object) -> bool:
    """An empty attribute is a null QVariant under Qt 5, and None under Qt 6."""
    return value is None or (isinstance(value, QtCore.QVariant) and value.isNull())


def save_default_style(layer: Any) -> str:
    """Store a layer's style in its GeoPackage. Returns an error message, or ""."""
    if hasattr(layer, "saveStyleToDatabaseV2"):
        return layer.saveStyleToDatabaseV2(layer.name(), "", True, "")[1]
    return layer.saveStyleToDatabase(layer.name(), "", True, "") or ""
