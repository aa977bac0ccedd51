"""Harmony search, with the parameters of Akanmu, Asfari and Olatunji (2015)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sitesupply.logistics.pareto.quality import scaled
from sitesupply.logistics.pareto.sums import Front, front_among, totals
from sitesupply.logistics.progress import SILENT, Progress, checkpoint

MEMORY = 80
MEMORY_RATE = 0.8
PITCH_RATES = (0.4, 0.9)
ITERATIONS = 10_000


def harmony_front(
    groups: Sequence[np.ndarray],
    ways: Sequence[Sequence[int]],
    seed: int,
    progress: Progress = SILENT,
) -> Front:
    """The front of all designs that the search tried and that keep one of the `ways`, if any."""
    draw = np.random.default_rng(seed)
    sizes = np.array([len(group) for group in groups])
    decisions, first_rows = np.arange(len(groups)), np.cumsum(sizes) - sizes
    options = np.vstack(groups)

    # The last row holds the newcomer.
    memory = draw.integers(sizes, size=(MEMORY + 1, len(groups)))
    values = totals(groups, memory)
    tried = [memory[:MEMORY].copy()]
    for done, pitch_rate in enumerate(np.linspace(*PITCH_RATES, ITERATIONS)):
        if done % 100 == 0:
            checkpoint(progress, done / ITERATIONS)
        recall, member, pitch, upwards, anew = draw.random((5, len(groups)))
        recalled = memory[(member * MEMORY).astype(int), decisions]
        recalled += (pitch < pitch_rate) * np.where(upwards < 0.5, 1, -1)
        design = np.where(recall < MEMORY_RATE, recalled.clip(0, sizes - 1), anew * sizes)
        memory[-1] = design
        values[-1] = options[first_rows + memory[-1]].sum(axis=0)
        tried.append(memory[-1:].copy())
        worst = _worst(values, ways)
        memory[worst], values[worst] = memory[-1], values[-1]

    picks = np.vstack(tried)
    return front_among(groups, picks[_shortfalls(totals(groups, picks), ways) == 0])


def _worst(values: np.ndarray, ways: Sequence[Sequence[int]]) -> int:
    """Furthest from the LEED minimum; else beaten by the most; else in the most crowded place."""
    if ways and (shortfalls := _shortfalls(values, ways)).any():
        return int(shortfalls.argmax())
    cost, carbon = values[:, 0], values[:, 1]
    beaten_by = ((cost[:, None] >= cost) & (carbon[:, None] >= carbon)).sum(axis=1)
    if beaten_by.max() > 1:
        return int(beaten_by.argmax())
    order = cost.argsort()
    points = scaled(values[order, :2], values[:, :2])
    return int(order[1 + np.abs(points[2:] - points[:-2]).sum(axis=1).argmin()])


def _shortfalls(values: np.ndarray, ways: Sequence[Sequence[int]]) -> np.ndarray:
    missing = np.maximum(-values, 0)
    return np.min([missing[:, list(way)].sum(axis=1) for way in ways or [()]], axis=0)
