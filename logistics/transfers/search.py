"""Finding the front by any of the four methods, within the time limit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.solver.solution import NoPlanInTimeError
from sitesupply.logistics.transfers.batches import find_batches
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.decoder import Decoder
from sitesupply.logistics.transfers.epsilon_constraint import exact_front
from sitesupply.logistics.transfers.front import Archive
from sitesupply.logistics.transfers.keys import THRIFT_KEY
from sitesupply.logistics.transfers.linear_model import Goal, variable_count
from sitesupply.logistics.transfers.optimizer import Optimizer
from sitesupply.logistics.transfers.options import Budgets, Method, TransferOptions
from sitesupply.logistics.transfers.scoring import Scored, Shortfall
from sitesupply.logistics.transfers.unmet import beyond_reach, overflow_error

_CORNERS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_MIXES = tuple(
    mix for mix in product((0.0, 0.6, 1.0), repeat=3) if 1 in mix and mix not in _CORNERS
)


class Search:
    """Settles first how much must fall short. No plan of any method then falls shorter."""

    def __init__(
        self, case: Case, options: TransferOptions, deadline: Deadline, progress: Progress
    ) -> None:
        self._case, self._options = case, options
        self.batches = find_batches(case)
        self._decoder = Decoder(case, self.batches, options.service_level, options.budgets)
        self._fits_solver = variable_count(case, self.batches) <= limits.EXACT_TRANSFER_VARIABLES
        self._is_exact = options.method is Method.EPSILON_CONSTRAINT
        if self._is_exact and not self._fits_solver:
            raise InputError(
                f"The exact model would have more than {limits.EXACT_TRANSFER_VARIABLES:,} "
                "variables, which is the limit. Choose NSGA-II as the METHOD, or a longer PERIOD."
            )
        self.shortfall_is_least = True
        self.safe = self._least_shortfall(deadline, progress)

    def front(self, deadline: Deadline, progress: Progress) -> list[Scored]:
        """Cheapest first, and never empty."""
        archive = Archive(self._options.budgets)
        if self._is_exact:
            self._solve(archive, deadline, progress)
        else:
            self._evolve(archive, deadline, progress)
        if not archive:
            archive.offer(self.safe)
        return archive.front(self._options.most_plans)

    def cheapest(self, budgets: Budgets, deadline: Deadline, progress: Progress) -> Scored | None:
        """The plan of least cost under other budgets, if the method can tell it in the time."""
        if not self._is_exact or deadline.passed:
            return None
        return self._optimizer.best(
            [Goal.COST], {}, self.safe.shortfall, budgets, deadline, progress
        )

    def cheap_guesses(self, deadline: Deadline, progress: Progress) -> list[Scored]:
        """The decoder's cheapest plans, from the least to the most cautious."""
        keys = (self._decoder.keys.neutral(_CORNERS[0], caution) for caution in (0, 1, 0.5))
        return [self._decoder.decode(k, self.safe, progress) for k in keys if not deadline.passed]

    @cached_property
    def _optimizer(self) -> Optimizer:
        return Optimizer(self._case, self.batches, self._options.service_level)

    def _least_shortfall(self, deadline: Deadline, progress: Progress) -> Scored:
        """The solver is asked only if a greedy plan misses more than is out of all reach."""
        certain = Shortfall(
            0.0, *beyond_reach(self._case, self.batches, self._options.service_level)
        )
        keys = self._decoder.keys.neutral((1.0, 1.0, 1.0))
        tried = []
        for thrift in (0.5, 1.0):
            keys[THRIFT_KEY] = thrift
            tried.append(self._decoder.attempt(keys, certain, progress))
            if tried[-1].meets(certain):
                return tried[-1]
        solved = None
        if self._fits_solver:
            solved = self._optimizer.least_shortfall(deadline.part(0.7), progress)
        if solved is not None and solved.proven:
            if solved.shortfall.overflow:
                raise overflow_error(solved.plan)
            # A heuristic may have to fall back on this plan, so it had better be a good one.
            goals, budgets = (Goal.COST, Goal.TIME, Goal.EMISSIONS), self._options.budgets
            cheapest = None
            if not self._is_exact:
                share = deadline.part(0.3)
                cheapest = self._optimizer.best(
                    goals, {}, solved.shortfall, budgets, share, progress
                )
            return replace(cheapest or solved, proven=False, shortfall=solved.shortfall)
        if solved is not None:
            tried.append(solved)
        usable = [p for p in tried if p.plan.oldest_first and not p.shortfall.overflow]
        if not usable:
            raise NoPlanInTimeError if self._fits_solver else overflow_error(tried[-1].plan)
        self.shortfall_is_least = False
        progress.warning(
            "Some need or safety stock is not met, and the solver could not show in time that this "
            "is unavoidable. Raise TIME_LIMIT, or choose a longer PERIOD."
        )
        return min(usable, key=lambda plan: plan.shortfall)

    def _solve(self, archive: Archive, deadline: Deadline, progress: Progress) -> None:
        options = self._options
        # They fill the front if the time runs out before the solver has done so.
        guessing = deadline.part(0.15)
        guesses = [
            self._decoder.decode(keys, self.safe, progress)
            for keys in self._first_keys()
            if options.time_limit_s and not guessing.passed
        ]

        is_whole = True

        def solve(goals: Sequence[Goal], limits: Mapping[Goal, float]) -> Scored | None:
            nonlocal is_whole
            allowed, budgets = self.safe.shortfall, options.budgets
            found = self._optimizer.best(goals, limits, allowed, budgets, deadline, progress)
            is_whole &= found.proven if found else bool(limits)  # a corner always has a plan
            return found

        plans = exact_front(solve, options.budgets, options.most_plans, deadline, progress)
        for plan in plans:
            archive.offer(plan)
        if deadline.passed or not is_whole:
            proven = sum(plan.proven for plan in plans)
            progress.warning(
                f"The exact method proved only {proven} plan(s) within the time limit. The "
                "front says which. Raise TIME_LIMIT, or choose NSGA-II for a case of this size."
            )
            for plan in guesses:
                archive.offer(plan)

    def _evolve(self, archive: Archive, deadline: Deadline, progress: Progress) -> None:
        from sitesupply.logistics.transfers.evolution import evolve  # only these need Platypus

        options, last_resorts = self._options, 0

        def decode(keys: np.ndarray) -> Scored:
            nonlocal last_resorts
            found = self._decoder.decode(keys, self.safe, progress)
            last_resorts += found is self.safe
            return found

        tried = evolve(decode, self._first_keys(), archive, options, deadline, progress)
        checkpoint(progress, 1)
        progress.message(f"{options.method.label} tried {tried:,} plans with seed {options.seed}.")
        if tried < options.evaluations:
            progress.message(
                f"The time limit ended the search. EVALUATIONS = {tried} repeats this very result."
            )
        if last_resorts > tried / 2:
            progress.warning(
                "Supply or storage is so tight that the heuristic found few plans of its own, and "
                "they may be far from the best. Choose the epsilon-constraint METHOD."
            )

    def _first_keys(self) -> list[np.ndarray]:
        return [self._decoder.keys.neutral(weights) for weights in (*_CORNERS, *_MIXES)]
