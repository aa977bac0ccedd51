"""Building a model from whole arrays at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.solver.highs import Arrays, run_highs
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import Solution

Size = int | tuple[int, ...]


class Model:
    """A minimization. Variables and constraints are arrays of indices, and arguments broadcast.

        buy = model.add_variables((sources, periods), upper=capacity, cost=price)
        met = model.add_constraints(periods, lower=need)
        model.add_terms(met, buy)  # each period's row sums over the sources
        bought = model.solve()[buy]

    It may be changed and solved again. An LP then starts from its last basis.
    """

    def __init__(self) -> None:
        self._cost, self._lower, self._upper = np.empty(0), np.empty(0), np.empty(0)
        self._integer = np.empty(0, dtype=bool)
        self._row_lower, self._row_upper = np.empty(0), np.empty(0)
        self._terms = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
        self._term_count = 0
        self._matrix: sparse.csc_matrix | None = None
        self._basis: Any = None

    @property
    def variable_count(self) -> int:
        return len(self._cost)

    @property
    def constraint_count(self) -> int:
        return len(self._row_lower)

    def add_variables(
        self,
        shape: Size,
        *,
        lower: Any = 0.0,
        upper: Any = np.inf,
        cost: Any = 0.0,
        integer: Any = False,
    ) -> np.ndarray:
        variables = _next_indices(self.variable_count, shape, limits.SOLVER_VARIABLES, "variables")
        self._cost = _extended(self._cost, cost, shape)
        self._lower = _extended(self._lower, lower, shape)
        self._upper = _extended(self._upper, upper, shape)
        self._integer = _extended(self._integer, integer, shape)
        self._matrix = self._basis = None
        return variables

    def add_constraints(
        self, shape: Size, *, lower: Any = -np.inf, upper: Any = np.inf, equal: Any = None
    ) -> np.ndarray:
        """Empty sums and their limits. `add_terms` fills them."""
        rows = _next_indices(self.constraint_count, shape, limits.SOLVER_CONSTRAINTS, "constraints")
        self._row_lower = _extended(self._row_lower, lower if equal is None else equal, shape)
        self._row_upper = _extended(self._row_upper, upper if equal is None else equal, shape)
        self._matrix = self._basis = None
        return rows

    def add_terms(self, constraints: Any, variables: Any, coefficients: Any = 1.0) -> None:
        """Add coefficient × variable to each constraint. Repeated pairs add up."""
        rows, columns, values = np.broadcast_arrays(constraints, variables, coefficients)
        kept = values != 0
        self._term_count += int(np.count_nonzero(kept))
        _check_size(self._term_count, limits.SOLVER_TERMS, "terms")
        self._terms.append(
            (
                rows[kept].astype(np.int32),
                columns[kept].astype(np.int32),
                values[kept].astype(float),
            )
        )
        self._matrix = None

    def set_objective(self, variables: Any, costs: Any = 1.0) -> None:
        """Replace the whole objective: all other variables cost nothing."""
        self._cost = np.zeros(self.variable_count)
        self.add_costs(variables, costs)

    def add_costs(self, variables: Any, costs: Any) -> None:
        columns, values = np.broadcast_arrays(variables, costs)
        np.add.at(self._cost, columns.ravel(), values.ravel())

    def set_bounds(self, variables: Any, *, lower: Any = None, upper: Any = None) -> None:
        if lower is not None:
            self._lower[variables] = lower
        if upper is not None:
            self._upper[variables] = upper

    def set_limits(self, constraints: Any, *, lower: Any = None, upper: Any = None) -> None:
        if lower is not None:
            self._row_lower[constraints] = lower
        if upper is not None:
            self._row_upper[constraints] = upper

    def set_integer(self, variables: Any, integer: bool = True) -> None:
        self._integer[variables] = integer

    def cost_of(self, values: np.ndarray) -> float:
        return float(self._cost @ values)

    def reduced_costs(self, solution: Solution) -> np.ndarray:
        """By variable, for the LP just solved: what one more unit of it adds to the objective."""
        if self._matrix is None or len(solution.duals) != self.constraint_count:
            return np.zeros(self.variable_count)
        return self._cost - self._matrix.T @ solution.duals

    def solve(
        self,
        options: SolveOptions | None = None,
        progress: Progress = SILENT,
        start: np.ndarray | None = None,
        at_lower: np.ndarray | None = None,
    ) -> Solution:
        """`start` has a value for every variable, and is ignored if it cannot be made feasible.

        `at_lower` marks variables that this one solve holds at their lower bound. It then starts
        afresh, as presolving them away is faster than any basis.

        An infeasible model is a result, which the caller explains. Raises CancelledError,
        NoPlanInTimeError, or SolverError for an unbounded model or a failure.
        """
        if self._matrix is None:
            rows, columns, values = map(np.concatenate, zip(*self._terms, strict=True))
            shape = (self.constraint_count, self.variable_count)
            self._matrix = sparse.csc_matrix((values, (rows, columns)), shape=shape)
        arrays = Arrays(
            self._cost,
            self._lower,
            self._upper if at_lower is None else np.where(at_lower, self._lower, self._upper),
            self._integer,
            self._matrix,
            self._row_lower,
            self._row_upper,
        )
        basis = self._basis if at_lower is None else None
        solution, self._basis = run_highs(arrays, options or SolveOptions(), progress, start, basis)
        return solution


def _next_indices(first: int, shape: Size, most: int, what: str) -> np.ndarray:
    count = int(np.prod(shape, dtype=float))
    _check_size(first + count, most, what)
    return np.arange(first, first + count).reshape(shape)


def _extended(array: np.ndarray, values: Any, shape: Size) -> np.ndarray:
    return np.concatenate([array, np.broadcast_to(np.asarray(values, array.dtype), shape).ravel()])


def _check_size(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"The model would have more than {most:,} {what}, which is the limit. "
            "Plan a smaller part, or use longer periods."
        )
