"""A chart's axis, with round numbers on it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sitesupply.ui.translation import local_number

_ABOUT_TICKS = 5
_MARGIN = 0.07


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    step: float
    title: str

    @classmethod
    def covering(cls, values: Sequence[float], title: str) -> Axis:
        """Counts, which are ints, get no ticks between them."""
        low, high = min(values, default=0), max(values, default=0)
        span = high - low
        if span <= 1e-9 * abs(high):
            span = abs(high) or 1
        rough = span / _ABOUT_TICKS if high - low == span else span * _MARGIN
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough * 0.999)
        if isinstance(high, int):
            step = max(step, 1)
        return cls(low - _MARGIN * span, high + _MARGIN * span, step, title)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def labels(self) -> dict[float, str]:
        decimals = max(0, -math.floor(math.log10(self.step) + 1e-9))
        counts = range(math.ceil(self.low / self.step), math.floor(self.high / self.step) + 1)
        return {
            count * self.step: local_number(count * self.step, f",.{decimals}f") for count in counts
        }
