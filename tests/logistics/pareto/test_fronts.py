import itertools
import math

import numpy as np
import pytest

from sitesupply.logistics.pareto import quality
from sitesupply.logistics.pareto.dominance import dominated, non_dominated
from sitesupply.logistics.pareto.recommendation import recommended, weighted_scores

FRONT = [(100, 50), (130, 20), (200, 10)]  # scaled: (0, 1), (0.3, 0.25), (1, 0)


def beats(a, b):
    return a != b and all(x <= y for x, y in zip(a, b, strict=True))


@pytest.mark.parametrize("objectives", [2, 3])
@pytest.mark.parametrize("seed", range(10))
def test_filter_and_hypervolume_equal_counting(objectives, seed):
    points = np.random.default_rng(seed).integers(0, 8, (25, objectives))
    rows = list(map(tuple, points))
    beaten = [any(beats(other, row) for other in rows) for row in rows]
    front = sorted({row for row, lost in zip(rows, beaten, strict=True) if not lost})
    assert non_dominated(points).tolist() == [rows.index(row) for row in front]
    assert dominated(points, points).tolist() == beaten
    cells = itertools.product(range(7), repeat=objectives)
    covered = sum(any(row == cell or beats(row, cell) for row in rows) for cell in cells)
    assert quality.hypervolume(points, [7] * objectives) == covered


def test_rounding_does_not_keep_a_beaten_point():
    points = [(100 - 1e-10, 9, 5), (100, 8, 5)]
    assert non_dominated(points).tolist() == [0, 1]
    assert non_dominated(points, 1e-9).tolist() == [1]
    assert dominated(points, points, 1e-9).tolist() == [True, False]


def test_quality_by_hand():
    whole = 0.3 * 0.1 + 0.7 * 0.85 + 0.1 * 1.1
    assert quality.scaled_hypervolume(FRONT, FRONT) == pytest.approx(whole)
    assert quality.hypervolume_share([(130, 20)], FRONT) == pytest.approx(0.8 * 0.85 / whole)
    middle = math.hypot(0.3, 0.25)
    assert quality.mean_ideal_distance(FRONT, FRONT) == pytest.approx((2 + middle) / 3)
    assert quality.spread_of_solutions(FRONT, FRONT) == pytest.approx((1 - middle) / 3**0.5)
    assert quality.maximum_spread(FRONT) == pytest.approx(math.hypot(100, 40))
    assert quality.maximum_spread(FRONT, FRONT) == pytest.approx(2**0.5)


def test_a_front_of_one_point_has_a_quality():
    assert quality.hypervolume_share([(5, 0)], [(5, 0)]) == 1
    assert quality.spread_of_solutions([(5, 0)], [(5, 0)]) == 0
    assert recommended([(5, 0)], (1, 1)) == 0


def test_weights_pick_on_scaled_objectives():
    assert weighted_scores(FRONT, (1, 1)) == pytest.approx([0.5, 0.275, 0.5])
    assert [recommended(FRONT, w) for w in ((9, 1), (1, 1), (1, 9))] == [0, 1, 2]


def test_a_tie_goes_to_the_compromise():
    assert recommended([(0, 2), (1, 1), (2, 0)], (1, 1)) == 1


def test_thousands_of_points_in_four_objectives():
    points = np.random.default_rng(1).dirichlet([1] * 4, 2500) * np.linspace(1, 1.2, 2500)[:, None]
    front = np.flatnonzero(~dominated(points, points))
    assert 1100 < len(front) < 2500
    assert sorted(non_dominated(points)) == front.tolist()
