"""The time that a search may take."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field

from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.solver.options import SolveOptions

_HALF_DONE_S = 10.0


@dataclass
class TimeSpent(Part):
    """A search cannot tell how far it has come, so the bar creeps on with the time."""

    began: float = field(default_factory=time.monotonic)

    def fraction(self, done: float) -> None:
        spent_s = time.monotonic() - self.began
        super().fraction(spent_s / (spent_s + _HALF_DONE_S))


@dataclass(frozen=True)
class Clock:
    deadline: float
    progress: Progress = SILENT

    @classmethod
    def of(cls, seconds: float, progress: Progress = SILENT) -> Clock:
        return cls(time.monotonic() + seconds, progress)

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    def is_running(self) -> bool:
        """Whether time is left. Every loop asks, so this is also where Cancel takes effect."""
        checkpoint(self.progress, 0)
        return self.seconds_left > 0

    def solve_options(self) -> SolveOptions:
        """For a run of HiGHS that may take all the time left."""
        return SolveOptions(None if math.isinf(self.deadline) else max(self.seconds_left, 0.01))

    def share(self, fraction: float) -> Clock:
        """A clock for one step, with a part of the time that is left."""
        return Clock.of(self.seconds_left * fraction if fraction else 0.0, self.progress)
