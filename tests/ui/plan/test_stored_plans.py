"""A plan that an earlier release wrote opens whole, and can be worked on."""

import shutil
from pathlib import Path

import pytest
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsProject

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.project.folder import SURFACE
from sitesupply.logistics.tables.catalog.project import PLAN_FORMAT_VERSION
from sitesupply.tests.running import make_layer, rows, run
from sitesupply.ui.plan.layers import add_plan, plan_summary

TRIP_COST = 2 * 11.132  # a fee of 2 for each km of 0.1 degrees along the equator


@pytest.fixture(params=range(1, PLAN_FORMAT_VERSION + 1))
def folder(request, tmp_path):
    stored = Path(__file__).parent / "stored" / f"version_{request.param}.zip"
    shutil.unpack_archive(stored, tmp_path)
    return tmp_path


def test_every_layer_opens_with_its_rows_and_style(folder):
    package = ogr.Open(str(folder / "plan.gpkg"))
    stored = {each.GetName(): each.GetFeatureCount() for each in package}
    del package, stored["layer_styles"]
    project = QgsProject()
    layers = add_plan(project, folder)
    assert layers.pop(SURFACE).renderer().type() == "singlebandpseudocolor"
    assert {name: layer.featureCount() for name, layer in layers.items()} == stored
    assert layers["orders"].temporalProperties().isActive()
    assert [row["quantity"] for row in rows(layers["deliveries"])] == [2] * 20
    assert plan_summary(folder)["total_cost"] == pytest.approx(4000 + 20 * TRIP_COST, abs=0.5)


def test_its_layers_are_still_inputs(folder):
    orders, deliveries, roads = (
        f"{folder / 'plan.gpkg'}|layername={name}" for name in ("orders", "deliveries", "roads")
    )
    assert run("truckmovements", ORDERS=orders, DELIVERIES=deliveries)["TRIPS"] == 20
    with pytest.raises(QgsProcessingException, match="a plan's base map"):
        run("costsurface", ORDERS=orders, ROADS=roads)
    road = make_layer(
        [{"name": "A1", "geometry": "LineString(3 0, 3.1 0)"}], "LineString", "EPSG:4326"
    )
    surface = run("costsurface", ORDERS=orders, ROADS=road)
    assert surface["DIRECT_COST"] == pytest.approx(20 * TRIP_COST, abs=0.5)


def test_a_plan_of_a_later_format_is_refused(folder):
    package = ogr.Open(str(folder / "plan.gpkg"), update=True)
    package.ExecuteSQL(f"UPDATE summary SET format_version = {PLAN_FORMAT_VERSION + 1}")
    del package
    with pytest.raises(InputError, match="made by a later SiteSupply"):
        plan_summary(folder)
