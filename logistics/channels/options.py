"""The planner's choices."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum

from sitesupply.logistics.option_checks import OptionChecks
from sitesupply.logistics.periods import Period
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.solver.options import DEFAULT_TIME_LIMIT_S


class StockRule(IntEnum):
    STAYS_IN_CHANNEL = 0
    POOLED = 1


@dataclass(frozen=True)
class ChannelOptions:
    period: Period = Period.WEEK
    start: date | None = None
    interest_percent: float = 0.0
    """For a period of length 1."""
    stock_rule: StockRule = StockRule.STAYS_IN_CHANNEL
    buffer_percent: float = 0.0
    """Of each period's need, for rows that state no buffer."""
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    time_limit_s: float | None = DEFAULT_TIME_LIMIT_S
    gap: float | None = None
    """The accepted share. None asks for the best plan if it is quick to prove, else for 1%."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("INTEREST", self.interest_percent, most=100, unit="(% a period)")
        checks.within("BUFFER", self.buffer_percent, unit="percent")
        checks.raise_if_any()
