"""Other ways to the distances behind a cost surface, each written as a capable user would.

They stop at the distances from the endpoints to the cells: no costs, routes or files. Each returns
those in metres, and the seconds that it spent reading the roads.
"""

from __future__ import annotations

import time
from pathlib import Path

import networkx as nx
import numpy as np
import shapely
from osgeo import ogr
from qgis.analysis import (
    QgsGraphAnalyzer,
    QgsGraphBuilder,
    QgsNetworkDistanceStrategy,
    QgsVectorLayerDirector,
)
from qgis.core import QgsPointXY, QgsRectangle, QgsSpatialIndex, QgsVectorLayer
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

CELL_SIZE_M = 100
MAX_SNAP_M = 250


def cell_centers(west: float, south: float, east: float, north: float) -> np.ndarray:
    x = np.arange(west // CELL_SIZE_M, east / CELL_SIZE_M) + 0.5
    y = np.arange(south // CELL_SIZE_M, north / CELL_SIZE_M) + 0.5
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2) * CELL_SIZE_M


class Segments:
    """Every vertex is a node. Points join the nearest segment, mid-edge."""

    def __init__(self, roads: Path) -> None:
        start = time.perf_counter()
        source = ogr.Open(str(roads))
        rows = [(bytes(f.GetGeometryRef().ExportToWkb()), f["oneway"]) for f in source.GetLayer(0)]
        lines, ways = shapely.from_wkb([row[0] for row in rows]), [row[1] for row in rows]
        self.reading_s = time.perf_counter() - start

        xy, line = shapely.get_coordinates(lines, return_index=True)
        nodes, node = np.unique(xy[:, 0] + 1j * xy[:, 1], return_inverse=True)
        self.xy = np.column_stack([nodes.real, nodes.imag])
        inside = (line[1:] == line[:-1]) & (node[1:] != node[:-1])
        self.tail, self.head = node[:-1][inside], node[1:][inside]
        self.length = np.abs(nodes[self.tail] - nodes[self.head])
        self.two_way = (np.array(ways) == "no")[line[1:][inside]]
        self._lines = shapely.linestrings(np.stack([self.xy[self.tail], self.xy[self.head]], 1))
        self._tree = shapely.STRtree(self._lines)

    def arcs(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        tails = np.concatenate([self.tail, self.head[self.two_way]])
        heads = np.concatenate([self.head, self.tail[self.two_way]])
        # A sparse matrix would add up arcs that repeat.
        first = np.unique(tails * len(self.xy) + heads, return_index=True)[1]
        return tails[first], heads[first], np.append(self.length, self.length[self.two_way])[first]

    def nearest_nodes(self, xy: np.ndarray) -> list[int]:
        return self.tail[self._tree.nearest(shapely.points(xy))].tolist()

    def to_cells(self, outward: np.ndarray, inward: np.ndarray) -> np.ndarray:
        points = shapely.points(cell_centers(*self.xy.min(axis=0), *self.xy.max(axis=0)))
        (cell, edge), link = self._tree.query_nearest(points, MAX_SNAP_M, True, all_matches=False)
        along = shapely.line_locate_point(self._lines[edge], points[cell])
        tail, head, rest = self.tail[edge], self.head[edge], self.length[edge] - along
        against = np.where(self.two_way[edge], 0, np.inf)
        there = np.minimum(outward[:, tail] + along, outward[:, head] + rest + against)
        back = np.minimum(inward[:, head] + rest, inward[:, tail] + along + against)
        return np.vstack([there, back]) + link


def bare_scipy(roads: Path, suppliers: np.ndarray, sites: np.ndarray) -> tuple[np.ndarray, float]:
    segments = Segments(roads)
    tails, heads, lengths = segments.arcs()
    graph = csr_matrix((lengths, (tails, heads)), shape=(len(segments.xy),) * 2)
    outward = dijkstra(graph, indices=segments.nearest_nodes(suppliers))
    inward = dijkstra(graph.T.tocsr(), indices=segments.nearest_nodes(sites))
    return segments.to_cells(outward, inward), segments.reading_s


def with_networkx(
    roads: Path, suppliers: np.ndarray, sites: np.ndarray
) -> tuple[np.ndarray, float]:
    segments = Segments(roads)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(zip(*(part.tolist() for part in segments.arcs()), strict=True))

    def distances(directed: nx.DiGraph, points: np.ndarray) -> np.ndarray:
        table = np.full((len(points), len(segments.xy)), np.inf)
        for row, node in zip(table, segments.nearest_nodes(points), strict=True):
            found = nx.single_source_dijkstra_path_length(directed, node)
            row[list(found)] = list(found.values())
        return table

    outward, inward = distances(graph, suppliers), distances(graph.reverse(copy=False), sites)
    return segments.to_cells(outward, inward), segments.reading_s


def qgis_engine(roads: Path, suppliers: np.ndarray, sites: np.ndarray) -> tuple[np.ndarray, float]:
    """It is spared two things: cells take their nearest vertex, and no reversed graph is built.

    Tying the cells into the graph would compare each with every segment. It reads as it builds.
    """
    layer = QgsVectorLayer(str(roads), "roads", "ogr")
    both = QgsVectorLayerDirector.Direction.DirectionBoth
    oneway = layer.fields().lookupField("oneway")
    director = QgsVectorLayerDirector(layer, oneway, "yes", "", "", both)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(layer.crs())
    tied = director.makeGraph(builder, [QgsPointXY(*xy) for xy in np.vstack([suppliers, sites])])
    graph, index = builder.graph(), QgsSpatialIndex()
    for vertex in range(graph.vertexCount()):
        point = graph.vertex(vertex).point()
        index.addFeature(vertex, QgsRectangle(point, point))
    box = layer.extent()
    cells = cell_centers(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    nearest = [index.nearestNeighbor(QgsPointXY(x, y), 1, MAX_SNAP_M) for x, y in cells.tolist()]
    vertices = [found[0] for found in nearest if found]
    trees = [QgsGraphAnalyzer.dijkstra(graph, graph.findVertex(point), 0) for point in tied]
    return np.array([costs for _, costs in trees])[:, vertices], 0.0
