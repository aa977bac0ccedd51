"""Which orders go through which of a given set of centers."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.consolidation.location.problem import (
    SMALLEST_SHARE,
    Layout,
    LocationProblem,
    priced_layout,
)


def assign_orders(problem: LocationProblem, centers: np.ndarray) -> Layout:
    """The best assignment where no throughput runs out, and otherwise a good one."""
    ways = np.column_stack([problem.fallback_cost, problem.via_cost[:, centers]])
    shares = (ways.argmin(axis=1)[:, None] == np.arange(1, len(centers) + 1)).astype(float)
    room_t = problem.throughput_t[centers]
    if problem.limited.any() and (problem.load_t @ shares > room_t).any():
        shares = _fill(ways, problem.load_t, room_t, problem.allow_split)
    return priced_layout(problem, centers, shares)


def round_shares(problem: LocationProblem, centers: np.ndarray, shares: np.ndarray) -> Layout:
    """Keep the orders that are whole, and give the others the room that is left."""
    if problem.allow_split:
        return priced_layout(problem, centers, np.where(shares > SMALLEST_SHARE, shares, 0.0))
    whole = (shares > 1 - SMALLEST_SHARE).astype(float)
    rest = ~whole.any(axis=1)
    ways = np.column_stack([problem.fallback_cost, problem.via_cost[:, centers]])
    room_t = problem.throughput_t[centers] - problem.load_t @ whole
    whole[rest] = _fill(ways[rest], problem.load_t[rest], room_t, split=False)
    return priced_layout(problem, centers, whole)


def _fill(ways: np.ndarray, load_t: np.ndarray, room_t: np.ndarray, split: bool) -> np.ndarray:
    """Orders that save the most for each tonne choose first. Way 0 is direct, and never full."""
    room = [np.inf, *room_t.tolist()]
    shares = np.zeros(ways.shape)
    saving_per_t = (ways[:, 0] - ways.min(axis=1)) / np.maximum(load_t, 1e-12)
    preferences = np.argsort(ways, axis=1, kind="stable").tolist()
    for order in np.argsort(-saving_per_t, kind="stable").tolist():
        left, load = 1.0, float(load_t[order])
        for way in preferences[order]:
            fits = left * load <= room[way]
            share = left if fits else max(room[way], 0.0) / load if split else 0.0
            shares[order, way] = share
            room[way] -= share * load
            left -= share
            if fits:
                break
    return shares[:, 1:]
