"""Bounds and guesses for sums that must keep their slacks, from the linear relaxation.

A group's columns are two objectives and then the slacks. With a direction d and prices p ≥ 0, every
sum that keeps its slacks at 0 or more has d·objectives ≥ d·objectives - p·slacks. The right side is
least for each group apart, which bounds what any partial sum can still become.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from sitesupply.logistics.pareto.sums import totals
from sitesupply.logistics.progress import Progress, checkpoint

_MOST_BOUNDS = 20
_CLOSE = 1e-5
_GUESSES = 10_000
_SCORES_AT_ONCE = 4_000_000
_IRRATIONAL = (2**0.5, 3**0.5)
"""The fractions of their multiples fill a square evenly, and need no seed."""


@dataclass(frozen=True)
class Bound:
    """No sum that keeps its slacks has `direction`·objectives below `lowest`."""

    direction: np.ndarray
    prices: np.ndarray
    lowest: float
    point: np.ndarray
    """The objectives of the relaxation's optimum."""

    @property
    def factors(self) -> np.ndarray:
        return np.r_[self.direction, -self.prices]


def lower_bounds(groups: Sequence[np.ndarray], progress: Progress) -> list[Bound]:
    """Bounds that wrap the relaxed front. Each new one goes where they leave the widest gap."""
    bounds = [_lower_bound(groups, np.array([share, 1 - share])) for share in (0.0, 0.5, 1.0)]
    while len(bounds) < _MOST_BOUNDS:
        checkpoint(progress)
        gaps = [_gap(*pair) for pair in pairwise(bounds)]
        widest = int(np.argmax([gap for gap, _ in gaps]))
        if gaps[widest][0] < _CLOSE:
            break
        bounds.insert(widest + 1, _lower_bound(groups, gaps[widest][1]))
    return bounds


def likely_picks(groups: Sequence[np.ndarray], bounds: Sequence[Bound]) -> np.ndarray:
    """Good picks for the sweeps to beat: those that keep their slacks, of many quick guesses.

    A guess takes each group's best option by factors between those of two neighbouring bounds.
    The bounds' own prices leave a slack just short as often as not, so they are varied upwards.
    """
    known = np.array([bound.factors for bound in bounds])
    places = np.linspace(0, len(bounds) - 1, _GUESSES)
    factors = np.array([np.interp(places, np.arange(len(bounds)), each) for each in known.T])
    turns = np.outer(_IRRATIONAL[: len(factors) - 2], np.arange(_GUESSES)) % 1
    factors[2:] *= 0.97 + 0.5 * turns**3
    picks = np.column_stack([_best_options(group, factors) for group in groups])
    return picks[(totals(groups, picks)[:, 2:] >= 0).all(axis=1)]


def _lower_bound(groups: Sequence[np.ndarray], direction: np.ndarray) -> Bound:
    """The prices are the relaxation's duals. Any others would be valid, but weaker."""
    options = np.vstack(groups)
    owner = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    relaxed = linprog(
        options[:, :2] @ direction,
        A_ub=-options[:, 2:].T,
        b_ub=np.zeros(options.shape[1] - 2),
        A_eq=sparse.csr_matrix((np.ones(len(owner)), (owner, np.arange(len(owner))))),
        b_eq=np.ones(len(groups)),
    )
    prices, point = np.zeros(options.shape[1] - 2), np.full(2, np.nan)
    if relaxed.success:
        prices, point = np.maximum(-relaxed.ineqlin.marginals, 0), relaxed.x @ options[:, :2]
    factors = np.r_[direction, -prices]
    return Bound(direction, prices, sum((group @ factors).min() for group in groups), point)


def _gap(first: Bound, second: Bound) -> tuple[float, np.ndarray]:
    """How far below the chord between their points two bounds meet, and the chord's normal."""
    normal = np.abs(first.point - second.point)[::-1]
    if not normal.sum() > _CLOSE:
        return 0.0, first.direction
    normal /= normal.sum()
    if not first.direction[0] + _CLOSE < normal[0] < second.direction[0] - _CLOSE:
        return 0.0, normal
    meeting = np.linalg.solve([first.direction, second.direction], [first.lowest, second.lowest])
    return float(normal @ (first.point - meeting)), normal


def _best_options(group: np.ndarray, factors: np.ndarray) -> np.ndarray:
    batches = np.array_split(factors.T, 1 + len(group) * factors.shape[1] // _SCORES_AT_ONCE)
    return np.concatenate([(batch @ group.T).argmin(axis=1) for batch in batches])
