"""Where lines join: shared vertices, levels, gaps, and polygons to avoid."""

import numpy as np
import pandas as pd
import pytest
import shapely

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.roads.building import build_network
from sitesupply.tests.logistics.roads.sketches import (
    EAST,
    WEST,
    network,
    road,
    shortcut,
    there_and_back,
)

MIDDLE, NORTH, SOUTH = (500, 0), (500, 200), (500, -700)
STREET = road(WEST, MIDDLE, EAST)
JOINED, APART = (700, 700), (None, None)


@pytest.mark.parametrize(
    ("roads", "expected"),
    [
        ([road(WEST, EAST), road(SOUTH, NORTH)], APART),
        ([road(WEST, EAST), road(SOUTH, NORTH, bridge="yes")], APART),
        ([STREET, road(SOUTH, MIDDLE, NORTH)], JOINED),
        ([STREET, road(SOUTH, MIDDLE, NORTH, layer=1)], APART),
        ([STREET, road(SOUTH, MIDDLE, NORTH, bridge="yes")], APART),
        ([STREET, road(SOUTH, MIDDLE, NORTH, tunnel="yes")], APART),
        ([STREET, road(SOUTH, MIDDLE, NORTH, tunnel="building_passage")], JOINED),
        ([STREET, road(MIDDLE, NORTH, bridge="yes", layer=1)], JOINED),
        ([STREET, road(SOUTH, MIDDLE, layer=1), road(MIDDLE, NORTH, layer=1)], APART),
        ([STREET, road(SOUTH, MIDDLE, T_ZLEV=1), road(MIDDLE, NORTH, F_ZLEV=1)], APART),
        ([STREET, road(MIDDLE, (600, 200), layer=1), road(MIDDLE, NORTH, layer=1)], JOINED),
    ],
)
def test_crossings(roads, expected):
    assert there_and_back(roads, WEST, NORTH) == expected
    assert there_and_back(roads, WEST, NORTH, gap_tolerance_m=2) == expected
    assert there_and_back(roads, WEST, EAST) == (1000, 1000)


@pytest.mark.parametrize(("above_m", "expected"), [(0.4, JOINED), (6, APART)])
def test_heights_tell_a_bridge_from_a_junction_and_add_no_length(above_m, expected):
    roads = [
        road((*WEST, 80), (*MIDDLE, 20), (*EAST, 20)),
        road((*SOUTH, 20), (*MIDDLE, 20 + above_m), (*NORTH, 20)),
    ]
    assert there_and_back(roads, WEST, NORTH) == expected


def test_only_junctions_are_searched():
    bends = [(x, 0) for x in range(0, 1001, 10)]
    assert network([road(*bends), road(MIDDLE, NORTH)]).graph.junctions == 4


def test_repeated_vertices_and_lines_add_nothing():
    roads = [road(WEST, WEST, MIDDLE, MIDDLE, EAST), STREET, STREET, road(EAST, EAST)]
    assert there_and_back(roads) == (1000, 1000)


def test_the_parts_of_a_multiline_are_not_bridged():
    parts = shapely.MultiLineString([[WEST, (450, 0)], [(550, 0), EAST]])
    assert there_and_back([{"geometry": parts}]) == APART


def test_damaged_geometry_is_named_and_the_rest_is_used():
    log = Recorder()
    with np.errstate(invalid="ignore"):
        broken = road(MIDDLE, NORTH, (np.nan, np.nan))
    roads = [STREET, {"geometry": None}, broken, {"geometry": shapely.Point(1, 1)}]
    assert there_and_back(roads, WEST, NORTH, log) == JOINED
    assert log.warnings[0].startswith("roads, row 2, 3, 4:")


@pytest.mark.parametrize(
    ("roads", "words"),
    [
        ({"geometry": []}, "no lines"),
        ({"geometry": [shapely.Point(0, 0)]}, "no lines"),
        ([road(WEST, EAST, highway="footway")], "none of the lines is a road"),
        ([road(WEST, WEST)], "none of the lines is a road"),
    ],
)
def test_a_layer_without_roads_is_refused(roads, words):
    with pytest.raises(InputError, match=words):
        build_network(pd.DataFrame(roads))


def test_a_layer_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("sitesupply.logistics.limits.ROAD_VERTICES", 9)
    with pytest.raises(InputError, match="more than 9 vertices"):
        network(shortcut())


@pytest.mark.parametrize(
    ("roads", "end", "expected"),
    [
        ([road(WEST, (499, 0)), road(MIDDLE, EAST)], EAST, (1000, 1000)),
        ([road(WEST, (499, 0), oneway="yes"), road(MIDDLE, EAST)], EAST, (1000, None)),
        ([road(WEST, (499, 0)), road(MIDDLE, EAST, bridge="yes")], EAST, (1000, 1000)),
        ([road(WEST, EAST), road((500, 1), (500, 900))], (500, 900), (1400, 1400)),
        ([road(WEST, EAST), road(MIDDLE, (500, 900))], (500, 900), (1400, 1400)),
        ([road(WEST, EAST), road((500, -1), (500, 900))], (500, 900), (1402, 1402)),
        ([road(WEST, EAST), road((500, 3), (500, 900))], (500, 900), APART),
        ([road(WEST, EAST, layer=1), road((500, 1), (500, 900))], (500, 900), APART),
    ],
)
def test_gaps_close_only_within_the_tolerance(roads, end, expected):
    assert there_and_back(roads, WEST, end) == APART
    assert there_and_back(roads, WEST, end, gap_tolerance_m=2) == expected


def test_a_tolerance_changes_nothing_where_lines_already_meet():
    log = Recorder()
    roads = [road(WEST, MIDDLE), road(MIDDLE, (501, 0), (502, 0), EAST, oneway="-1")]
    assert there_and_back(roads, progress=log, gap_tolerance_m=5) == (None, 1000)
    assert "joins 0 loose ends" in "".join(log.messages)


def test_a_network_in_pieces_gets_a_warning_that_names_the_remedy():
    log = Recorder()
    network([road(WEST, (499, 0)), road((501, 0), EAST)], log)
    assert "50.0%" in log.warnings[0]
    assert "GAP_TOLERANCE" in log.warnings[0]


def test_a_polygon_closes_only_what_is_inside_it():
    log, avoid = Recorder(), [shapely.box(480, -20, 520, 20)]
    assert there_and_back(shortcut(), progress=log, avoid=avoid) == (1800, 1800)
    assert "AVOID closes 0.04 km of roads." in log.messages
    assert there_and_back(shortcut(), WEST, (470, 0), avoid=avoid) == (470, 470)
    assert there_and_back(shortcut(), WEST, (530, 0), avoid=avoid) == (1670, 1670)


def test_a_tolerance_does_not_jump_a_short_closed_road():
    roads = [road(WEST, MIDDLE), road(MIDDLE, (503, 0), access="no"), road((503, 0), EAST)]
    assert there_and_back(roads, gap_tolerance_m=5) == APART


def test_a_self_crossing_polygon_still_closes_its_roads():
    bow_tie = shapely.Polygon([(450, -30), (550, 50), (550, -30), (450, 50)])
    assert there_and_back(shortcut(), avoid=[bow_tie]) == (1800, 1800)


def test_a_polygon_that_closes_nothing_gets_a_warning():
    log = Recorder()
    assert there_and_back(shortcut(), progress=log, avoid=[shapely.box(0, 50, 9, 60)])[0] == 1000
    assert "AVOID" in log.warnings[0]


def test_the_roads_can_be_drawn():
    roads = network(shortcut(highway="primary", access="no")).roads()
    assert roads[["road_class", "rank", "open"]].iloc[1].tolist() == ["primary", 1, False]
    assert shapely.length(roads["geometry"].to_numpy()).tolist() == [300, 400, 300, 1200]
