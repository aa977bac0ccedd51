import processing
import pytest
import shapely
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from sitesupply.tests.logistics.roads.sketches import EAST, WEST, road, shortcut
from sitesupply.tests.running import UTM, Log, make_layer, run, write_csv

CORNER = (500_000, 6_650_000)
"""At 60° north, where a metre of Web Mercator is half a metre on the ground."""

OSM = """<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
<node id="9" lat="0.01" lon="9"/><node id="3" lat="0.02" lon="9"/>
<way id="5"><nd ref="9"/><nd ref="3"/><tag k="highway" v="primary"/><tag k="oneway" v="-1"/></way>
<way id="4"><nd ref="9"/><nd ref="3"/><tag k="waterway" v="canal"/></way>
</osm>"""


def layer(records, kind="LineString", crs=UTM):
    moved = [
        each | {"geometry": shapely.transform(each["geometry"], lambda xy: xy + CORNER)}
        for each in records
    ]
    call = {"INPUT": make_layer(moved, kind), "TARGET_CRS": crs, "OUTPUT": "memory:"}
    return processing.run("native:reprojectlayer", call)["OUTPUT"]


def points(crs=UTM, **positions):
    records = [{"label": name, "geometry": shapely.Point(xy)} for name, xy in positions.items()]
    return layer(records, "Point", crs)


def distances(roads, origins=None, destinations=None, **options):
    return run(
        "roaddistances",
        ROADS=roads,
        ORIGINS=origins or points(Quarry=WEST),
        DESTINATIONS=destinations or points(School=EAST),
        **{"ORIGIN_ID": "label", "DESTINATION_ID": "label"} | options,
    )


def km(result):
    return [row["distance_km"] for row in result.rows("OUTPUT")]


def test_every_pair_gets_its_distance_time_links_and_route():
    ends = points(Quarry=(100, -40), School=(900, 10))
    result = distances(layer(shortcut(oneway="yes")), ends, ends)
    _, there, back, _ = result.rows("OUTPUT")
    assert km(result) == pytest.approx([0, 0.85, 1.65, 0])
    assert (back["origin"], back["destination"]) == ("School", "Quarry")
    assert (there["origin_link_m"], there["destination_link_m"]) == pytest.approx((40, 10))
    assert there["time_min"] == pytest.approx(60 * 0.85 / 25)
    assert back["geometry"].length == pytest.approx(1650)
    assert back["geometry"].coords[0] == pytest.approx((500_900, 6_650_010))
    legend = result.layer("OUTPUT").renderer().categories()
    assert [category.label() for category in legend] == ["Quarry", "School"]


@pytest.mark.parametrize("points_crs", [UTM, "EPSG:4326"])
@pytest.mark.parametrize(
    "roads_crs", ["EPSG:4326", "EPSG:3857", "PROJ:+proj=utm +zone=32 +datum=WGS84 +units=us-ft"]
)
def test_distances_are_those_on_the_ground_in_any_crs(roads_crs, points_crs):
    roads = layer(shortcut(oneway="-1"), crs=QgsCoordinateReferenceSystem(roads_crs))
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(QgsCoordinateReferenceSystem(UTM), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    way = [WEST, (300, 0), (300, 400), (700, 400), (700, 0), EAST]
    ground_km = ruler.measureLine([QgsPointXY(x + CORNER[0], y + CORNER[1]) for x, y in way]) / 1000

    result = distances(roads, points(points_crs, Quarry=WEST), points(points_crs, School=EAST))
    assert km(result) == pytest.approx([ground_km], rel=0.002)
    assert result.rows("OUTPUT")[0]["time_min"] == pytest.approx(60 * ground_km / 25, rel=0.002)


def test_a_supplier_on_an_island_gets_null_and_a_warning():
    roads = layer([road(WEST, EAST), road((0, 3000), (200, 3000))])
    result = distances(roads, points(Quarry=WEST, Islet=(100, 3000), Mill=(400, 0)))
    assert km(result) == [pytest.approx(1), None, pytest.approx(0.6)]
    assert result.rows("OUTPUT")[1]["geometry"] is None
    assert "'Islet'" in result.warnings


def test_a_site_far_from_any_road_is_named_with_its_distance_and_the_remedy():
    roads, site = layer([road(WEST, EAST)]), points(School=(500, 400))
    with pytest.raises(QgsProcessingException, match=r"'School' is 400 m .* Raise MAX_SNAP"):
        distances(roads, destinations=site)
    assert km(distances(roads, destinations=site, MAX_SNAP=400)) == pytest.approx([0.9])


def test_a_null_speed_is_that_of_the_class():
    roads = [
        road(WEST, (500, 0), highway="primary", maxspeed=30),
        road((500, 0), EAST, highway="service", maxspeed=None),
    ]
    assert distances(layer(roads), COST=1).rows("OUTPUT")[0]["time_min"] == pytest.approx(1 + 2)


@pytest.mark.parametrize(
    ("tags", "options"),
    [
        ({"maxspeed": "walk"}, {"COST": 1}),
        ({"maxweight": 7.5}, {"VEHICLE_WEIGHT": 18}),
        ({"maxheight": "13'8\""}, {"VEHICLE_HEIGHT": 4.2}),
        ({"H": 12}, {"VEHICLE_HEIGHT": 4, "ROADS_MAXHEIGHT_FIELD": "H", "ROAD_UNITS": 1}),
        ({"FLOW": "A"}, {"ROADS_ONEWAY_FIELD": "FLOW", "BACKWARD_VALUES": "A"}),
        ({"highway": "service"}, {"CLOSED_CLASSES": "alley; Service"}),
    ],
)
def test_options_that_force_the_detour(tags, options):
    roads = layer(shortcut(**tags))
    assert km(distances(roads)) + km(distances(roads, **options)) == pytest.approx([1, 1.8])


def test_areas_to_avoid_in_another_crs():
    avoid = layer([{"geometry": shapely.box(480, -20, 520, 20)}], "Polygon", "EPSG:4326")
    assert km(distances(layer(shortcut()), AVOID=avoid)) == pytest.approx([1.8])


def test_gap_tolerance():
    roads = layer([road(WEST, (499, 0)), road((500, 0), EAST)])
    assert km(distances(roads)) + km(distances(roads, GAP_TOLERANCE=1.5)) == [None, 1]


def test_only_the_selected_roads_are_used():
    roads = QgsProject.instance().addMapLayer(layer(shortcut()))
    roads.selectByIds([1, 3, 4])
    assert km(distances(QgsProcessingFeatureSourceDefinition(roads.id(), True))) == [1.8]
    QgsProject.instance().removeMapLayer(roads)


def test_a_row_without_geometry_does_not_take_that_of_the_row_before(tmp_path):
    roads = layer(shortcut(oneway="-1"))
    blank = make_layer([{"highway": "primary"}], "LineString")
    path = str(tmp_path / "roads.gpkg")
    processing.run("native:mergevectorlayers", {"LAYERS": [roads, blank], "OUTPUT": path})
    result = distances(path)
    assert km(result) == [1.8]
    assert "roads.gpkg, row 5: the geometry is missing" in result.warnings


def test_curved_and_measured_lines():
    arc = "CircularStringM (500000 6650000 0, 500500 6650500 1, 501000 6650000 2)"
    roads = make_layer([{"geometry": arc}], "CircularStringM")
    assert km(distances(roads)) == pytest.approx([3.14159 / 2], rel=0.001)


def test_without_routes_the_result_is_a_plain_table():
    result = distances(layer(shortcut()), DRAW_ROUTES=False)
    assert not result.layer("OUTPUT").isSpatial()
    assert km(result) == [1]


def test_all_faulty_inputs_are_reported_together():
    roads = make_layer([road(WEST, EAST)], "LineString", crs=None)
    origins = make_layer([{"label": "Quarry"}], "Point")
    with pytest.raises(QgsProcessingException, match=r"(?s)no CRS.*row 1: the row has no geometry"):
        distances(roads, origins)


def test_too_many_pairs_are_refused():
    many = points(**{f"p{n}": (n, 0) for n in range(317)})
    with pytest.raises(QgsProcessingException, match=r"100,489 pairs.*DRAW_ROUTES"):
        distances(layer(shortcut()), many, many)


@pytest.fixture
def extract(tmp_path):
    """An unsorted OpenStreetMap file, and a table of the two ends of its road."""
    (tmp_path / "town.osm").write_text(OSM)
    ends = [{"label": "007", "lon": 9, "lat": 0.01}, {"label": "008", "lon": 9, "lat": 0.02}]
    return tmp_path / "town.osm", *[write_csv(tmp_path / "ends.csv", ends)] * 2


@pytest.mark.parametrize("form", ["{}", "{}|layername=lines", "{}|layername=lines|subset=1=1"])
def test_an_extract_as_a_path_or_a_layer(extract, form):
    source = form.format(extract[0])
    for roads in (source, QgsVectorLayer(source, "roads", "ogr")):
        result = distances(roads, *extract[1:])
        assert km(result) == [0, None, pytest.approx(1.1057, rel=0.001), 0]
        assert result.rows("OUTPUT")[0]["origin"] == "007"


def test_an_extract_that_is_cut_short_is_refused(extract):
    extract[0].write_text(OSM[: OSM.index('<way id="4"') + 5])
    with pytest.raises(QgsProcessingException, match=r"town\.osm: .* damaged or incomplete"):
        distances(*extract)


def test_cancel_while_an_extract_is_read_is_not_taken_for_damage(extract):
    log = Log()
    log.progressChanged.connect(lambda done: log.cancel() if done > 0 else None)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        distances(*extract, log=log)


@pytest.mark.parametrize("road_east_m", [0, 900_000])
def test_zero_is_a_position_only_where_the_roads_are(road_east_m):
    crs = "EPSG:3857"
    line = shapely.LineString([(road_east_m, 0), (road_east_m + 1000, 0)])
    roads = make_layer([{"id": 1, "geometry": line}], "LineString", crs)
    start, end = (
        make_layer([{"label": name, "geometry": shapely.Point(x, 0)}], "Point", crs)
        for name, x in (("Yard", 0), ("Site", road_east_m + 1000))
    )
    if road_east_m:
        with pytest.raises(QgsProcessingException, match="in the ocean"):
            distances(roads, start, end)
    else:
        (row,) = distances(roads, start, end).rows("OUTPUT")
        assert row["distance_km"] == pytest.approx(1, rel=0.002)
