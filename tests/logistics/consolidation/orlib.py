"""J. E. Beasley's OR-Library instances as location problems."""

import numpy as np
from scipy.sparse.csgraph import shortest_path

from sitesupply.logistics.consolidation.location.problem import LocationProblem


def published_optimum(path):
    rows = (line.split() for line in (path.parent / "bounds.txt").read_text().splitlines())
    return next(float(row[1]) for row in rows if row and row[0] == path.stem)


def read_instance(path):
    """The problem, and how many to open (None for as many as pay)."""
    numbers = np.array(path.read_text().split(), dtype=float)
    return _p_median(numbers) if path.stem.startswith("pmed") else _capacitated(numbers)


def _p_median(numbers):
    nodes, _, count = numbers[:3].astype(int)
    lengths = np.zeros((nodes, nodes))
    for first, second, length in numbers[3:].astype(int).reshape(-1, 3):
        lengths[first - 1, second - 1] = lengths[second - 1, first - 1] = length  # the last wins
    costs = shortest_path(lengths, method="D")
    return LocationProblem.unlimited(costs, np.full(nodes, np.inf), np.zeros(nodes)), int(count)


def _capacitated(numbers):
    candidates, orders = numbers[:2].astype(int)
    throughput, setup = numbers[2 : 2 + 2 * candidates].reshape(-1, 2).T
    rows = numbers[2 + 2 * candidates :].reshape(orders, candidates + 1)
    direct = np.full(orders, np.inf)
    return LocationProblem(rows[:, 1:], direct, setup, rows[:, 0], throughput, True), None
