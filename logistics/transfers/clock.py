"""The time that a search has left, and how its many small steps report."""

from __future__ import annotations

import math
from dataclasses import dataclass
from time import monotonic

from sitesupply.logistics.progress import Part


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
        return Deadline.after(self.left_s * share)


class Unmeasured(Part):
    """For one of many solves, whose own 0 to 1 would make the progress bar jump about."""

    def fraction(self, done: float) -> None:
        pass
