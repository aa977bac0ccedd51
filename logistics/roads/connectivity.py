"""Which roads hang together, and which are stray fragments."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.graph import Graph

_DISTRICT_M = 5000.0
"""This much road is a place of its own, such as an island, however large the rest is."""


@dataclass(frozen=True)
class Connectivity:
    """An entry for each edge."""

    part: np.ndarray
    """Equal for edges that hang together, whatever their directions."""
    substantial: np.ndarray
    """It is open, and its part is no stray fragment."""
    core: np.ndarray
    """It is among a substantial set of roads that can all be reached from each other."""
    main: np.ndarray
    """It is in the largest such set."""


def label_parts(
    count: int, start: np.ndarray, end: np.ndarray, connection: str = "weak"
) -> np.ndarray:
    links = sparse.csr_matrix((np.ones(len(start)), (start, end)), shape=(count, count))
    return csgraph.connected_components(links, connection=connection)[1]


def connectivity(graph: Graph, edges: np.ndarray) -> Connectivity:
    """Of the network that these edges (a mask) make."""
    start, end, _ = graph.arcs(edges)
    part = label_parts(graph.junctions, start, end)[graph.tail]
    circuit = label_parts(graph.junctions, start, end, "strong")
    in_circuit = edges & (circuit[graph.tail] == circuit[graph.head])
    circuit = circuit[graph.tail]
    part_m = np.bincount(part, graph.length_m * edges)[part] * edges
    circuit_m = np.bincount(circuit, graph.length_m * in_circuit)[circuit] * in_circuit

    substantial = edges & (part_m >= min(_DISTRICT_M, part_m.max() / 2))
    # A two-way stub on a long one-way line is not what places should be drawn to.
    least_m = np.minimum(_DISTRICT_M, np.maximum(circuit_m.max() / 2, part_m / 5))
    core = substantial & in_circuit & (circuit_m >= least_m)
    main = in_circuit & (circuit == circuit[np.argmax(circuit_m)])
    return Connectivity(part, substantial, core, main)


def report_connectivity(graph: Graph, found: Connectivity, file: str, progress: Progress) -> None:
    open_m = graph.length_m[graph.is_open].sum()
    if open_m == 0:
        progress.warning(f"{file}: every road is closed to this truck. Check its size, and AVOID.")
        return
    share = graph.length_m[found.main].sum() / open_m
    parts = len(np.unique(found.part[graph.is_open]))
    text = (
        f"{file}: {share:.1%} of the {open_m / 1000:,.1f} km of open roads are connected, so that "
        f"a truck can drive from any of them to any other. The network has {parts:,} "
        f"{'part' if parts == 1 else 'separate parts'}."
    )
    if share < 0.8 and parts > 1:
        progress.warning(
            f"{text} Lines join only at shared vertices: close gaps with GAP_TOLERANCE, and split "
            "lines that cross without one."
        )
    else:
        progress.message(text)
