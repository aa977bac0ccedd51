"""The quick way to a GeoPackage's roads gives what QGIS itself reads."""

import pytest
import shapely
from osgeo import ogr, osr
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer

from sitesupply.logistics.progress import SILENT
from sitesupply.processing_algorithms.support.geopackage_rows import stored_rows
from sitesupply.tests.running import make_layer, rows, run

NAME = 'Straßen "neu"'
FIELDS = {"highway": ogr.OFTString, "max weight": ogr.OFTReal, "layer": ogr.OFTInteger}
SHORTCUT = "(500000 0 5, 501000 0 5)"
DETOUR = "(500000 0 5, 500000 500 5, 501000 500 5, 501000 0 5)"
ROADS = [
    ("primary", 7.5, 0, f"LINESTRING Z {SHORTCUT}"),
    ("deleted", 1.0, 1, f"LINESTRING Z {SHORTCUT}"),
    ("Große Straße", None, None, f"LINESTRING Z {DETOUR}"),
    (None, 3.0, -1, None),
]


@pytest.fixture
def package(tmp_path):
    """It has another layer first, and a field of yes or no."""
    path, crs = tmp_path / "town #1.gpkg", osr.SpatialReference()
    crs.ImportFromEPSG(32632)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    file.CreateLayer("rivers", crs, ogr.wkbLineString)
    layer = file.CreateLayer(NAME, crs, ogr.wkbLineString25D, ["GEOMETRY_NAME=the line"])
    flag = ogr.FieldDefn("lit", ogr.OFTInteger)
    flag.SetSubType(ogr.OFSTBoolean)
    layer.CreateFields([*(ogr.FieldDefn(*field) for field in FIELDS.items()), flag])
    for *cells, line in ROADS:
        feature = ogr.Feature(layer.GetLayerDefn())
        for name, cell in zip(FIELDS, cells, strict=True):
            feature[name] = cell
        if line:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(line))
        layer.CreateFeature(feature)
    layer.DeleteFeature(2)
    return path


def test_cells_and_lines_are_those_of_qgis(package):
    cells, shapes = stored_rows(package, NAME.lower(), list(FIELDS), 3, SILENT)
    shown = rows(QgsVectorLayer(f"{package}|layername={NAME}"))
    assert cells == [row[name] for row in shown for name in FIELDS]
    assert list(shapely.from_wkb(shapes)) == [row["geometry"] for row in shown]


@pytest.mark.parametrize(
    ("layer", "fields", "count"),
    [(NAME, ["lit"], 3), (NAME, ["joined"], 3), (NAME, [], 2), ("lanes", [], 3)],
)
def test_any_doubt_leaves_the_reading_to_qgis(package, layer, fields, count):
    assert stored_rows(package, layer, fields, count, SILENT) is None


def test_routes_follow_what_the_layer_shows(package):
    def km(roads, **options):
        west, east = (
            make_layer([{"id": str(x), "geometry": f"Point({x} 0)"}], "Point")
            for x in (500_000, 501_000)
        )
        ends = {"ORIGINS": west, "ORIGIN_ID": "id", "DESTINATIONS": east, "DESTINATION_ID": "id"}
        (row,) = run("roaddistances", ROADS=roads, **ends, **options).rows("OUTPUT")
        return round(row["distance_km"], 2)

    source = f"{package}|layername={NAME}"
    assert (km(source), km(source, VEHICLE_WEIGHT=18)) == (1, 2)
    assert km(f"{source}|subset=fid > 1") == 2
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(source))
    layer.selectByIds([3])
    assert km(QgsProcessingFeatureSourceDefinition(layer.id(), True)) == 2
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("highway"), "footway")
    assert km(layer) == 2
    layer.commitChanges()  # which now stands only in the file's journal
    assert km(layer) == 2
