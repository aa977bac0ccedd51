"""Where ifcdemand puts a site and its footprints. Expected positions come from QGIS itself."""

import pytest
import shapely
from pytest import approx
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsDateTimeRange,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from sitesupply.tests.folders import real_file
from sitesupply.tests.logistics.bim.models import Building
from sitesupply.tests.running import UTM, run

EAST, NORTH = 500_200, 5_400_000
DATES = {"START": "2027-03-01", "FINISH": "2027-03-31"}
FOOT_M = 0.3048


def lonlat(x, y, crs=UTM):
    systems = (QgsCoordinateReferenceSystem(name) for name in (crs, "EPSG:4326"))
    point = QgsCoordinateTransform(*systems, QgsCoordinateTransformContext()).transform(x, y)
    return approx((point.x(), point.y()), abs=2e-6)


def shed(schema="IFC4", unit="m", at=(0, 0, 0)):
    building = Building(schema, unit)
    building.add("IfcSlab", (10, 4, 0.2), "Concrete", at)
    return building


def placed(folder, building, **parameters):
    path = building.save(folder / "shed.ifc")
    return run("ifcdemand", IFC=path, FOOTPRINTS="TEMPORARY_OUTPUT", **DATES, **parameters)


def position(result):
    row = result.rows("DEMAND")[0]
    return row["lon"], row["lat"]


def outline(result):
    return result.rows("FOOTPRINTS")[0]["geometry"]


@pytest.mark.parametrize(
    ("unit", "map_unit", "per_metre", "scale"),
    [
        ("m", None, 1, None),
        ("mm", None, 1, None),
        ("mm", "m", 1, 0.001),
        ("mm", "m", 1, 1.0),
        ("mm", "m", 1, 1000.0),
        ("mm", "mm", 1000, 1.0),
        ("ft", "m", 1, FOOT_M),
        ("ft", "ft", 1 / FOOT_M, None),
    ],
)
def test_a_map_conversion_in_any_units_turned_a_quarter(tmp_path, unit, map_unit, per_metre, scale):
    building = shed(unit=unit)
    building.convert(UTM, EAST * per_metre, NORTH * per_metre, map_unit, (0.0, 2.0), scale)
    result = placed(tmp_path, building)
    assert position(result) == lonlat(EAST, NORTH)
    assert outline(result).bounds == approx((EAST - 4, NORTH, EAST, NORTH + 10), abs=0.01)
    assert result.warnings == ""


@pytest.mark.parametrize(("map_unit", "per_metre"), [(None, 1000), ("mm", 1), ("m", 1000)])
def test_eastings_in_another_unit_than_declared(tmp_path, map_unit, per_metre):
    building = shed(unit="mm")
    building.convert(UTM, EAST * per_metre, NORTH * per_metre, map_unit)
    result = placed(tmp_path, building)
    assert position(result) == lonlat(EAST, NORTH)
    assert "Check the site on the map" in result.warnings


@pytest.mark.parametrize(("map_unit", "per_foot"), [(None, 1), ("ft", 1), ("m", 1200 / 3937)])
def test_a_crs_in_feet(tmp_path, map_unit, per_foot):
    building = shed()
    building.convert("EPSG:2227", 6_010_000 * per_foot, 2_110_000 * per_foot, map_unit)
    result = placed(tmp_path, building)
    assert position(result) == lonlat(6_010_000, 2_110_000, "EPSG:2227")
    assert outline(result).area == approx(40, rel=0.002)


def test_a_model_drawn_in_map_coordinates_is_placed_at_its_building(tmp_path):
    building = shed(at=(EAST, NORTH, 310))
    building.convert("urn:ogc:def:crs:EPSG::32632", 0, 0)
    result = placed(tmp_path, building)
    assert position(result) == lonlat(EAST + 5, NORTH + 2)
    assert result.rows("FOOTPRINTS")[0]["base_m"] == 0


def test_a_grid_scale_holds_far_from_the_origin(tmp_path):
    building = shed(at=(9995, -2, 0))
    building.convert("WGS 84 / UTM zone 32N", EAST, NORTH, scale=0.9996)
    assert position(placed(tmp_path, building)) == lonlat(EAST + 9996, NORTH)


def test_the_property_sets_of_ifc2x3_win_over_the_site(tmp_path):
    building = shed("IFC2X3", "mm")
    building.site.RefLatitude, building.site.RefLongitude = (40, 10, 5), (3, 20, 5)
    building.describe(
        building.site, "ePSet_MapConversion", Eastings=float(EAST), Northings=float(NORTH)
    )
    building.describe(building.site, "ePSet_ProjectedCRS", Name=UTM)
    result = placed(tmp_path, building)
    assert position(result) == lonlat(EAST, NORTH)
    assert "conflict" in result.warnings


@pytest.mark.parametrize(("crs", "east"), [("Local grid", EAST), ("EPSG:99999", EAST), (UTM, 0)])
def test_an_unusable_map_conversion_gives_way_to_the_site(tmp_path, crs, east):
    building = shed()
    building.convert(crs, east, east and NORTH)
    building.site.RefLatitude, building.site.RefLongitude = (-33, 27, 9), (0, -7, -30, -360_000)
    result = placed(tmp_path, building)
    assert position(result) == approx((-0.1251, -33.4525))
    assert "is not used" in result.warnings


def test_true_north_turns_a_model_that_has_only_a_site(tmp_path):
    building = shed()
    building.site.RefLatitude, building.site.RefLongitude = (48, 45, 1), (9, 0, 1)
    building.context.TrueNorth = building.new("IfcDirection", (1.0, 0.0))  # x points north
    result = placed(tmp_path, building)
    site = result.rows("DEMAND")[0]["geometry"]
    assert outline(result).bounds == approx((site.x - 4, site.y, site.x, site.y + 10), abs=0.01)


@pytest.mark.parametrize(
    ("lat", "lon", "warning"),
    [
        ((42, 21, 31, 181945), (-71, -3, -24, -263305), "default position"),
        ((47, 33, 0), (19, 3, 0), "whole minutes"),
        ((0, 0, 0), (0, 0, 0), "no position"),
    ],
)
def test_default_positions_ask_for_a_location(tmp_path, lat, lon, warning):
    building = shed()
    building.site.RefLatitude, building.site.RefLongitude = lat, lon
    warnings = placed(tmp_path, building).warnings
    assert warning in warnings
    assert "Set LOCATION" in warnings
    assert placed(tmp_path, building, LOCATION="9,48").warnings == ""


def test_location_overrides_the_model_and_centres_the_building(tmp_path):
    building = shed()
    building.convert(UTM, EAST, NORTH + 50_000)
    result = placed(tmp_path, building, LOCATION=f"{EAST},{NORTH} [{UTM}]")
    assert position(result) == lonlat(EAST, NORTH)
    assert outline(result).centroid.distance(shapely.Point(EAST, NORTH)) < 0.01
    assert "LOCATION is 50.0 km from" in result.warnings


def test_a_surveyed_model_places_the_other_disciplines(tmp_path):
    survey = Building(first_guid=500)
    survey.add("IfcFooting", (1, 1, 1), "Concrete", (0, 0, -1))
    survey.convert(UTM, EAST, NORTH)
    result = placed(tmp_path, shed(unit="mm"), MORE_MODELS=[str(survey.save(tmp_path / "b.ifc"))])
    slab = result.rows("FOOTPRINTS")[1]["geometry"]
    assert slab.bounds == approx((EAST, NORTH, EAST + 10, NORTH + 4), abs=0.01)


def test_the_building_rises_over_time_and_in_3d(tmp_path):
    building = Building(unit="mm")
    source = building.source(building.box(10, 4, 0.2))
    for level, month in enumerate(("03", "04")):
        slab = building.add(
            "IfcSlab", [building.mapped(source, (0, 0, 1))], "Concrete", (0, 0, 3 * level)
        )
        building.task(f"A{level}", "Slab", f"2027-{month}-01", f"2027-{month}-20", slab)
    building.cut(slab, (2, 1, 3), (1, 1, 3))
    path = building.save(tmp_path / "tower.ifc")
    result = run("ifcdemand", IFC=path, LOCATION="9,48", FOOTPRINTS=tmp_path / "footprints.gpkg")
    found = [(r["base_m"], r["height_m"], r["geometry"].area) for r in result.rows("FOOTPRINTS")]
    assert found == [approx((1, 0.2, 40), rel=0.002), approx((4, 0.2, 38), rel=0.002)]

    layer = result.layer("FOOTPRINTS")
    layer.loadDefaultStyle()  # QGIS 3.22 resets the time settings of a file that it opens
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    for month, standing in ((2, 0), (3, 1), (4, 2)):
        noon = QDateTime(QDate(2027, month, 25 if month == 3 else 15), QTime(12, 0))
        hour = QgsDateTimeRange(noon, noon.addSecs(3600))
        shown = layer.temporalProperties().createFilterString(context, hour)
        assert len(list(layer.getFeatures(shown))) == standing
    style = layer.getStyleFromDatabase(layer.listStylesInDatabase()[1][0])[0]
    assert "<renderer-3d" in style


@pytest.mark.parametrize(
    ("name", "expected", "warning"),
    [
        ("georef_sketchup_architecture_ifc4.ifc", (179.0801, -8.4622), ""),
        ("georef_epset_duplex_2x3.ifc", (6.1220, 49.6292), "conflict"),
        ("revit2026_feet_4x3.ifc", (-71.0568, 42.3587), "default position"),
    ],
)
def test_real_models(name, expected, warning):
    result = run("ifcdemand", IFC=real_file(f"ifc/{name}"))
    assert position(result) == approx(expected, abs=1e-4)
    assert warning in result.warnings
