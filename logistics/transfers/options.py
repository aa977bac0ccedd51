"""What the planner chooses. QGIS imports this when it starts, so it is light."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from sitesupply.logistics.option_checks import OptionChecks

OBJECTIVES = ("cost", "time", "emissions")
MOST_PLANS = 200


class Method(IntEnum):
    EPSILON_CONSTRAINT = 0
    NSGA2 = 1
    SPEA2 = 2
    PESA2 = 3

    @property
    def label(self) -> str:
        return ("Epsilon-constraint", "NSGA-II", "SPEA2", "PESA-II")[self]


class Budgets(NamedTuple):
    """How many uncertain costs of each kind may be at their worst at once."""

    center_loss: float = 0.0
    site_loss: float = 0.0
    price: float = 0.0


@dataclass(frozen=True)
class Vehicle:
    """What turns a road trip into figures per tonne. The defaults are round placeholders."""

    cost_per_km: float = 3.0
    emissions_per_km: float = 1.0
    payload_t: float = 20.0

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("VEHICLE_COST_PER_KM", self.cost_per_km)
        checks.within("VEHICLE_EMISSIONS_PER_KM", self.emissions_per_km)
        checks.above_zero("VEHICLE_PAYLOAD", self.payload_t, "tonnes")
        checks.raise_if_any()


@dataclass(frozen=True)
class TransferOptions:
    method: Method = Method.EPSILON_CONSTRAINT
    service_level: float = 1.0
    """The share of each need that is met wherever it can be."""
    budgets: Budgets = field(default_factory=Budgets)
    weights: tuple[float, ...] | None = None
    """Of cost, time and emissions. None weighs them equally."""
    plan: int | None = None
    """The plan to give in detail. None is the recommended one."""
    most_plans: int = 20
    time_limit_s: float | None = 120.0
    evaluations: int = 1500
    """How many plans a heuristic tries, unless the time limit comes first."""
    seed: int = 1
    price_robustness: bool = True

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("SERVICE_LEVEL", 100 * self.service_level, most=100, unit="percent")
        for name, budget in self.budgets._asdict().items():
            checks.within(f"BUDGET_{name.upper()}", budget)
        if self.weights is not None and len(self.weights) != len(OBJECTIVES):
            checks.add("WEIGHTS", "give one each for cost, time and emissions.")
        checks.within("MAX_PLANS", self.most_plans, least=1, most=MOST_PLANS)
        checks.within("PLAN", self.plan, least=1, most=self.most_plans)
        checks.above_zero("TIME_LIMIT", self.time_limit_s, "seconds")
        checks.within("EVALUATIONS", self.evaluations, least=1)
        checks.raise_if_any()


def service_share(level: float) -> float:
    """0.95 and 95 both mean 95%."""
    return level / 100 if level > 1 else level
