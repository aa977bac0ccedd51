import functools

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.pareto import constrained_sums, sums
from sitesupply.logistics.pareto.constrained_sums import constrained_front
from sitesupply.logistics.pareto.recommendation import recommended
from sitesupply.logistics.progress import Silent

WAYS = [(2, 3), (4,)]


def random_groups(seed, count=6, options=6, top=1000):
    """Options trade one objective for the other, and slack is scarce."""
    draw = np.random.default_rng(seed)
    groups = draw.integers(0, top, (count, options, 5)).astype(float)
    groups[..., 1] = top - groups[..., 0] + groups[..., 1] // 2
    groups[..., 2:] -= top * np.array([0.6, 0.6, 0.75]) // 1
    return list(groups)


def brute_force(groups, ways=((),)):
    every = functools.reduce(lambda a, b: (a[:, None] + b).reshape(-1, 5), groups)
    every = every[np.any([(every[:, list(way)] >= 0).all(axis=1) for way in ways], axis=0)]
    front = []
    for first, second in sorted(every[:, :2].tolist()):
        if not front or second < front[-1][1]:
            front.append([first, second])
    return front


def assert_within_error(front, exact):
    for point in exact:
        assert (front.points <= point + front.error + 1e-9).all(axis=1).any()


@pytest.mark.parametrize("seed", range(6))
def test_free_front_equals_brute_force(seed, monkeypatch):
    monkeypatch.setattr(sums, "_SUMS_AT_ONCE", 40)
    groups = random_groups(seed)
    pairs = [group[:, :2] for group in groups]
    front = sums.front_of_sums(pairs)
    assert front.points.tolist() == sums.totals(pairs, front.picks).tolist() == brute_force(groups)
    assert not front.error.any()


@pytest.mark.parametrize("top", [8, 1000])
@pytest.mark.parametrize("seed", range(6))
def test_constrained_front_equals_brute_force(seed, top, monkeypatch):
    if seed % 2:  # the sweeps must find what the guesses miss
        monkeypatch.setattr(constrained_sums._Search, "guess", lambda _, front: front)
    groups = random_groups(seed, top=top)
    front = constrained_front(groups, WAYS, 1000)
    assert front.points.tolist() == brute_force(groups, WAYS)
    assert not front.error.any()


def test_too_many_picks_for_brute_force_agree_with_a_solver():
    groups = random_groups(7, count=9, options=25)
    front = constrained_front(groups, [(2, 3)], 5000)
    assert not front.error.any()
    options = np.vstack(groups)
    one_each = LinearConstraint(np.kron(np.eye(9), np.ones(25)), 1, 1)
    for row in range(0, len(front.points) - 1, len(front.points) // 3):
        below = front.points[row, 1] - 0.5
        limits = LinearConstraint(options[:, 1:4].T, [0, 0, 0], [below, np.inf, np.inf])
        solved = milp(
            options[:, 0],
            constraints=[one_each, limits],
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        assert solved.fun == pytest.approx(front.points[row + 1, 0])


def test_a_requirement_that_nothing_meets():
    # Half of each option would do, so the relaxation alone cannot tell.
    group = np.array([[1.0, 1, 2, -1], [1, 1, -1, 2]])
    assert constrained_front([group], [(2, 3)], 10) is None


@pytest.mark.parametrize("seed", range(4))
def test_thinning_keeps_its_bound_the_ends_and_the_recommended_point(seed, monkeypatch):
    monkeypatch.setattr(sums, "_PARTIAL_SUMS", 20)
    groups = random_groups(seed)
    exact = brute_force(groups)
    front = sums.front_of_sums([group[:, :2] for group in groups], 12, (2, 3))
    assert len(front.points) <= 12 < len(exact)
    assert_within_error(front, exact)
    assert (front.error < 0.25 * np.ptp(exact, axis=0)).all()
    for row in (0, -1, recommended(exact, (2, 3))):
        assert exact[row] in front.points.tolist()


@pytest.mark.parametrize("seed", range(4))
def test_a_search_that_is_cut_short_states_its_error(seed, monkeypatch):
    monkeypatch.setattr(constrained_sums, "_SWAP_ROUNDS", 0)
    groups = random_groups(seed)
    front = constrained_front(groups, WAYS, 1000, widths=(2,))
    assert front.error.all()
    assert_within_error(front, brute_force(groups, WAYS))


def test_cancel():
    class Cancelled(Silent):
        def cancelled(self):
            return True

    with pytest.raises(CancelledError):
        constrained_front(random_groups(0), WAYS, 10, progress=Cancelled())
