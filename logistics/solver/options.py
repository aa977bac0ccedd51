"""When the solver may stop."""

from __future__ import annotations

from dataclasses import dataclass

from sitesupply.logistics.option_checks import OptionChecks

DEFAULT_TIME_LIMIT_S = 120.0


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
