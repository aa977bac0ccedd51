"""The location solver against published optima and against enumeration."""

import itertools
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.optimize import linprog

from sitesupply.logistics.consolidation.location.assignment import assign_orders
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.interchange import improve_centers
from sitesupply.logistics.consolidation.location.problem import LocationProblem
from sitesupply.logistics.consolidation.location.rationing import ration
from sitesupply.logistics.consolidation.location.relaxation import tighten
from sitesupply.logistics.consolidation.location.screening import solve_on_cells
from sitesupply.logistics.consolidation.location.solving import solve_location
from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import Silent
from sitesupply.tests.folders import real_file
from sitesupply.tests.logistics.consolidation.orlib import published_optimum, read_instance

INSTANCES = [*(f"pmed{n}" for n in range(1, 11)), "cap41", "cap61", "cap71", "cap101", "cap131"]


def check_feasible(problem, count, layout):
    """Recomputes the cost from the shares alone."""
    assert len(set(layout.centers)) == len(layout.centers)
    assert count in (None, len(layout.centers))
    assert (problem.load_t @ layout.shares <= problem.throughput_t[layout.centers] + 1e-5).all()
    assert problem.allow_split or np.isin(layout.shares, (0, 1)).all()
    cost = problem.setup_cost[layout.centers].sum()
    for order, shares in enumerate(layout.shares):
        assert shares.sum() <= 1 + 1e-6
        ways = zip(layout.centers, shares, strict=True)
        cost += sum(share * problem.via_cost[order, center] for center, share in ways if share)
        if shares.sum() < 1 - 1e-6:
            cost += (1 - shares.sum()) * problem.direct_cost[order]
    assert layout.cost == pytest.approx(cost)


@pytest.mark.parametrize("name", INSTANCES)
def test_published_optima_are_found_and_proven(name):
    path = real_file(f"orlib/{name}.txt")
    problem, count = read_instance(path)
    layout = solve_location(problem, count, Clock.of(600))
    check_feasible(problem, count, layout)
    assert layout.cost == pytest.approx(published_optimum(path), abs=0.01)
    assert layout.gap == 0


@pytest.mark.parametrize("name", ["pmed15", "pmed20"])
def test_larger_instances_are_bracketed_by_the_heuristic_and_the_bound_alone(name):
    path = real_file(f"orlib/{name}.txt")
    problem, count = read_instance(path)
    clock, optimum = Clock.of(600), published_optimum(path)
    start = assign_orders(problem, improve_centers(problem, (), count, clock))
    relaxed, layout = tighten(problem, count, start, clock)
    assert 0.99 * optimum <= relaxed.bound <= optimum + 1e-6
    assert optimum <= layout.cost <= 1.01 * optimum


def test_without_time_there_is_still_a_layout_and_an_honest_gap():
    path = real_file("orlib/pmed15.txt")
    problem, count = read_instance(path)
    layout = solve_location(problem, count, Clock.of(0))
    check_feasible(problem, count, layout)
    assert layout.bound <= published_optimum(path) <= layout.cost
    assert layout.gap > 0


def small_problem(seed):
    random = np.random.default_rng(seed)
    via = random.uniform(10, 100, (5, 4))
    via[random.random(via.shape) < 0.15] = np.inf
    direct = np.where(random.random(5) < 0.4, np.inf, random.uniform(40, 120, 5))
    throughput = np.where(random.random(4) < 0.2, np.inf, random.uniform(3, 14, 4))
    return LocationProblem(
        via, direct, random.uniform(0, 50, 4), random.uniform(1, 9, 5), throughput
    )


def center_sets(problem, count):
    counts = range(problem.candidates + 1) if count is None else [count]
    return [list(s) for n in counts for s in itertools.combinations(range(problem.candidates), n)]


def best_whole_assignment(problem, centers):
    ways = np.column_stack([problem.via_cost[:, centers], problem.direct_cost])
    choices = np.array(list(itertools.product(range(ways.shape[1]), repeat=len(ways))))
    costs = ways[np.arange(len(ways)), choices].sum(axis=1)
    for way, center in enumerate(centers):
        costs[(choices == way) @ problem.load_t > problem.throughput_t[center]] = np.inf
    return costs.min()


def best_split_assignment(problem, centers):
    ways = np.column_stack([problem.via_cost[:, centers], problem.direct_cost])
    usable = np.isfinite(ways).ravel()
    result = linprog(
        np.where(usable, ways.ravel(), 0),
        A_ub=np.kron(problem.load_t, np.eye(ways.shape[1])),
        b_ub=np.minimum([*problem.throughput_t[centers], np.inf], 1e6),
        A_eq=np.kron(np.eye(len(ways)), np.ones(ways.shape[1])),
        b_eq=np.ones(len(ways)),
        bounds=[(0, int(each)) for each in usable],
    )
    return result.fun if result.success else np.inf


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_small_cases_equal_enumeration(seed, split):
    problem = replace(small_problem(seed), allow_split=split)
    assign = best_split_assignment if split else best_whole_assignment
    costs = {
        tuple(centers): problem.setup_cost[centers].sum() + assign(problem, centers)
        for centers in center_sets(problem, None)
    }
    for count in (None, 0, 1, 2, 4):
        best = min(cost for centers, cost in costs.items() if count in (None, len(centers)))
        layout = solve_location(problem, count, Clock.of(600))
        assert (layout.cost, layout.bound) == pytest.approx((best, best))
        if np.isfinite(best):
            check_feasible(problem, count, layout)


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize("count", [None, 4])
def test_rationing_from_poor_centers_comes_near_the_linear_optimum_of_the_best(count, split):
    random = np.random.default_rng(3)
    sites, plots = random.uniform(0, 10, (2, 150, 1)), random.uniform(0, 10, (2, 1, 6))
    load_t = random.uniform(1, 5, 150)
    via = load_t[:, None] * np.hypot(*(sites - plots))
    problem = LocationProblem(via, 7 * load_t, np.full(6, 150.0), load_t, np.full(6, 80.0), split)
    lowest = min(
        problem.setup_cost[centers].sum() + best_split_assignment(problem, centers)
        for centers in center_sets(problem, count)
    )
    start = assign_orders(problem, np.arange(count or 1))
    layout = ration(problem, count, start, Clock.of(600))
    check_feasible(problem, count, layout)
    rounding = 0 if split else 6 * (7 * load_t).max()  # an order a center, sent direct at worst
    assert lowest - 1e-6 <= layout.cost <= lowest + rounding + 1e-6 < start.cost


def test_one_center_for_two_distant_clusters_is_exactly_one():
    via = np.array([[1.0, 500.0], [510.0, 1.0]])
    problem = LocationProblem.unlimited(via, np.full(2, np.inf), np.zeros(2))
    layout = solve_location(problem, 1, Clock.of(600))
    assert (layout.centers.tolist(), layout.cost) == ([1], 501)


@dataclass
class Plane:
    """Cells on a square, in tiles of 3 by 3, with costs that grow with the straight distance."""

    whole: LocationProblem
    tiles: list

    @classmethod
    def seeded(cls, seed, side, orders):
        random = np.random.default_rng(seed)
        x, y = np.indices((side, side)).reshape(2, -1)
        sites = random.uniform(0, side, (2, orders, 1))
        weights = random.lognormal(0, 1, orders)
        via = weights[:, None] * (3 + np.hypot(x - sites[0], y - sites[1]))
        direct = weights * random.uniform(0.2, 0.8, orders) * side
        whole = LocationProblem.unlimited(via, direct, random.uniform(20, 25, side * side))
        tile = x // 3 * side + y // 3
        return cls(whole, [np.flatnonzero(tile == each) for each in np.unique(tile)])

    def problem(self, cells):
        return self.whole.among(cells)

    @property
    def optimistic(self):
        via = np.column_stack([self.whole.via_cost[:, tile].min(axis=1) for tile in self.tiles])
        setup = np.array([self.whole.setup_cost[tile].min() for tile in self.tiles])
        return LocationProblem.unlimited(via, self.whole.direct_cost, setup)


def best_pair(problem):
    capped = np.minimum(problem.via_cost, problem.direct_cost[:, None])
    return min(
        (
            np.minimum(capped[:, :cell], capped[:, [cell]]).sum(axis=0) + problem.setup_cost[:cell]
        ).min()
        + problem.setup_cost[cell]
        for cell in range(1, problem.candidates)
    )


@pytest.mark.parametrize("seed", range(4))
def test_screened_cells_give_the_best_pair_of_all(seed):
    plane = Plane.seeded(seed, side=36, orders=25)
    best = best_pair(plane.whole)
    layout = solve_on_cells(plane, 2, Clock.of(600))
    check_feasible(plane.whole, 2, layout)
    assert (layout.cost, layout.gap) == (pytest.approx(best), 0)
    hurried = solve_on_cells(plane, 2, Clock.of(0))
    assert hurried.bound <= best + 1e-9 <= hurried.cost + 2e-9


@pytest.mark.parametrize("seed", range(3))
def test_screening_opens_as_many_as_the_whole_table_does(seed):
    plane = Plane.seeded(seed, side=30, orders=30)
    layout = solve_on_cells(plane, None, Clock.of(600))
    check_feasible(plane.whole, None, layout)
    best = solve_location(plane.whole, None, Clock.of(600))
    assert len(best.centers) > 1
    assert (layout.cost, layout.bound) == pytest.approx((best.cost, best.cost))


def test_cancel_stops_the_search():
    class Cancelled(Silent):
        def cancelled(self):
            return True

    with pytest.raises(CancelledError):
        solve_location(small_problem(0), 2, Clock.of(600, Cancelled()))
