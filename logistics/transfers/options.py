"""What the planner chooses. QGIS imports this when it starts, so it is light."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from sitesupply.logistics.errors import InputError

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
        _check("VEHICLE_COST_PER_KM", self.cost_per_km)
        _check("VEHICLE_EMISSIONS_PER_KM", self.emissions_per_km)
        if not self.payload_t > 0:
            raise InputError(f"VEHICLE_PAYLOAD is {self.payload_t:g}. Give tonnes above 0.")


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
        if not 0 <= self.service_level <= 1:
            raise InputError(f"SERVICE_LEVEL is {self.service_level:.0%}. Give 0 to 100%.")
        for name, budget in self.budgets._asdict().items():
            _check(f"BUDGET_{name.upper()}", budget)
        if self.weights is not None and len(self.weights) != len(OBJECTIVES):
            raise InputError("WEIGHTS: give one each for cost, time and emissions.")
        if not 1 <= self.most_plans <= MOST_PLANS:
            raise InputError(f"MAX_PLANS is {self.most_plans}. Give 1 to {MOST_PLANS}.")
        if self.plan is not None and not 1 <= self.plan <= self.most_plans:
            raise InputError(
                f"PLAN is {self.plan}. Give 1 to {self.most_plans}, or leave it empty."
            )
        if self.time_limit_s is not None and not self.time_limit_s > 0:
            raise InputError(f"TIME_LIMIT is {self.time_limit_s:g}. Give seconds above 0.")
        if self.evaluations < 1:
            raise InputError(f"EVALUATIONS is {self.evaluations}. Give 1 or more.")


def service_share(level: float) -> float:
    """0.95 and 95 both mean 95%."""
    return level / 100 if level > 1 else level


def _check(name: str, value: float) -> None:
    if not (math.isfinite(value) and value >= 0):
        raise InputError(f"{name} is {value:g}. Give 0 or more.")
