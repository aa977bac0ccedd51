"""`costsurface` in QGIS: files in, a GeoTIFF and styled layers out."""

import numpy as np
import processing
import pytest
import shapely
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer
from shapely import box

from sitesupply.tests.calls.costsurface import parameters
from sitesupply.tests.folders import real_file
from sitesupply.tests.logistics.consolidation import town
from sitesupply.tests.logistics.consolidation.town import EAST, NORTH, TOWN_ORDERS
from sitesupply.tests.map_picture import draw_map
from sitesupply.tests.running import make_layer, rows, run


def read_surface(path):
    """Each cell's cost, and its middle."""
    raster = gdal.Open(str(path))
    west, size_m, _, north, _, _ = raster.GetGeoTransform()
    costs = np.frombuffer(raster.ReadRaster(), dtype=float)
    costs = np.where(costs == raster.GetRasterBand(1).GetNoDataValue(), np.nan, costs)
    assert (west % size_m, north % size_m) == (0, 0)
    return costs, town.cell_middles(west, north, (raster.RasterYSize, raster.RasterXSize), size_m)


def in_degrees(layer):
    call = {"INPUT": layer, "TARGET_CRS": "EPSG:4326", "OUTPUT": "TEMPORARY_OUTPUT"}
    return processing.run("native:reprojectlayer", call)["OUTPUT"]


@pytest.mark.parametrize("method", [0, 1])
def test_the_geotiff_equals_brute_force(tmp_path, method):
    call = parameters(tmp_path) | {"ORDERS": in_degrees(make_layer(TOWN_ORDERS, "LineString"))}
    result = run("costsurface", **call, METHOD=method, HANDLING_COST=0.4, CENTER_CAPACITY=2000)
    costs, middles = read_surface(result["SURFACE"])
    expected = town.surface_by_brute_force(middles, method, 150, capacity=2000, handling=0.4)
    np.testing.assert_allclose(costs, expected, rtol=1e-7)
    assert result["BEST_COST"] == pytest.approx(np.nanmin(expected))
    [best] = result.rows("BEST")
    assert best["geometry"] == middles[np.nanargmin(expected)]
    assert result.rows("NEAR_BEST")[0]["geometry"].contains(best["geometry"])
    saved = sum(site["saving"] for site in result.rows("COMPARISON"))
    assert saved == pytest.approx(result["DIRECT_COST"] - result["BEST_COST"])


def test_orders_of_several_runs_merge_into_one_surface(tmp_path):
    roads, layers = parameters(tmp_path)["ROADS"], []
    bricks = [TOWN_ORDERS[0], TOWN_ORDERS[0] | {"site": "School", "quantity": 100}]
    quote = bricks[0] | {"price": 50, "geometry": town.PLACES["Brickworks"]}
    for row in bricks:
        demand = make_layer([row | {"geometry": town.PLACES[row["site"]]}], "Point")
        path = tmp_path / f"{row['site']}.gpkg"
        call = {"DEMAND": demand, "SUPPLIERS": make_layer([quote], "Point"), "ROADS": roads}
        layers.append(run("selectsuppliers", **call, ORDERS=path)["ORDERS"])
    merge = {"LAYERS": layers, "OUTPUT": "TEMPORARY_OUTPUT"}
    merged = processing.run("native:mergevectorlayers", merge)["OUTPUT"]
    result = run("costsurface", ORDERS=merged, ROADS=roads, SETUP_COST=50)
    costs, middles = read_surface(result["SURFACE"])
    np.testing.assert_allclose(costs, town.surface_by_brute_force(middles, 0, 50, orders=bricks))
    stated = {x["site"]: x["delivery_cost"] + x["inventory_cost"] for x in rows(merged)}
    compared = {x["site"]: x["cost_without_center"] for x in result.rows("COMPARISON")}
    assert compared == pytest.approx(stated)
    assert result.warnings == ""


def test_area_and_exclusions_may_be_in_another_crs(tmp_path):
    area = box(EAST + 600, NORTH, EAST + 1800, NORTH + 900)
    park = box(EAST + 1300, NORTH + 500, EAST + 1800, NORTH + 900)
    layers = [in_degrees(make_layer([{"geometry": x}], "Polygon")) for x in (area, park)]
    result = run("costsurface", **parameters(tmp_path), AREA=layers[0], EXCLUDE=layers[1])
    costs, middles = read_surface(result["SURFACE"])
    allowed = shapely.contains(area - park, middles)
    expected = np.where(allowed, town.surface_by_brute_force(middles, setup=150), np.nan)
    np.testing.assert_allclose(costs, expected)


def land_raster(folder, crs):
    """1 a square metre in the west, 3 in the middle, and unknown in the east."""
    raster = gdal.GetDriverByName("MEM").Create("", 3, 1, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((EAST - 400, 1000, 0, NORTH + 2000, 0, -3000))
    raster.SetProjection("EPSG:32632")
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.WriteRaster(0, 0, 3, 1, np.float32([1, 3, -1]).tobytes())
    gdal.Warp(str(folder / "land.tif"), raster, dstSRS=crs, width=400, height=400)
    return folder / "land.tif"


@pytest.mark.parametrize(("crs", "flat"), [("EPSG:32632", None), ("EPSG:4326", 7)])
def test_land_cost_is_read_from_a_raster_in_any_crs(tmp_path, crs, flat):
    land = {"LAND_COST": land_raster(tmp_path, crs), "FLAT_LAND_COST": flat, "CENTER_AREA_M2": 10}
    costs, middles = read_surface(run("costsurface", **parameters(tmp_path), **land)["SURFACE"])
    x = shapely.get_x(middles) - EAST
    per_m2 = np.select([x < 600, x < 1600], [1, 3], flat or np.nan)
    np.testing.assert_allclose(costs, town.surface_by_brute_force(middles, setup=150) + 10 * per_m2)


@pytest.mark.parametrize("name", ["LAND_COST", "FLAT_LAND_COST"])
def test_land_cost_may_be_one_figure(tmp_path, name):
    result = run("costsurface", **parameters(tmp_path), **{name: 2.5}, CENTER_AREA_M2=10)
    assert result.rows("BEST")[0]["setup_cost"] == 150 + 25


def test_no_center_leaves_best_empty_and_says_so(tmp_path):
    call = parameters(tmp_path) | {"SETUP_COST": 1e6}
    result = run("costsurface", **call, BEST=tmp_path / "best.gpkg")
    assert (result.rows("BEST"), result["SAVING"]) == ([], 0)
    assert result["VERDICT"].startswith("No center pays")
    assert result["VERDICT"] in result.warnings


def test_the_map_is_darkest_where_it_is_cheapest_and_has_a_star(tmp_path):
    result = run("costsurface", **parameters(tmp_path), BEST=tmp_path / "best.gpkg")
    surface = QgsRasterLayer(result["SURFACE"])
    image = draw_map([surface], (surface.width(), surface.height()), surface.extent())
    costs, _ = read_surface(result["SURFACE"])

    def lightness(cell):
        return image.pixelColor(*divmod(int(cell), surface.width())[::-1]).lightness()

    assert lightness(np.nanargmin(costs)) < lightness(np.nanargmax(costs)) - 60
    assert lightness(np.nanargmax(costs)) < lightness(np.isnan(costs).argmax()) == 255
    best = result.layer("BEST")
    assert best.renderer().symbol().symbolLayer(0).properties()["name"] == "star"


def test_too_fine_a_grid_on_real_roads_names_a_size_that_fits(tmp_path):
    call = parameters(tmp_path) | {"ROADS": real_file("roads/sf_datasf/stclines_streets.shp")}
    call["ORDERS"] = make_layer(
        [TOWN_ORDERS[0] | {"geometry": "LINESTRING (-122.41 37.76, -122.45 37.77)"}],
        "LineString",
        "EPSG:4326",
    )
    # With its rim the city spans about 14.3 km each way, and 2,000 by 2,000 cells is the limit.
    with pytest.raises(QgsProcessingException, match="Raise CELL_SIZE to 8 m"):
        run("costsurface", **call, CELL_SIZE=1)


def test_the_area_may_be_typed_as_an_extent(tmp_path):
    west, east, south, north = EAST, EAST + 500, NORTH - 100, NORTH + 300
    area = make_layer([{"id": 1, "geometry": box(west, south, east, north)}], "Polygon")
    inputs = parameters(tmp_path)
    whole, drawn, typed = (
        run("costsurface", **inputs | {"AREA": each})["BEST_COST"]
        for each in (None, area, f"{west},{east},{south},{north} [EPSG:32632]")
    )
    assert whole < drawn == typed
