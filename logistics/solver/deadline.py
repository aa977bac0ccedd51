"""The time that a search has left."""

from __future__ import annotations

import math
from dataclasses import dataclass
from time import monotonic

from sitesupply.logistics.solver.options import SolveOptions

_SHORTEST_SOLVE_S = 1e-3


@dataclass(frozen=True)
class Deadline:
    began: float
    seconds: float

    @classmethod
    def after(cls, seconds: float | None) -> Deadline:
        return cls(monotonic(), math.inf if seconds is None else seconds)

    @property
    def left_s(self) -> float:
        return max(self.began + self.seconds - monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        return self.left_s == 0

    @property
    def share_spent(self) -> float:
        return min((monotonic() - self.began) / max(self.seconds, 1e-9), 1.0)

    def part(self, share: float) -> Deadline:
        """For a step that may take this share of what is left."""
        return Deadline.after(self.left_s * share if share else 0.0)

    def solve_options(self, gap: float = 0.0) -> SolveOptions:
        """For a run of the solver that may take all the time left."""
        is_limited = math.isfinite(self.seconds)
        return SolveOptions(max(self.left_s, _SHORTEST_SOLVE_S) if is_limited else None, gap)
