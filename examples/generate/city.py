"""Writes the roads and the river of Riverton, the synthetic example city.

It lies in the North Sea, so that no real street shows under it on a base map.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from pyproj import Transformer
from shapely import LineString, affinity

FOLDER = Path(__file__).resolve().parents[1] / "riverton"
CENTER = np.array([500_000.0, 6_050_000.0])
TO_LONLAT = Transformer.from_crs("EPSG:32631", "EPSG:4326", always_xy=True)

_ALONG = np.arange(-6400.0, 6401, 100)
RIVER = LineString(np.column_stack([_ALONG, 520 * np.sin(_ALONG / 1350 + 0.4) + _ALONG / 7 - 200]))
_TURN = np.linspace(0, 2 * np.pi, 97)[:-1]
_RADIUS = 3750 + 260 * np.sin(2 * _TURN + 0.6) + 130 * np.cos(3 * _TURN)
RING = shapely.LinearRing(
    np.column_stack([1.12 * _RADIUS * np.cos(_TURN), _RADIUS * np.sin(_TURN)])
)

# The order of importance: where two roads run together, the earlier class is kept.
SPEEDS = {"trunk": 80, "primary": 50, "secondary": 50, "unclassified": 40, "residential": 30}
ARTERIALS = {
    "North Road": [(-150, 330), (-60, 1500), (250, 3000), (150, 5100)],
    "Quarry Road": [(-150, 330), (-1300, 1150), (-2900, 2300), (-4700, 3900)],
    "Harbour Road": [(-150, 330), (1200, 1250), (3000, 2200), (5500, 3100)],
    "South Road": [(100, -480), (250, -1900), (-150, -3300), (-50, -5000)],
    "Mill Road": [(100, -480), (-1200, -1500), (-3000, -2500), (-5300, -3300)],
    "Foundry Road": [(100, -480), (1500, -1000), (3100, -2000), (5100, -3700)],
}
BRIDGES = {
    "Old Bridge": ([(-150, 330), (100, -480)], 7.5),
    "Dock Bridge": ([(1900, 1620), (2150, -1406)], None),
}
ESTATES = [(-3900, 3200, -42), (4750, 2900, 20), (-4450, -3020, 20), (4250, -2980, -40)]


@dataclass(frozen=True)
class Road:
    line: LineString
    highway: str
    name: str | None = None
    oneway: bool = False
    crosses_river: bool = False
    maxweight: float | None = None


def lonlat(xy: np.ndarray) -> np.ndarray:
    """Degrees for metres east and north of the city's center."""
    return np.column_stack(TO_LONLAT.transform(*(xy + CENTER).T)).round(6)


def on_map(x: float, y: float) -> tuple[float, float]:
    """The lon and lat of a point that is given in the coordinates of this file's roads."""
    lon, lat = lonlat(_bend(np.array([[x, y]], dtype=float)))[0]
    return float(lon), float(lat)


def _bend(xy: np.ndarray) -> np.ndarray:
    """No real street is ruler-straight. Equal points move alike, so junctions hold."""
    x, y = xy.T
    return xy + 38 * np.column_stack([np.sin(y / 520 + x / 1700), np.sin(x / 610 - y / 1500)])


def _main_roads() -> list[Road]:
    town = shapely.Polygon(RING).buffer(1)
    roads = [Road(LineString(RING), "trunk", "Ring Road", crosses_river=True)]
    roads += [Road(LineString(points), "primary", name) for name, points in ARTERIALS.items()]
    for name, (points, limit) in BRIDGES.items():
        line = LineString(points)
        line = affinity.scale(line, *[1 + 10 / line.length] * 2)
        roads.append(Road(line, "primary", name, crosses_river=True, maxweight=limit))
    for side, name in ((1, "North Quay"), (-1, "South Quay")):
        quay = RIVER.offset_curve(side * 190).simplify(12).intersection(town)
        roads.append(Road(quay, "secondary", name))
    inner = affinity.scale(RING, 0.52, 0.54).simplify(40)
    return [*roads, Road(LineString(inner), "secondary", "Inner Boulevard")]


def _grid(
    area: shapely.Polygon, degrees: float, block_m: tuple[float, float]
) -> Iterator[LineString]:
    middle = area.centroid
    for step, turn in zip(block_m, (0, 90), strict=True):
        for index, offset in enumerate(np.arange(-3000, 3000, step)):
            ends = [(middle.x - 3000, middle.y + offset), (middle.x + 3000, middle.y + offset)]
            line = affinity.rotate(
                LineString(ends[:: 1 if index % 2 else -1]), degrees + turn, middle
            )
            # A little too long, so that each street crosses the road that it ends on.
            for part in shapely.get_parts(line.intersection(area.buffer(1))):
                if part.length > 140:
                    yield part


def _streets(main: list[Road], random: np.random.Generator) -> Iterator[Road]:
    districts = shapely.polygonize(shapely.get_parts(shapely.union_all([r.line for r in main])))
    for district in shapely.get_parts(districts):
        if district.intersects(RIVER):
            continue
        corners = np.array(district.minimum_rotated_rectangle.exterior.coords)
        east, north = corners[1] - corners[0]
        degrees = np.degrees(np.arctan2(north, east)) + random.uniform(-8, 8)
        old_town = np.hypot(district.centroid.x, district.centroid.y) < 1500
        block = (150, 190) if old_town else (random.uniform(200, 260), random.uniform(280, 380))
        for line in _grid(district, degrees, block):
            yield Road(line, "residential", oneway=old_town)
    for x, y, degrees in ESTATES:
        plot = affinity.rotate(shapely.box(x - 620, y - 430, x + 620, y + 430), degrees)
        plot = plot.difference(shapely.Polygon(RING).buffer(-1))
        yield Road(LineString(plot.exterior), "unclassified")
        for line in _grid(plot, degrees, (300, 375)):
            yield Road(line, "unclassified")


def _pieces(roads: list[Road]) -> dict[tuple[int, bool], list[LineString]]:
    """Each road cut at its junctions, by (road, whether the piece is a bridge)."""
    lines = [road.line for road in roads]
    noded = shapely.get_parts(shapely.union_all(lines, grid_size=0.01))
    edges = np.array([LineString(pair) for line in noded for pair in pairwise(line.coords)])
    middles = shapely.centroid(edges)
    owners = np.full(len(edges), len(roads))
    np.minimum.at(owners, *shapely.STRtree(lines).query(middles, "dwithin", 0.05))
    wet = shapely.dwithin(edges, RIVER, 90)
    kept = ~wet | np.array([roads[owner].crosses_river for owner in owners])
    ends = shapely.get_coordinates(edges[kept])
    _, point, uses = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    dangling = (uses[point.ravel()] == 1).reshape(-1, 2).any(axis=1)
    kept[kept] = ~(dangling & (shapely.length(edges[kept]) < 60))

    pieces: dict[tuple[int, bool], list[LineString]] = {}
    for edge, owner, bridge in zip(edges[kept], owners[kept], wet[kept], strict=True):
        first, last = (lines[owner].project(shapely.Point(end)) for end in edge.coords)
        forward = edge if first < last or not roads[owner].oneway else edge.reverse()
        pieces.setdefault((owner, bool(bridge)), []).append(forward)
    return pieces


def _write(name: str, features: list[tuple[shapely.Geometry, dict[str, object]]]) -> None:
    rows = [
        json.dumps(
            {
                "type": "Feature",
                "properties": properties,
                "geometry": shapely.transform(
                    shape, lambda xy: lonlat(_bend(xy))
                ).__geo_interface__,
            },
            separators=(",", ":"),
        )
        for shape, properties in features
    ]
    body = ",\n".join(rows)
    (FOLDER / name).write_text(f'{{"type":"FeatureCollection","features":[\n{body}\n]}}\n')


def main() -> None:
    main_roads = _main_roads()
    roads = [*main_roads, *_streets(main_roads, np.random.default_rng(7))]
    features = []
    for (index, bridge), edges in sorted(_pieces(roads).items()):
        road = roads[index]
        tags: dict[str, object] = {
            "name": road.name,
            "highway": road.highway,
            "oneway": "yes" if road.oneway else None,
            "maxspeed": SPEEDS[road.highway],
            "maxweight": road.maxweight if bridge else None,
            "bridge": "yes" if bridge else None,
        }
        merged = shapely.line_merge(shapely.multilinestrings(edges), directed=road.oneway)
        features += [(part.segmentize(220), tags) for part in shapely.get_parts(merged)]
    _write("roads.geojson", features)
    _write("river.geojson", [(RIVER.buffer(105, cap_style="flat"), {"name": "River"})])


if __name__ == "__main__":
    main()
