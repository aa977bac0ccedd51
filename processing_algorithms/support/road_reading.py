"""From the ROADS parameter to a frame of lines and tags, reading no more than is needed."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from osgeo import gdal
from qgis.core import QgsFeature, QgsFeatureRequest, QgsProcessingFeatureSource, QgsWkbTypes

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import LONLAT
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.roads.building import check_size
from sitesupply.logistics.roads.tags import fields_to_read
from sitesupply.processing_algorithms.support.geopackage_rows import stored_rows
from sitesupply.processing_algorithms.support.inputs import Inputs
from sitesupply.processing_algorithms.support.layer_reading import flat_wkb, python_value
from sitesupply.processing_algorithms.support.projection import crs_text
from sitesupply.ui import compat

_OSM_ENDINGS = (".pbf", ".osm")
_LINES_PER_CHECK = 2000


def read_roads(
    inputs: Inputs, picked: Mapping[str, str], progress: Progress
) -> tuple[pd.DataFrame, str | None]:
    """The frame that `build_network` takes, and its CRS."""
    file = inputs.file_name("ROADS")
    if (path := inputs.whole_file("ROADS")) and path.suffix.lower() in _OSM_ENDINGS:
        return _from_osm(path, picked, progress), LONLAT
    source = inputs.source("ROADS")
    crs = crs_text(source.sourceCrs())  # now, as the user may remove the layer while it is read
    names, total = fields_to_read(source.fields().names(), picked), source.featureCount()
    check_size(file, total)
    rows = None
    if path and path.suffix.lower() == ".gpkg" and _has_plain_lines(source):
        rows = stored_rows(path, inputs.package_layer("ROADS"), names, total, progress)
    cells, shapes = rows or _from_source(source, names, file, progress)
    return _frame(cells, names, shapes), crs


def _has_plain_lines(source: QgsProcessingFeatureSource) -> bool:
    """Whether Shapely reads their WKB as it is: they have no curves and no measures."""
    kind = source.wkbType()
    straight = QgsWkbTypes.flatType(QgsWkbTypes.singleType(kind)) == compat.WkbType.LineString
    return straight and not QgsWkbTypes.hasM(kind)


def _from_source(
    source: QgsProcessingFeatureSource, names: list[str], file: str, progress: Progress
) -> tuple[list[Any], list[bytes | None]]:
    positions = [source.fields().indexOf(name) for name in names]
    total, plain = source.featureCount(), _has_plain_lines(source)
    cells: list[Any] = []
    shapes: list[bytes | None] = []
    request = QgsFeatureRequest().setSubsetOfAttributes(positions)
    features, feature = source.getFeatures(request, compat.SKIP_VALIDITY_CHECKS), QgsFeature()
    while features.nextFeature(feature):
        if len(shapes) % _LINES_PER_CHECK == 0:
            checkpoint(progress, len(shapes) / total if total > 0 else None)
            check_size(file, len(shapes))
        geometry = feature.geometry()
        shapes.append(geometry.asWkb().data() if plain else flat_wkb(geometry))
        if positions:
            cells.extend(map(feature.attributes().__getitem__, positions))
    return [c if type(c) is str else python_value(c) for c in cells], shapes


def _from_osm(path: Path, picked: Mapping[str, str], progress: Progress) -> pd.DataFrame:
    """GDAL is asked for the highways alone, as QGIS would open such a file's points."""
    failures: list[str] = []
    # GDAL may report a damaged file only in its log, and hand over the part that it could read.
    gdal.PushErrorHandler(
        lambda level, _, text: failures.append(text) if level >= gdal.CE_Failure else None
    )
    try:
        roads = _highways(path, picked, progress)
    except (RuntimeError, AttributeError) as error:  # a failure raises or gives None, by settings
        failures.append(str(error) if isinstance(error, RuntimeError) else "unknown format")
    finally:
        gdal.PopErrorHandler()
    checkpoint(progress)
    if failures:
        raise InputError(
            f"{path.name}: the OpenStreetMap file is damaged or incomplete ({failures[0][:200]}). "
            "Download it again."
        )
    return roads


def _highways(path: Path, picked: Mapping[str, str], progress: Progress) -> pd.DataFrame:
    def goes_on(done: float, *_: Any) -> int:
        progress.fraction(max(done, 0))
        return int(not progress.cancelled())

    # GDAL's own index of nodes fails on the unsorted files that Overpass and JOSM write.
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, ["OSM"], ["USE_CUSTOM_INDEXING=NO"])
    dataset.ExecuteSQL("SET interest_layers = lines")
    lines = dataset.GetLayerByName("lines")
    lines.SetAttributeFilter("highway IS NOT NULL")
    present = [field.GetName() for field in lines.schema]
    names = fields_to_read(present, picked)
    positions = [present.index(name) for name in names]

    cells: list[Any] = []
    shapes: list[bytes | None] = []
    while True:
        # The first line comes only after all nodes, which in a large file takes long.
        callback = None if len(shapes) % _LINES_PER_CHECK else goes_on
        feature = dataset.GetNextFeature(include_layer=False, callback=callback)
        if feature is None:
            return _frame(cells, names, shapes)
        if callback:
            checkpoint(progress)
            check_size(path.name, len(shapes))
        cells.extend(map(feature.GetFieldAsString, positions))
        shapes.append(bytes(feature.GetGeometryRef().ExportToWkb()))


def _frame(cells: list[Any], names: list[str], shapes: list[bytes | None]) -> pd.DataFrame:
    """`cells` is flat, row after row: a list for each row would keep the garbage collector busy."""
    wkb = np.array([shape or None for shape in shapes], dtype=object)
    with np.errstate(invalid="ignore"):
        geometry = shapely.from_wkb(wkb, on_invalid="ignore")
    columns = {name: cells[index :: len(names)] for index, name in enumerate(names)}
    return pd.DataFrame(columns | {"geometry": geometry}, dtype=object)
