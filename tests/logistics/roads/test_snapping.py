import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.nearest import SegmentIndex
from sitesupply.tests.logistics.roads.sketches import (
    EAST,
    WEST,
    network,
    places,
    road,
    there_and_back,
)

STREET = road(WEST, (500, 0), EAST, highway="residential")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from([1, 30, 2000]))
def test_the_nearest_segment_is_that_of_brute_force(seed, typical_m):
    random = np.random.default_rng(seed)
    starts = random.normal(0, 150, (random.integers(1, 200), 2))
    ends = starts + random.normal(0, typical_m, starts.shape)
    xy = random.uniform(-700, 700, (100, 2))
    lines = shapely.linestrings(np.stack([starts, ends], axis=1))
    expected = shapely.distance(shapely.points(xy)[:, None], lines).min(axis=1)

    segment, share, distance = SegmentIndex(starts, ends).nearest(xy, 250)
    assert distance == pytest.approx(np.where(expected <= 250, expected, np.inf))
    foot = starts[segment] + share[:, None] * (ends - starts)[segment]
    assert np.hypot(*(foot - xy).T)[expected <= 250] == pytest.approx(expected[expected <= 250])


def test_places_join_mid_edge_and_their_links_count():
    assert there_and_back([STREET], (120, 30), (760, -40)) == (710, 710)


@pytest.mark.parametrize("nudge", [0, 0.01, -0.01])
def test_a_place_on_a_vertex_of_one_way_streets_reaches_both(nudge):
    away = [road((0, 0), end, oneway="yes") for end in ((1000, 0), (-600, 0))]
    trips = network(away).between(places((nudge, 0)), places((1000, 0), (-600, 0)))
    assert trips.distance_km[0] == pytest.approx([1, 0.6], abs=1e-4)


def test_a_single_one_way_line_is_a_network():
    assert there_and_back([road(WEST, EAST, oneway="yes")]) == (1000, None)


def test_a_stray_fragment_is_passed_over():
    log = Recorder()
    roads = [STREET, road((780, 90), (860, 90), highway="service")]
    assert there_and_back(roads, WEST, (800, 95), log) == (895, 895)
    assert "'site 1' (95 m)" in log.warnings[0]
    assert "2 separate parts" in log.messages[-1]
    assert "92.6%" in log.messages[-1]


def test_a_one_way_dead_end_is_passed_over():
    roads = [STREET, road((500, 0), (500, 200), oneway="yes")]
    assert there_and_back(roads, WEST, (510, 150)) == (660, 660)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway", "oneway": "no"},
        {"highway": "trunk", "motorroad": "yes"},
        {"highway": "primary", "bridge": "viaduct"},
        {"highway": "primary", "tunnel": "yes"},
    ],
)
def test_a_road_overhead_or_underground_is_passed_over(tags):
    roads = [STREET, road(WEST, (0, 60), (1000, 60), EAST, **tags)]
    assert there_and_back(roads, WEST, (700, 60)) == (760, 760)


def test_a_place_beside_nothing_but_a_motorway_is_off_the_roads():
    roads = [STREET, road(WEST, (0, 400), (1000, 400), EAST, highway="motorway")]
    with pytest.raises(InputError, match="380 m"):
        there_and_back(roads, WEST, (500, 380))


def test_an_island_has_no_distance_and_is_named():
    log = Recorder()
    built = network([STREET, road((0, 2000), (100, 2000))])
    suppliers = places(WEST, (50, 2000), (200, 0), kind="supplier")
    trips = built.between(suppliers, places(EAST), log)
    assert trips.distance_km[:, 0] == pytest.approx([1, np.nan, 0.8], nan_ok=True)
    assert np.isnan(trips.time_min[1, 0])
    assert trips.routes([1], [0])[0] is None
    assert len(log.warnings) == 1
    assert "from supplier 'supplier 1':" in log.warnings[0]


def test_the_far_bank_of_a_closed_bridge_is_not_reached_by_a_straight_link():
    roads = [road(WEST, (480, 0)), road((480, 0), (520, 0), maxweight=7.5), road((520, 0), EAST)]
    assert there_and_back(roads, WEST, (600, 0), vehicle_weight_t=20) == (None, None)


def test_a_place_among_closed_roads_has_no_distance():
    log = Recorder()
    roads = [road(WEST, EAST, maxweight=3.5)]
    assert there_and_back(roads, progress=log, vehicle_weight_t=20) == (None, None)
    assert "every road is closed" in log.warnings[0]
    assert "closed to this truck lie within MAX_SNAP" in log.warnings[1]


def test_all_places_off_the_roads_are_named_with_their_distance():
    nowhere = Places("supplier", ("Quarry",), np.array([None]))
    with pytest.raises(InputError) as error:
        network([STREET]).between(nowhere, places((500, 400), (500, 250), (0, 90_000)))
    assert [problem.text.split(",")[0] for problem in error.value.problems] == [
        "The supplier 'Quarry' has no position. Give its lon and lat",
        "The site 'site 0' is 400 m from the nearest road that a truck can stop at",
        "The site 'site 2' is 90 km from the nearest road",
    ]
    assert "Raise MAX_SNAP" in str(error.value)


def test_the_bounds_leave_out_fragments():
    roads = [road(WEST, (1000, 300)), road((9000, 9000), (9010, 9000))]
    assert network(roads).bounds == (0, 0, 1000, 300)
