"""What a solve comes to."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from sitesupply.logistics.errors import SiteSupplyError


class SolverError(SiteSupplyError):
    """The solver ended with neither a plan nor a proof that there is none."""


class NoPlanInTimeError(SolverError):
    def __init__(self) -> None:
        super().__init__(
            "The time limit passed before any plan was found. Raise TIME_LIMIT, or plan a smaller "
            "part."
        )


class Status(Enum):
    OPTIMAL = "optimal"
    """Proven to be within the accepted gap."""
    TIME_LIMIT = "time limit"
    """The best plan so far. It keeps every constraint."""
    INFEASIBLE = "infeasible"


@dataclass(frozen=True)
class Solution:
    status: Status
    values: np.ndarray
    """By variable: within its bounds, and whole if it is an integer. Empty if infeasible."""
    objective: float = math.nan
    bound: float = -math.inf
    """No plan is lower than this."""
    duals: np.ndarray = field(default_factory=lambda: np.empty(0))
    """By constraint, for an LP: how the objective changes for each unit that its limit rises."""

    def __getitem__(self, variables: Any) -> np.ndarray:
        return self.values[variables]

    @property
    def feasible(self) -> bool:
        return self.status is not Status.INFEASIBLE

    @property
    def gap(self) -> float:
        return relative_gap(self.objective, self.bound)


def relative_gap(objective: float, bound: float) -> float:
    """The share of `objective` that a better plan could save at most; infinite if unknown."""
    room = objective - bound
    if room <= 1e-6 + 1e-9 * abs(objective):
        return 0.0
    return room / abs(objective) if objective else math.inf
