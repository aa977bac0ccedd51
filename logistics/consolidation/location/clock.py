"""The time that a search may take."""

from __future__ import annotations

import time
from dataclasses import dataclass, field

from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline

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
    deadline: Deadline
    progress: Progress = SILENT

    @classmethod
    def of(cls, seconds: float, progress: Progress = SILENT) -> Clock:
        return cls(Deadline.after(seconds), progress)

    def is_running(self) -> bool:
        """Whether time is left. Every loop asks, so this is also where Cancel takes effect."""
        checkpoint(self.progress, 0)
        return not self.deadline.passed

    def share(self, fraction: float) -> Clock:
        """A clock for one step, with a part of the time that is left."""
        return Clock(self.deadline.part(fraction), self.progress)
