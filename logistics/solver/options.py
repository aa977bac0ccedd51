"""When the solver may stop."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sitesupply.logistics.errors import InputError

DEFAULT_TIME_LIMIT_S = 120.0
_SHORTEST_S = 1e-3


@dataclass(frozen=True)
class SolveOptions:
    time_limit_s: float | None = DEFAULT_TIME_LIMIT_S
    """None means no limit."""
    gap: float = 0.0
    """Stop once the plan is proven to be within this share of the best (0.01 is 1%)."""

    def __post_init__(self) -> None:
        if self.time_limit_s is not None and not self.time_limit_s > 0:
            raise InputError(f"TIME_LIMIT is {self.time_limit_s}. Give seconds above 0.")
        if not 0 <= self.gap <= 1:
            raise InputError(f"The accepted gap is {self.gap:.0%}. Give 0 to 100%.")

    def after(self, spent_s: float, shares: int = 1) -> SolveOptions:
        """For one of `shares` further solves, which divide the time that is left."""
        if self.time_limit_s is None:
            return self
        return replace(self, time_limit_s=max((self.time_limit_s - spent_s) / shares, _SHORTEST_S))
