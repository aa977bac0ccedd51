"""What a plan costs, in money, time and emissions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.plan import HELD, LOST, MOVED, Plan


class Shortfall(NamedTuple):
    """What is made as small as possible, in this order, before any objective counts."""

    overflow: float = 0.0
    need: float = 0.0
    safety_stock: float = 0.0

    def within(self, allowed: Shortfall) -> bool:
        return all(mine <= most * (1 + 1e-8) for mine, most in zip(self, allowed, strict=True))


@dataclass(frozen=True, eq=False)
class Scored:
    plan: Plan
    costs: dict[str, float]
    """At the nominal rates, by the front's column."""
    time: float
    emissions: float
    exposures: tuple[np.ndarray, ...]
    """For each budget: what each uncertain cost adds at its worst, largest first."""
    shortfall: Shortfall
    proven: bool = False
    """Whether the solver has shown that no plan beats it."""

    @property
    def nominal_cost(self) -> float:
        return sum(self.costs.values())

    def cost(self, budgets: Budgets) -> float:
        """In the worst case that the budgets allow."""
        return self.nominal_cost + sum(map(worst_addition, self.exposures, budgets))

    def objectives(self, budgets: Budgets) -> np.ndarray:
        return np.array([self.cost(budgets), self.time, self.emissions])

    def meets(self, allowed: Shortfall) -> bool:
        return self.plan.oldest_first and self.shortfall.within(allowed)


def score(plan: Plan, service_level: float) -> Scored:
    case, rates = plan.case, plan.case.rates
    moves = plan.of_kind(MOVED)
    figures = move_figures(case, moves)
    from_center = moves["place"] == CENTER
    sent = moves[from_center]
    dispatched = plan.summed(sent["period"], sent["target"], sent["material"], sent["quantity"])
    held, lost = plan.total(HELD), plan.total(LOST)
    costs = {
        "purchase_cost": (plan.bought * rates.purchase_price).sum()
        + (dispatched * rates.dispatch_price).sum(),
        "transport_cost": figures[from_center, 0].sum(),
        "transfer_cost": figures[~from_center, 0].sum(),
        "holding_cost": (held * rates.holding).sum(),
        "safety_stock_cost": (np.minimum(held, case.safety_stock) * rates.safety_stock).sum(),
        "shortage_cost": (plan.short * rates.shortage).sum(),
        "loss_cost": (lost * rates.loss).sum(),
    }
    paid_for = dispatched * rates.priced_on_dispatch
    paid_for[:, CENTER] = plan.bought * ~rates.priced_on_dispatch
    at_risk = lost * rates.loss_deviation
    exposures = (at_risk[:, :1], at_risk[:, 1:], paid_for * rates.price_deviation)
    shortfalls = (plan.overflow, plan.below_service(service_level), plan.safety_gap)
    return Scored(
        plan,
        {name: float(cost) for name, cost in costs.items()},
        float(figures[:, 1].sum()),
        float(figures[:, 2].sum()),
        tuple(-np.sort(-each[each > 0]) for each in exposures),
        Shortfall(*(float(each.sum()) for each in shortfalls)),
    )


def move_figures(case: Case, moves: np.ndarray) -> np.ndarray:
    """The cost, time and emissions of each of a plan's moves."""
    load = moves["quantity"] * case.materials.load[moves["material"]]
    return case.links.figures[moves["period"], moves["place"], moves["target"]] * load[:, None]


def worst_addition(exposures: np.ndarray, budget: float) -> float:
    """The largest `budget` exposures. A fraction of the budget takes that share of the next."""
    return float(exposures @ np.clip(budget - np.arange(len(exposures)), 0, 1))


def largest_budgets(case: Case) -> Budgets:
    """How many costs of each kind are uncertain: a budget this large is the worst case."""
    rates, sites = case.rates, len(case.places) - 1
    uncertain = rates.loss_deviation > 0
    prices = (rates.price_deviation > 0) * np.where(rates.priced_on_dispatch, sites, 1)
    counts = (uncertain[:1].sum(), uncertain[1:].sum(), prices.sum())
    return Budgets(*(float(count * case.periods) for count in counts))
