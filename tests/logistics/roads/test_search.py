"""Distances, times and routes against networkx, on random directed networks."""

from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import Silent
from sitesupply.tests.logistics.roads.sketches import (
    EAST,
    WEST,
    network,
    places,
    road,
    shortcut,
    there_and_back,
)


def random_roads(random):
    """With bends, parallel lines, loops, dead ends and separate parts."""
    junctions = random.uniform(0, 3000, (random.integers(2, 12), 2))
    roads = []
    for _ in range(random.integers(1, 25)):
        start, end = random.integers(len(junctions), size=2)
        bends = random.uniform(0, 3000, (random.integers(3) + 2 * (start == end), 2))
        oneway, speed = random.choice(["no", "yes", "-1"]), random.integers(10, 100)
        roads.append(road(junctions[start], *bends, junctions[end], oneway=oneway, maxspeed=speed))
    return roads


def oracle(roads, random, count):
    """A graph of every vertex, with `count` stops on junctions or anywhere along the lines."""
    graph, stops, owners = nx.MultiDiGraph(), [], random.integers(len(roads), size=count)
    for index, each in enumerate(roads):
        line = each["geometry"]
        steps = np.hypot(*np.diff(line.coords, axis=0).T)
        along = list(zip(np.append(0, np.cumsum(steps)), line.coords, strict=True))
        for _ in range(np.count_nonzero(owners == index)):
            if random.random() < 0.3:
                stops.append(line.coords[-int(random.integers(2))])
            else:
                metres = random.uniform(1, line.length - 1)
                stops.append(line.interpolate(metres).coords[0])
                along.append((metres, stops[-1]))
        for (from_m, start), (to_m, end) in pairwise(sorted(along)):
            km = (to_m - from_m) / 1000
            if each["oneway"] != "-1":
                graph.add_edge(start, end, km=km, min=60 * km / each["maxspeed"])
            if each["oneway"] != "yes":
                graph.add_edge(end, start, km=km, min=60 * km / each["maxspeed"])
    return graph, stops


def best_way(graph, start, end, weight):
    if not nx.has_path(graph, start, end):
        return np.nan, np.nan
    path = nx.shortest_path(graph, start, end, weight)
    edges = [min(graph[a][b].values(), key=lambda e: e[weight]) for a, b in pairwise(path)]
    return sum(edge["km"] for edge in edges), sum(edge["min"] for edge in edges)


def runs_alone(roads, stop):
    """On two straight lines between the same junctions, a stop could join either."""
    point = shapely.Point(stop)
    near = [each["geometry"] for each in roads if each["geometry"].distance(point) < 0.2]
    return len(near) == 1 or all(stop in line.coords for line in near)


@settings(max_examples=120)
@given(st.integers(0, 10**6), st.booleans())
def test_distances_times_and_routes_equal_those_of_networkx(seed, fastest):
    random = np.random.default_rng(seed)
    roads = random_roads(random)
    graph, stops = oracle(roads, random, 8)
    stops = [stop for stop in stops if runs_alone(roads, stop)]
    # Unequal numbers, so that the search runs now from the origins and now from the destinations.
    starts, ends = stops[: random.integers(1, 9)], stops[-random.integers(1, 9) :]
    built = network(roads, fastest=fastest, max_snap_m=0.1)
    trips = built.between(places(*starts), places(*ends))
    pairs = list(product(starts, ends))
    expected = np.array([best_way(graph, *pair, "min" if fastest else "km") for pair in pairs])
    km, minutes = expected.reshape(len(starts), len(ends), 2).transpose(2, 0, 1)

    assert trips.distance_km == pytest.approx(km, abs=1e-6, nan_ok=True)
    if fastest:  # of two equally short lines, either speed is right
        assert trips.time_min == pytest.approx(minutes, abs=1e-6, nan_ok=True)
    lines = trips.routes(*np.indices(km.shape).reshape(2, -1))
    assert shapely.length(lines) == pytest.approx(1000 * km.ravel(), abs=1e-3, nan_ok=True)
    drawn = [(line, pair) for line, pair in zip(lines, pairs, strict=True) if line is not None]
    assert all((line.coords[0], line.coords[-1]) == pair for line, pair in drawn)

    outward = built.reach_from(places(*starts)).distance_km(trips.destinations)
    inward = built.reach_to(places(*ends)).distance_km(trips.origins)
    assert outward == pytest.approx(km, abs=1e-6, nan_ok=True)
    assert pytest.approx(km, abs=1e-6, nan_ok=True) == inward.T


def test_the_shortest_and_the_fastest_way_each_report_their_own_length_and_time():
    roads = [each | {"maxspeed": each.get("maxspeed", 60)} for each in shortcut(maxspeed=10)]
    ends = places(WEST), places(EAST)
    shortest, fastest = (network(roads, fastest=f).between(*ends) for f in (False, True))
    assert (shortest.distance_km[0, 0], shortest.time_min[0, 0]) == pytest.approx((1, 0.6 + 2.4))
    assert (fastest.distance_km[0, 0], fastest.time_min[0, 0]) == pytest.approx((1.8, 1.8))


def test_a_place_just_behind_on_a_one_way_ring_is_a_lap_away():
    ring = [road((0, 0), (1000, 0), (1000, 1000), (0, 1000), (0, 0), oneway="yes")]
    assert there_and_back(ring, (400, -30), (500, 20)) == (30 + 100 + 20, 20 + 3900 + 30)


def test_a_route_runs_from_door_to_door():
    trips = network(shortcut(access="no")).between(places((100, -40)), places((900, 25)))
    assert trips.routes([0], [0])[0].wkt == (
        "LINESTRING (100 -40, 100 0, 300 0, 300 400, 700 400, 700 0, 900 0, 900 25)"
    )


def test_a_place_is_no_distance_from_itself():
    here = places((500, 80))
    assert network(shortcut()).between(here, here).distance_km[0, 0] == 0


@pytest.mark.parametrize("fastest", [False, True])
def test_a_road_without_through_traffic_serves_only_the_places_on_it(fastest):
    roads = shortcut(hgv="destination")
    assert there_and_back(roads, fastest=fastest) == (1800, 1800)
    assert there_and_back(roads, WEST, (600, 0), fastest=fastest) == (600, 600)


def test_a_road_without_through_traffic_is_used_where_there_is_no_other():
    roads = shortcut(access="delivery")[:3]
    assert there_and_back(roads) == (1000, 1000)


def test_every_cell_is_reached_with_its_link():
    built = network([road(WEST, EAST)])
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(50, 1000, 100), [-150, 50, 251]))
    cells = built.snap(x, y)
    km = built.reach_from(places((0, 10), EAST)).distance_km(cells)
    expected = np.where(y > 250, np.nan, [10 + x + abs(y), 1000 - x + abs(y)]) / 1000
    assert km == pytest.approx(expected, nan_ok=True)
    assert cells.on_road.tolist() == (y <= 250).tolist()


def test_cancel_stops_a_search():
    class Cancelled(Silent):
        def cancelled(self):
            return True

    with pytest.raises(CancelledError):
        network(shortcut()).reach_from(places(WEST), Cancelled())
