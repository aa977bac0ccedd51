import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from sitesupply.logistics.errors import CancelledError, InputError
from sitesupply.logistics.progress import Silent
from sitesupply.logistics.solver.model import Model
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import NoPlanInTimeError, SolverError, Status


class CancelSoon(Silent):
    looks = 0

    def cancelled(self):
        self.looks += 1
        return self.looks > 3


def market_split(slack):
    """Equations in 50 binaries that no solver settles in hours. With slack, any choice will do."""
    weights = np.random.default_rng(1).integers(0, 100, (6, 50))
    model = Model()
    chosen = model.add_variables(50, upper=1, integer=True)
    rows = model.add_constraints(6, equal=weights.sum(axis=1) // 2)
    model.add_terms(rows[:, None], chosen, weights)
    if slack:
        model.add_terms(rows, model.add_variables((2, 6), cost=1), [[1], [-1]])
    return model


def knapsack(seed):
    value, weight = np.random.default_rng(seed).integers(1, 50, (2, 10))
    model = Model()
    taken = model.add_variables(10, upper=1, cost=-value, integer=True)
    model.add_terms(model.add_constraints(1, upper=100), taken, weight)
    choices = np.array(list(itertools.product((0, 1), repeat=10)))
    return model.solve().objective, -(choices @ value)[choices @ weight <= 100].max()


def test_an_lp_is_solved_again_with_another_objective_and_other_bounds():
    model = Model()
    buy = model.add_variables((2, 2), upper=6, cost=[[1], [3]])
    met = model.add_constraints(2, equal=[5, 10])
    model.add_terms(met, buy)
    assert model.solve()[buy].tolist() == [[5, 6], [0, 4]]
    model.set_objective(buy[0])
    assert model.solve().objective == 4
    model.set_bounds(buy[1], upper=4)
    assert (model.solve().objective, model.solve().gap) == (1 + 6, 0)
    model.set_limits(met, lower=11, upper=11)
    assert model.solve().status is Status.INFEASIBLE


def test_models_solved_at_once_each_equal_enumeration():
    with ThreadPoolExecutor(4) as pool:
        for found, best in pool.map(knapsack, range(12)):
            assert found == best


def test_a_time_limit_gives_the_best_so_far_or_says_that_there_is_none():
    solution = market_split(slack=True).solve(SolveOptions(0.5), start=np.zeros(62))
    assert solution.status is Status.TIME_LIMIT
    assert solution.gap == pytest.approx(1)  # the LP splits every sum exactly
    with pytest.raises(NoPlanInTimeError, match="TIME_LIMIT"):
        market_split(slack=False).solve(SolveOptions(0.05))


def test_cancel_ends_the_solver_itself():
    with pytest.raises(CancelledError):
        market_split(slack=True).solve(SolveOptions(60), CancelSoon())
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join(30)
            assert not thread.is_alive()


@pytest.mark.parametrize("integer", [False, True])
def test_unbounded_is_not_mistaken_for_infeasible(integer):
    model = Model()
    model.add_variables(1, cost=-1, integer=integer)
    with pytest.raises(SolverError, match="without end"):
        model.solve()


def test_constraints_count_without_any_variable():
    model = Model()
    assert model.solve().objective == 0
    model.add_constraints(1, lower=1)
    assert not model.solve().feasible


def test_a_nan_and_a_huge_model_are_refused():
    model = Model()
    model.add_variables(1, cost=np.nan)
    with pytest.raises(ValueError, match="NaN"):
        model.solve()
    with pytest.raises(InputError, match="5,000,000 variables"):
        model.add_variables((10**6, 10**6))


def test_reduced_costs_mark_what_no_optimum_uses_and_one_solve_can_leave_it_out():
    model = Model()
    buy = model.add_variables(3, cost=[2, 2, 5])
    model.add_terms(model.add_constraints(1, equal=10), buy)
    dearer = model.reduced_costs(model.solve())
    assert dearer == pytest.approx([0, 0, 3])

    model.set_objective(buy, [3, 2, 1])
    assert model.solve(at_lower=dearer > 0)[buy] == pytest.approx([0, 10, 0])
    assert model.solve()[buy] == pytest.approx([0, 0, 10])
