"""A small synthetic town, and its costs by brute force: networkx, and trying every trip count."""

import functools
import itertools
import math
from datetime import date

import networkx as nx
import numpy as np
import pandas as pd
from shapely import LineString, Point

from sitesupply.logistics.roads.building import build_network
from sitesupply.logistics.tables.catalog.sourcing import ORDERS
from sitesupply.logistics.tables.reading import TableReader

EAST, NORTH = 500_000, 5_000_000
MAX_SNAP_M = 250


def at(x, y):
    return Point(EAST + x, NORTH + y)


def _streets():
    """Crooked, so that no cell is equally near two. The two middle rows are one-way."""
    random = np.random.default_rng(4)
    xs, ys = (0, 400, 1300, 1700), (0, 300, 600, 1400)
    corners = {(x, y): at(*np.add((x, y), random.uniform(-40, 40, 2))) for x in xs for y in ys}
    streets = [(corners[x, a], corners[x, b], "no") for x in xs for a, b in itertools.pairwise(ys)]
    for y in ys:
        for a, b in itertools.pairwise(xs[::-1] if y == 300 else xs):
            streets.append((corners[a, y], corners[b, y], "yes" if y in (300, 600) else "no"))
    return [{"geometry": LineString([a, b]), "oneway": oneway} for a, b, oneway in streets]


STREETS = _streets()
_LINES = [street["geometry"] for street in STREETS]
_CORNERS = [[(0, 0, line.coords[0]), (line.length, 2, line.coords[1])] for line in _LINES]
PLACES = {
    "Brickworks": at(-30, 120),
    "Steelyard": at(180, 1430),
    "Mixers": at(800, -60),
    "Tower": at(1500, 640),
    "School": at(1740, 1100),
    "Clinic": at(900, 270),
}


def order(supplier, site, material, quantity, unit, days, **more):
    return {
        "site": site,
        "activity": "Build",
        "material": material,
        "quantity": quantity,
        "unit": unit,
        "start": "2027-03-01",
        "finish": date.fromordinal(date(2027, 3, 1).toordinal() + days).isoformat(),
        "supplier": supplier,
        "geometry": LineString([PLACES[supplier], PLACES[site]]) if supplier else None,
    } | more


TOWN_ORDERS = [
    order("Brickworks", "Tower", "Brick", 240, "t", 30, fee_per_km=9, capacity=24, storage=3,
          holding_cost=0.02),
    order("Brickworks", "School", "Block", 9000, "pcs", 12, fee_per_km=7, capacity=2000,
          storage=170, holding_cost=0.001, tonnes_per_unit=0.012),
    order("Steelyard", "School", "Rebar", 55_000, "kg", 20, fee_per_km=11, capacity=20_000,
          storage=900, order_cost=2, order_cost_basis="per delivery"),
    order("Steelyard", "Clinic", "Beams", 30, "t", 9, fee_per_km=6, capacity=25, holding_cost=0.9),
    order("Brickworks", "Clinic", "Tile", 70, "t", 0, fee_per_km=8, storage=1.5, order_cost=50),
    order("Mixers", "Tower", "Concrete", 90, "m3", 5, fee_per_km=5, capacity=8, storage=1,
          direct_only="yes"),
]  # fmt: skip


def network(streets=STREETS):
    return build_network(pd.DataFrame(streets))


def orders_frame(orders=TOWN_ORDERS):
    return TableReader().frame(pd.DataFrame(orders), ORDERS)


@functools.cache
def _joining(point):
    """The length of the link to the nearest street, which street that is, and how far along."""
    links = [(line.distance(point), index) for index, line in enumerate(_LINES)]
    link, street = min(links)
    return link, street, _LINES[street].project(point)


def link_m(point):
    return _joining(point)[0]


@functools.cache
def road_km(start, end):
    graph = nx.DiGraph()
    joined = {"start": _joining(start), "end": _joining(end)}
    for index, (street, corners) in enumerate(zip(STREETS, _CORNERS, strict=True)):
        stops = corners + [
            (along, 1, name) for name, (_, on, along) in joined.items() if on == index
        ]
        for (a_m, _, a), (b_m, _, b) in itertools.pairwise(sorted(stops)):
            graph.add_edge(a, b, weight=b_m - a_m)
            if street["oneway"] == "no" or a_m == b_m:
                graph.add_edge(b, a, weight=b_m - a_m)
    return (link_m(start) + nx.dijkstra_path_length(graph, "start", "end") + link_m(end)) / 1000


def tonnes(row):
    return row["quantity"] * {"t": 1, "kg": 0.001}.get(row["unit"], row.get("tonnes_per_unit", 0))


def leg(row, km, limit, method):
    quantity, fee, holding = row["quantity"], row["fee_per_km"], row.get("holding_cost", 0)
    days = max((date.fromisoformat(row["finish"]) - date.fromisoformat(row["start"])).days, 1)
    load = min(limit or math.inf, row.get("capacity", math.inf), quantity)
    if method == 1:
        return quantity / load * fee * km + load * days * holding / 2
    trip = fee * km + (row["order_cost"] if row.get("order_cost_basis") == "per delivery" else 0)
    fewest = math.ceil(quantity / load)
    counts = range(fewest, max(fewest, days) + 1)
    return min(n * trip + quantity * days * holding / (2 * n) for n in counts)


def direct_cost(row, method=0):
    km = road_km(PLACES[row["supplier"]], PLACES[row["site"]])
    return leg(row, km, row.get("storage"), method)


def via_cost(row, center, method=0, capacity=None, handling=0):
    if row.get("direct_only"):
        return math.inf
    there = leg(row, road_km(PLACES[row["supplier"]], center), capacity, method)
    onwards = leg(row, road_km(center, PLACES[row["site"]]), row.get("storage"), method)
    return there + onwards + (handling * tonnes(row) if method == 0 else 0)


def cost_with(row, centers, method=0, **terms):
    ways = [via_cost(row, center, method, **terms) for center in centers]
    return min(ways + ([direct_cost(row, method)] if method == 0 or row.get("direct_only") else []))


def total_with(centers, method=0, orders=TOWN_ORDERS, **terms):
    """Without the centers' setup."""
    return sum(cost_with(row, centers, method, **terms) for row in orders)


def cell_middles(west, north, shape, size_m):
    rows, columns = shape
    return [
        Point(west + (column + 0.5) * size_m, north - (row + 0.5) * size_m)
        for row in range(rows)
        for column in range(columns)
    ]


def surface_by_brute_force(middles, method=0, setup=0, **terms):
    return np.array(
        [
            setup + total_with([middle], method, **terms)
            if link_m(middle) <= MAX_SNAP_M
            else np.nan
            for middle in middles
        ]
    )
