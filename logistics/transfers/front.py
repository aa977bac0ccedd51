"""The plans that no other beats, and a handful of them that stands for all."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.pareto.dominance import non_dominated
from sitesupply.logistics.pareto.quality import REFERENCE, scaled
from sitesupply.logistics.transfers.options import MOST_PLANS, Budgets
from sitesupply.logistics.transfers.scoring import Scored

_ROUNDING = 1e-8
_GRID = 24


class Archive:
    def __init__(self, budgets: Budgets) -> None:
        self._budgets = budgets
        self._plans: list[Scored] = []
        self._values = np.empty((0, 3))

    def __len__(self) -> int:
        return len(self._plans)

    def offer(self, plan: Scored) -> None:
        """Of equal plans, the first is kept."""
        values = plan.objectives(self._budgets)
        if (self._values <= values * (1 + _ROUNDING)).all(axis=1).any():
            return
        self._keep(np.flatnonzero((self._values < values * (1 - _ROUNDING)).any(axis=1)))
        self._plans.append(plan)
        self._values = np.vstack([self._values, values])
        if len(self) > MOST_PLANS * 1.5:  # a large case's plans have megabytes each
            self._keep(_most_telling(self._values, MOST_PLANS))

    def front(self, most: int) -> list[Scored]:
        """Cheapest first."""
        rows = _most_telling(self._values, most)
        return [self._plans[row] for row in rows[non_dominated(self._values[rows], _ROUNDING)]]

    def _keep(self, rows: np.ndarray) -> None:
        self._plans = [self._plans[row] for row in rows]
        self._values = self._values[rows]


def _most_telling(values: np.ndarray, most: int) -> np.ndarray:
    """The best in each objective, then again and again the row that adds the most hypervolume."""
    if len(values) <= most:
        return np.arange(len(values))
    cost, *others = scaled(values, values).T
    middles = (np.arange(_GRID) + 0.5) * REFERENCE / _GRID
    time, emissions = (each.ravel() for each in np.meshgrid(middles, middles))
    beats = (others[0][:, None] <= time) & (others[1][:, None] <= emissions)
    depth = beats * (REFERENCE - cost[:, None])
    rows = list(dict.fromkeys(values.argmin(axis=0).tolist()))[:most]
    covered = depth[rows].max(axis=0)
    while len(rows) < most:
        gain = np.maximum(depth - covered, 0).sum(axis=1)
        gain[rows] = -1
        rows.append(int(gain.argmax()))
        covered = np.maximum(covered, depth[rows[-1]])
    return np.array(rows)
