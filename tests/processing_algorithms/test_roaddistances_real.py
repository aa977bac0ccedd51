"""On real road files, against QGIS's own engine and against the files' own tags."""

import random
import re

import networkx as nx
import pytest
import shapely
from osgeo import ogr
from qgis.analysis import (
    QgsGraphAnalyzer,
    QgsGraphBuilder,
    QgsNetworkDistanceStrategy,
    QgsVectorLayerDirector,
)
from qgis.core import QgsPointXY, QgsProcessingException

from sitesupply.tests.folders import real_file
from sitesupply.tests.running import make_layer, run

LONLAT = "EPSG:4326"
DRIVABLE = re.compile(
    "(motorway|trunk|primary|secondary|tertiary)(_link)?"
    "|unclassified|residential|living_street|service|road"
)


def ways(path, condition):
    dataset = ogr.Open(str(path))
    lines = dataset.ExecuteSQL(f"SELECT * FROM lines WHERE {condition}")
    found = [
        dict(re.findall(r'"([^"]*)"=>"([^"]*)"', way["other_tags"] or ""))
        | {"highway": way["highway"], "geometry": shapely.from_wkt(way.geometry().ExportToWkt())}
        for way in lines
    ]
    dataset.ReleaseResultSet(lines)
    return found


def trips(roads, origins, destinations, crs=LONLAT, **options):
    starts, ends = (
        make_layer(
            [{"name": f"{x} {y}", "geometry": shapely.Point(x, y)} for x, y in positions],
            "Point",
            crs,
        )
        for positions in (origins, destinations)
    )
    return run("roaddistances", ROADS=roads, ORIGINS=starts, DESTINATIONS=ends, **options)


def qgis_km(roads, positions):
    """A row of distances for each position, or infinity."""
    records = [
        {
            "flow": way.get("oneway") or ("yes" if way.get("junction") == "roundabout" else "no"),
            "geometry": way["geometry"],
        }
        for way in roads
    ]
    layer = make_layer(records, "LineString", LONLAT)
    both = QgsVectorLayerDirector.Direction.DirectionBoth
    director = QgsVectorLayerDirector(layer, 0, "yes", "-1", "no", both)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(layer.crs())
    tied = director.makeGraph(builder, [QgsPointXY(*xy) for xy in positions])
    graph = builder.graph()
    vertices = [graph.findVertex(point) for point in tied]
    costs = [QgsGraphAnalyzer.dijkstra(graph, vertex, 0)[1] for vertex in vertices]
    return [[cost[vertex] / 1000 for vertex in vertices] for cost in costs]


def test_monaco_agrees_with_the_shortest_paths_of_qgis():
    path = real_file("roads/monaco.osm.pbf")
    roads = [
        way
        for way in ways(path, "highway IS NOT NULL")
        if DRIVABLE.fullmatch(way["highway"])
        and not {"no", "private"} & {way.get(k) for k in ("access", "motor_vehicle", "motorcar")}
    ]
    town = shapely.box(7.41, 43.725, 7.44, 43.75)
    streets = [
        way["geometry"]
        for way in roads
        if way["highway"] in ("primary", "secondary", "residential")
        and not {"bridge", "tunnel"} & set(way)
        and town.contains(way["geometry"])
    ]
    chosen = random.Random(1).sample(streets, 20)
    positions = [line.interpolate(0.4, normalized=True).coords[0] for line in chosen]

    expected = [km for row in qgis_km(roads, positions) for km in row]
    rows = trips(path, positions, positions, DRAW_ROUTES=False).rows("OUTPUT")
    assert [row["distance_km"] for row in rows] == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize(
    ("way_id", "tag", "parameter", "fits", "too_much"),
    [
        (27021564, "maxweight", "VEHICLE_WEIGHT", 12, 26),  # a bridge of Wiesenbacher Straße
        (161540241, "maxheight", "VEHICLE_HEIGHT", 3.8, 4),  # the underpass of Schwabenstraße
    ],
)
def test_a_truck_detours_around_a_real_limit(way_id, tag, parameter, fits, too_much):
    path = real_file("roads/rhein_neckar.osm.pbf")
    (way,) = ways(path, f"osm_id = '{way_id}'")
    assert float(way[tag]) == fits
    start, *_, end = way["geometry"].coords
    small, large = (
        trips(path, [start], [end], **{parameter: size}).rows("OUTPUT")[0]
        for size in (fits, too_much)
    )
    assert small["distance_km"] < 0.06
    assert large["distance_km"] > 0.5
    middle = small["geometry"].interpolate(0.5, normalized=True)
    assert large["geometry"].distance(middle) > 10


def test_san_francisco_in_feet_with_heights_and_a_broken_line():
    path = real_file("roads/sf_datasf/stclines_streets.shp")
    graph, dataset = nx.Graph(), ogr.Open(str(path))
    for street in list(dataset.GetLayer())[:-1]:
        line = street.geometry()
        if line.GetPointCount():
            ends = line.GetPoint_2D(0), line.GetPoint_2D(line.GetPointCount() - 1)
            feet = min(line.Length(), graph.edges[ends]["ft"] if ends in graph.edges else 1e9)
            graph.add_edge(*ends, ft=feet)
    start, *ends = random.Random(1).sample(sorted(max(nx.connected_components(graph), key=len)), 9)
    feet_to = nx.single_source_dijkstra_path_length(graph, start, weight="ft")

    result = trips(path, [start], ends, "EPSG:2227")
    expected = [feet_to[end] * 1200 / 3937 / 1000 for end in ends]
    assert [row["distance_km"] for row in result.rows("OUTPUT")] == pytest.approx(
        expected, rel=0.002
    )
    assert "row 15492" in result.warnings
    assert "99.9% of" in result.messages


def test_an_extract_that_is_cut_short_is_refused(tmp_path):
    whole = real_file("roads/monaco.osm.pbf").read_bytes()
    (tmp_path / "monaco.osm.pbf").write_bytes(whole[: len(whole) * 3 // 4])
    with pytest.raises(QgsProcessingException, match="damaged or incomplete"):
        trips(tmp_path / "monaco.osm.pbf", [(7.42, 43.735)], [(7.425, 43.74)])
