import numpy as np
import pytest

from sitesupply.logistics.sourcing.leg_cost import (
    best_deliveries,
    critical_storage,
    fewest_deliveries,
    inventory_cost,
)


def leg_cost(quantity, days, holding, trip, limit):
    deliveries = best_deliveries(quantity, days, holding, trip, limit)
    return deliveries * trip + inventory_cost(quantity, days, holding, deliveries)


def test_equals_a_search_over_every_number_of_deliveries():
    random = np.random.default_rng(1)
    quantity, limit = random.integers(1, 500, (2, 2000))
    days = random.integers(1, 60, 2000)
    holding, trip = random.uniform(0, [[1], [80]], (2, 2000)) * (random.random((2, 2000)) > 0.2)
    searched = [
        min(
            (n * t + q * d * h / (2 * n), n)
            for n in range(-(-q // most), max(-(-q // most), d) + 1)
        )
        for q, d, h, t, most in zip(quantity, days, holding, trip, limit, strict=True)
    ]
    costs, deliveries = zip(*searched, strict=True)
    assert leg_cost(quantity, days, holding, trip, limit) == pytest.approx(costs)
    assert best_deliveries(quantity, days, holding, trip, limit).tolist() == list(deliveries)


def test_rounding_adds_no_truck():
    assert 2.1 / 0.7 > 3
    assert fewest_deliveries(2.1, 0.7) == 3
    assert fewest_deliveries(2.1001, 0.7) == 4


@pytest.mark.parametrize("no_limit", [np.nan, np.inf])
def test_nothing_needs_no_trip_and_no_route_has_no_cost(no_limit):
    costs = leg_cost(np.array([0, 8, 8]), 10, 0, np.array([5, 5, np.nan]), no_limit)
    assert costs == pytest.approx([0, 5, np.nan], nan_ok=True)


def test_critical_storage():
    assert critical_storage(1600, 67, 0.004, 9.9 * 1.6) == pytest.approx(434.9, abs=0.05)
    assert np.isnan(critical_storage(1600, 67, 0, 15))
