"""The plan as a linear program over batches. Issue order is added apart, where it is needed."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import numpy as np

from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.solution import Solution
from sitesupply.logistics.transfers.batches import Batches, suitable_batches
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.issuing import intended
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.plan import MOVED, USED
from sitesupply.logistics.transfers.scoring import largest_budgets

_TIDINESS = 1e-3
"""What a needless move, purchase or leftover weighs against one rank of preference."""


class Goal(IntEnum):
    COST = 0
    TIME = 1
    EMISSIONS = 2
    OVERFLOW = 3
    UNMET_NEED = 4
    UNMET_SAFETY_STOCK = 5
    PREFERENCE = 6


def variable_count(case: Case, batches: Batches) -> int:
    """Near enough, and without building the model."""
    moves = case.links.is_open.sum(axis=(1, 2))[batches.period].sum()
    needs = (case.need > 0).sum(axis=1) @ ~np.isnan(case.materials.rank)
    return int(
        moves + needs[batches.period, batches.material].sum() + len(batches) * len(case.places)
    )


class LinearModel:
    """Each goal is a sum that can be minimized, and a row that can bound it."""

    def __init__(self, case: Case, batches: Batches, service_level: float) -> None:
        self.case, self.batches = case, batches
        self.model = Model()
        self._goal_rows = self.model.add_constraints(len(Goal))
        self._terms: dict[Goal, list[list[np.ndarray]]] = {goal: [] for goal in Goal}
        self._budgets = Budgets()
        self._add_stock_balances()
        self._add_purchases()
        self._add_moves()
        self._add_needs(service_level)
        self._add_storage()
        self._add_safety_stock()
        self._add_protection()

    def minimize(self, goal: Goal) -> None:
        variables, factors = self._sum(goal)
        # The solver's tolerances are absolute, so a typical factor is brought to 1.
        sizes = np.abs(factors[factors != 0])
        scale = np.median(sizes) if len(sizes) and goal is not Goal.PREFERENCE else 1.0
        self.model.set_objective(variables, factors / scale)

    def value(self, goal: Goal, solution: Solution) -> float:
        variables, factors = self._sum(goal)
        return float(solution[variables] @ factors)

    def counts(self, goal: Goal) -> bool:
        """Whether plans can differ in this goal at all."""
        return bool(self._sum(goal)[1].any())

    def limit(self, goal: Goal, most: float) -> None:
        self.model.set_limits(self._goal_rows[goal], upper=most)

    def set_budgets(self, budgets: Budgets) -> None:
        budgets = Budgets(*map(min, budgets, largest_budgets(self.case)))
        if budgets != self._budgets:
            self._add(Goal.COST, self._thresholds, np.subtract(budgets, self._budgets))
            self._budgets = budgets

    def intention(self, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
        """A solution's purchases by period and material, and its issues."""
        bought = np.zeros(self.batches.fresh.shape)
        bought[self.batches.fresh >= 0] = solution[self._buy]
        issues = self.issues.copy()
        issues["quantity"] = solution[self.issued]
        material = self.batches.material[issues["batch"]]
        return bought, issues[issues["quantity"] > self.case.negligible[material] / 10]

    def _add_stock_balances(self) -> None:
        """What is left of a batch = what was left before + what comes in - what goes out."""
        case, batches, model = self.case, self.batches, self.model
        arriving = np.zeros((len(batches), len(case.places)))
        np.add.at(arriving, (batches.of_lot, case.lots["place"]), case.lots["quantity"])
        self._balance = model.add_constraints(arriving.shape, equal=arriving)
        self.left = model.add_variables(arriving.shape)
        model.add_terms(self._balance, self.left)
        carried = batches.earlier >= 0
        model.add_terms(self._balance[carried], self.left[batches.earlier[carried]], -1)

        holding, loss = (r[:, batches.material].T for r in (case.rates.holding, case.rates.loss))
        self._add(Goal.COST, self.left, np.where(batches.expires[:, None], loss, holding))
        # Of equal plans, the one that leaves the newest stock mostly keeps the issue order.
        oldness = 1 - batches.last / (case.periods + 1) + batches.expires
        self._add(Goal.PREFERENCE, self.left, _TIDINESS * oldness[:, None])
        expired = case.expired_lots
        amount = expired["quantity"]
        self._expired = model.add_variables(len(expired), lower=amount, upper=amount)
        self._add(Goal.COST, self._expired, case.rates.loss[expired["place"], expired["material"]])

    def _add_purchases(self) -> None:
        self._fresh = self.batches.fresh[self.batches.fresh >= 0]
        material = self.batches.material[self._fresh]
        limit = self.case.materials.supply_limit[material]
        self._buy = self.model.add_variables(len(material), upper=limit)
        self.model.add_terms(self._balance[self._fresh, CENTER], self._buy, -1)
        self._add(Goal.COST, self._buy, self.case.rates.purchase_price[material])
        self._add(Goal.PREFERENCE, self._buy, _TIDINESS)

    def _add_moves(self) -> None:
        case, batches = self.case, self.batches
        batch, origin, destination = np.nonzero(case.links.is_open[batches.period])
        period, material = batches.period[batch], batches.material[batch]
        move = self.model.add_variables(len(batch))
        self.model.add_terms(self._balance[batch, origin], move)
        self.model.add_terms(self._balance[batch, destination], move, -1)
        figures = case.links.figures[period, origin, destination].T * case.materials.load[material]
        figures[0] += case.rates.dispatch_price[period, destination, material] * (origin == CENTER)
        for goal in (Goal.COST, Goal.TIME, Goal.EMISSIONS):
            self._add(goal, move, figures[goal])
        self._add(Goal.PREFERENCE, move, 3 * _TIDINESS)
        self.issued = move
        self.issues = intended(MOVED, batch, origin, destination, np.zeros(len(batch)))

    def _add_needs(self, service_level: float) -> None:
        """A need = what is used for it + what the service level waives + what is unmet."""
        case, model = self.case, self.model
        period, site, needed = np.nonzero(case.need)
        quantity = case.need[period, site, needed]
        met = model.add_constraints(len(quantity), equal=quantity)
        waived = model.add_variables(len(quantity), upper=(1 - service_level) * quantity)
        unmet = model.add_variables(len(quantity), upper=service_level * quantity)
        for short in (waived, unmet):
            model.add_terms(met, short)
            self._add(Goal.COST, short, case.rates.shortage[needed])
        self._add(Goal.UNMET_NEED, unmet, 1.0)

        need, batch = suitable_batches(case, self.batches, period, needed)
        pair = needed[need], self.batches.material[batch]
        use = model.add_variables(len(need))
        model.add_terms(self._balance[batch, site[need]], use)
        model.add_terms(met[need], use, 1 / case.materials.ratio[pair])
        self._add(Goal.PREFERENCE, use, case.materials.rank[pair] / case.materials.ratio[pair])
        # Where it costs nothing more, a need is met rather than waived.
        self._add(Goal.PREFERENCE, waived, np.nanmax(case.materials.rank) + 1)
        uses = intended(USED, batch, site[need], needed[need], np.zeros(len(need)))
        self.issued, self.issues = np.r_[self.issued, use], np.concatenate([self.issues, uses])

    def _add_storage(self) -> None:
        case, batches, model = self.case, self.batches, self.model
        limited, held = np.isfinite(case.storage), ~batches.expires
        shape = (case.periods, int(limited.sum()))
        fits = model.add_constraints(shape, upper=case.storage[limited])
        space = case.materials.space[batches.material[held], None]
        model.add_terms(fits[batches.period[held]], self.left[held][:, limited], space)
        overflow = model.add_variables(shape)
        model.add_terms(fits, overflow, -1)
        self._add(Goal.OVERFLOW, overflow, 1.0)

    def _add_safety_stock(self) -> None:
        """The target = the part that is kept, of the stock held, + the part that is unmet."""
        case, model = self.case, self.model
        cells = np.nonzero(case.safety_stock)
        target = case.safety_stock[cells]
        kept, unmet = model.add_variables((2, len(target)))
        model.add_terms(model.add_constraints(len(target), equal=target), [kept, unmet])
        covered = model.add_constraints(len(target), lower=0)
        model.add_terms(covered, kept, -1)
        held = np.flatnonzero(~self.batches.expires)
        self._add_by_cell(cells, covered, *self._left_of(held), 1.0)
        self._add(Goal.COST, kept, case.rates.safety_stock[cells[2]])
        self._add(Goal.UNMET_SAFETY_STOCK, unmet, 1.0)

    def _add_protection(self) -> None:
        """Bertsimas and Sim: budget × threshold + Σ excess, with
        threshold + excess ≥ deviation × amount for each uncertain cost.
        """
        case, batches, rates = self.case, self.batches, self.case.rates
        self._thresholds = self.model.add_variables(len(Budgets._fields))
        cells, lost = self._left_of(np.flatnonzero(batches.expires))
        written_off = [case.expired_lots[name] for name in ("period", "place", "material")]
        cells, lost = np.hstack([cells, written_off]), np.r_[lost, self._expired]
        deviation = rates.loss_deviation[cells[1], cells[2]]
        self._protect(0, cells, lost, deviation * (cells[1] == CENTER))
        self._protect(1, cells, lost, deviation * (cells[1] != CENTER))

        from_center = (self.issues["kind"] == MOVED) & (self.issues["place"] == CENTER)
        batch = np.r_[self._fresh, self.issues["batch"][from_center]]
        place = np.r_[np.full(len(self._fresh), CENTER), self.issues["target"][from_center]]
        material = batches.material[batch]
        is_paid = rates.priced_on_dispatch[material] == (place != CENTER)
        cells = np.array([batches.period[batch], place, material])
        amounts = np.r_[self._buy, self.issued[from_center]]
        self._protect(2, cells, amounts, rates.price_deviation[material] * is_paid)

    def _protect(
        self, budget: int, cells: np.ndarray, amounts: np.ndarray, deviation: np.ndarray
    ) -> None:
        uncertain = tuple(np.unique(cells[:, deviation > 0], axis=1))
        excess = self.model.add_variables(len(uncertain[0]))
        covered = self.model.add_constraints(len(excess), lower=0)
        self.model.add_terms(covered, excess)
        self.model.add_terms(covered, self._thresholds[budget])
        self._add_by_cell(uncertain, covered, cells, amounts, -deviation)
        self._add(Goal.COST, excess, 1.0)

    def _left_of(self, batch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The period, place and material of what is left of some batches, and its variables."""
        places = len(self.case.places)
        each, place = np.repeat(batch, places), np.tile(np.arange(places), len(batch))
        cells = np.array([self.batches.period[each], place, self.batches.material[each]])
        return cells, self.left[each, place]

    def _add_by_cell(
        self, row_cells: Any, rows: np.ndarray, cells: Any, variables: np.ndarray, factors: Any
    ) -> None:
        """Add each variable to the row of its period, place and material, if that has one."""
        row_of = np.full(self.case.need.shape, -1)
        row_of[row_cells] = rows
        row = row_of[tuple(cells)]
        self.model.add_terms(row, variables, factors * (row >= 0))

    def _add(self, goal: Goal, variables: Any, factors: Any) -> None:
        terms = [each.ravel() for each in np.broadcast_arrays(variables, factors)]
        self._terms[goal].append(terms)
        if goal is not Goal.PREFERENCE:  # it comes last, so it is never bounded
            self.model.add_terms(self._goal_rows[goal], *terms)

    def _sum(self, goal: Goal) -> tuple[np.ndarray, np.ndarray]:
        variables, factors = map(np.concatenate, zip(*self._terms[goal], strict=True))
        return variables, factors
