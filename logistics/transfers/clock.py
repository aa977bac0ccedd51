"""The time that a search has left."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Deadline:
    began: float
    seconds: float

    @classmethod
    def after(cls, seconds: float | None) -> Deadline:
        return cls(time.monotonic(), math.inf if seconds is None else seconds)

    @property
    def left_s(self) -> float:
        return max(self.began + self.seconds - time.monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        return self.left_s == 0

    @property
    def share_spent(self) -> float:
        return min((time.monotonic() - self.began) / max(self.seconds, 1e-9), 1.0)

    def part(self, share: float) -> Deadline:
        """For a step that may take this share of what is left."""
        return Deadline.after(self.left_s * share)
