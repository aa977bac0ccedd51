"""When the solver may stop."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sitesupply.logistics.option_checks import OptionChecks

DEFAULT_TIME_LIMIT_S = 120.0
_SHORTEST_S = 1e-3


@dataclass(frozen=True)
class SolveOptions:
    time_limit_s: float | None = DEFAULT_TIME_LIMIT_S
    """None means no limit."""
    gap: float = 0.0
    """Stop once the plan is proven to be within this share of the best (0.01 is 1%)."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.above_zero("TIME_LIMIT", self.time_limit_s, "seconds")
        checks.within("MAX_GAP", 100 * self.gap, most=100, unit="percent")
        checks.raise_if_any()

    def after(self, spent_s: float, shares: int = 1) -> SolveOptions:
        """For one of `shares` further solves, which divide the time that is left."""
        if self.time_limit_s is None:
            return self
        return replace(self, time_limit_s=max((self.time_limit_s - spent_s) / shares, _SHORTEST_S))
