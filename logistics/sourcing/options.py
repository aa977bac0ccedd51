"""The planner's settings for choosing suppliers."""

from __future__ import annotations

from dataclasses import dataclass, field

from sitesupply.logistics.option_checks import OptionChecks
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.sourcing.order_cost_basis import OrderCostBasis


@dataclass(frozen=True)
class SourcingOptions:
    order_cost_basis: OrderCostBasis = OrderCostBasis.PER_ORDER
    holding_cost: float = 0.0
    """Per unit and day, for the demand rows that state none."""
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    solve: SolveOptions = field(default_factory=SolveOptions)
    """Used only where a supply limit binds."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        if self.order_cost_basis not in tuple(OrderCostBasis):
            remedy = "Give 0 (per order), 1 (per delivery) or 2 (per unit)."
            checks.add("", f"ORDER_COST_BASIS is {self.order_cost_basis}. {remedy}")
        checks.within("HOLDING_COST", self.holding_cost)
        checks.raise_if_any()
        object.__setattr__(self, "order_cost_basis", OrderCostBasis(self.order_cost_basis))
