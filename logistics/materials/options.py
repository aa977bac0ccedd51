"""What the planner can set for a selection of materials."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import IntEnum

from sitesupply.logistics.option_checks import OptionChecks

OBJECTIVES = ("cost", "carbon")
LEED_RADIUS_KM = 804.672
"""500 miles."""
MOST_LEED_POINTS = 4
FEWEST_DESIGNS = 5


class Scenario(IntEnum):
    EQUAL = 0
    COST = 1
    QUALITY = 2
    ENVIRONMENT = 3
    DISTANCE = 4
    OWN = 5
    UNRATED = 6

    @property
    def label(self) -> str:
        return SCENARIO_LABELS[self]


SCENARIO_LABELS = (
    "Equal weights (as published)",
    "Cost 0.7 (as published)",
    "Quality 0.7 (as published)",
    "Environment 0.7 (as published)",
    "Distance 0.7 (as published)",
    "Own weights",
    "Unrated: real cost and carbon",
)
PUBLISHED = tuple(scenario for scenario in Scenario if scenario < Scenario.OWN)


class Method(IntEnum):
    EXACT = 0
    HARMONY = 1


@dataclass(frozen=True)
class MaterialOptions:
    scenario: Scenario = Scenario.UNRATED
    supplier_weights: tuple[float, ...] | None = None
    """Of cost, quality, environment and distance, for `Scenario.OWN`. None means equal."""
    method: Method = Method.EXACT
    min_leed_points: int = 0
    radius_km: float = LEED_RADIUS_KM
    weights: tuple[float, ...] | None = None
    """Of cost and carbon, to recommend a design. None means equal."""
    design: int | None = None
    """The design to map and to turn into demand. None means the recommended one."""
    max_designs: int | None = None
    """None means as many as keep the table of choices quick to open."""
    compare: bool = False
    """Whether to find the fronts of the five published weightings too."""
    start: date | None = None
    finish: date | None = None
    seed: int = 1

    def __post_init__(self) -> None:
        checks = OptionChecks()
        for name, weights, count in (
            ("SUPPLIER_WEIGHTS", self.supplier_weights, 4),
            ("WEIGHTS", self.weights, 2),
        ):
            if weights and not (len(weights) == count and min(weights) >= 0 < sum(weights)):
                checks.add(name, f"give {count} weights of 0 or more, not all of them 0.")
        checks.within("MIN_LEED_POINTS", self.min_leed_points, most=MOST_LEED_POINTS)
        checks.within("RADIUS_KM", self.radius_km)
        checks.within("MAX_DESIGNS", self.max_designs, least=FEWEST_DESIGNS)
        checks.in_order(self.start, self.finish)
        checks.within("SEED", self.seed)
        checks.raise_if_any()
