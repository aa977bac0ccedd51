"""One exactly optimal plan: goals minimized in turn, with the oldest stock issued first."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sitesupply.logistics.progress import Progress, Unmeasured
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.solver.solution import NoPlanInTimeError, Solution, SolverError, Status
from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.issue_order import IssueOrder
from sitesupply.logistics.transfers.issuing import carry_out
from sitesupply.logistics.transfers.linear_model import Goal, LinearModel
from sitesupply.logistics.transfers.options import Budgets
from sitesupply.logistics.transfers.scoring import Scored, Shortfall, score

SHORTFALLS = (Goal.OVERFLOW, Goal.UNMET_NEED, Goal.UNMET_SAFETY_STOCK)
_SLACKS = (0.0, 1e-10, 1e-8)
"""A goal is held at its optimum. If rounding makes that infeasible, it gets this much room."""
_SAME = 2e-8
_DEARER = 1e-6
_SHARE_FOR_ISSUE_ORDER = 0.1


class Optimizer:
    def __init__(self, case: Case, batches: Batches, service_level: float) -> None:
        self._linear = LinearModel(case, batches, service_level)
        self._order = IssueOrder(self._linear)
        self._service_level = service_level
        self._budgets = Budgets()
        self._progress: Progress

    def least_shortfall(self, deadline: Deadline, progress: Progress) -> Scored | None:
        """A plan that overfills the least, then meets the most need, then the most safety stock."""
        return self._best(SHORTFALLS, {}, deadline, progress)

    def best(
        self,
        goals: Sequence[Goal],
        limits: Mapping[Goal, float],
        allowed: Shortfall,
        budgets: Budgets,
        deadline: Deadline,
        progress: Progress,
    ) -> Scored | None:
        """None if no plan keeps the limits, or the time ran out before one was found."""
        self._budgets = budgets
        self._linear.set_budgets(budgets)
        limits = {**limits, **dict(zip(SHORTFALLS, allowed, strict=True))}
        found = self._best(goals, limits, deadline, progress)
        return found if found is not None and found.meets(allowed) else None

    def _best(
        self,
        goals: Sequence[Goal],
        limits: Mapping[Goal, float],
        deadline: Deadline,
        whole: Progress,
    ) -> Scored | None:
        self._progress = Unmeasured(whole)
        goals = [goal for goal in goals if self._linear.counts(goal)]
        found, proven, deciding = None, True, None
        try:
            self._free_issue_order()
            while solution := self._in_turn([*goals, Goal.PREFERENCE], limits, deadline):
                proven &= solution.status is Status.OPTIMAL
                carried_out = self._carry_out(solution)
                found = carried_out if carried_out.plan.oldest_first else found
                if self._as_good(carried_out, solution, [*goals, *limits]):
                    return replace(carried_out, proven=proven)
                if not self._order.enforce_where_broken(solution) and (
                    deciding or not len(self._order.emptied)
                ):
                    break
                deciding = deciding or deadline.part(_SHARE_FOR_ISSUE_ORDER)
                verdict = self._decide_issue_order(goals, limits, solution, deciding)
                if verdict is Status.INFEASIBLE:
                    return None
                proven = verdict is Status.OPTIMAL
        except NoPlanInTimeError:
            pass
        return found

    def _free_issue_order(self) -> None:
        self._linear.model.set_bounds(self._order.emptied, lower=0, upper=1)
        self._linear.model.set_integer(self._order.emptied, False)

    def _decide_issue_order(
        self,
        goals: Sequence[Goal],
        limits: Mapping[Goal, float],
        last: Solution,
        deadline: Deadline,
    ) -> Status:
        """Solve with whole decisions and fix them, so that the next solve is linear and clean.

        One hard plan must not take the time of all the others: past `deadline`, they are guessed.
        """
        model, emptied = self._linear.model, self._order.emptied
        self._free_issue_order()
        model.set_integer(emptied)
        try:
            solution = self._in_turn(goals or [Goal.PREFERENCE], limits, deadline)
            if solution is None:
                return Status.INFEASIBLE
            decisions, status = solution[emptied], solution.status
        except NoPlanInTimeError:
            decisions, status = self._order.guess(last), Status.TIME_LIMIT
        model.set_integer(emptied, False)
        model.set_bounds(emptied, lower=decisions, upper=decisions)
        return status

    def _in_turn(
        self, goals: Sequence[Goal], limits: Mapping[Goal, float], deadline: Deadline
    ) -> Solution | None:
        """Minimize each goal among the solutions that are best in those before it."""
        limits, solution, model = dict(limits), None, self._linear.model
        never_used = np.zeros(model.variable_count, dtype=bool)
        for goal in goals:
            self._linear.minimize(goal)
            try:
                better = self._solve(limits, solution, never_used, deadline)
            except SolverError:
                if solution is None:
                    raise
                better = None
            if better is None:  # with a solution so far, it is feasible but not proven best
                return solution and replace(solution, status=Status.TIME_LIMIT)
            if better.status is Status.TIME_LIMIT:
                return better
            solution = better
            limits[goal] = self._linear.value(goal, solution)
            # No optimum uses these, and without them the later goals take a tenth of the time.
            never_used |= (model.reduced_costs(solution) > _DEARER) & (solution.values == 0)
        return solution

    def _solve(
        self,
        limits: Mapping[Goal, float],
        start: Solution | None,
        never_used: np.ndarray,
        deadline: Deadline,
    ) -> Solution | None:
        for slack in _SLACKS:
            if deadline.passed:
                raise NoPlanInTimeError
            for goal in Goal:
                room = slack / 1000 if goal in SHORTFALLS else slack  # or it shows as a shortage
                self._linear.limit(goal, limits.get(goal, math.inf) * (1 + room))
            options = deadline.solve_options()
            values = None if start is None else start.values
            try:
                solution = self._linear.model.solve(options, self._progress, values, never_used)
            except SolverError as error:
                # A bound at the very optimum can also leave HiGHS undecided.
                if isinstance(error, NoPlanInTimeError) or slack == _SLACKS[-1]:
                    raise
                continue
            if solution.feasible:
                return solution
        return None

    def _carry_out(self, solution: Solution) -> Scored:
        linear = self._linear
        plan = carry_out(linear.case, linear.batches, *linear.intention(solution), self._progress)
        return score(plan, self._service_level)

    def _as_good(self, found: Scored, solution: Solution, goals: Sequence[Goal]) -> bool:
        """Whether issuing oldest first has cost the solution nothing, which proves it optimal."""
        values = [*found.objectives(self._budgets), *found.shortfall]
        return found.plan.oldest_first and all(
            values[goal] <= self._linear.value(goal, solution) * (1 + _SAME) + 1e-6
            for goal in goals
        )
