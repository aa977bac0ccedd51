import itertools
import math

import numpy as np
import pytest

from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.channels.random_cases import plan, random_case
from sitesupply.tests.logistics.channels.replay import BrokenLimitError, replay

BOTH_RULES = pytest.mark.parametrize("pooled", [False, True])


def confirm(case, result, interest_percent, pooled):
    cost = replay(case, result.plan.to_dict("records"), interest_percent, pooled)
    assert dict(zip(result.costs["part"], result.costs["cost"], strict=True)) == pytest.approx(
        cost, abs=1e-4
    )
    assert result.total_cost == pytest.approx(sum(cost.values()), abs=1e-4)


@BOTH_RULES
@pytest.mark.parametrize("seed", range(8))
def test_a_replay_confirms_every_limit_and_the_cost(seed, pooled):
    case = random_case(seed, periods=5, sites=1 + seed % 2)
    result = plan(case, interest_percent=0.8, stock_rule=pooled, gap=0.02)
    confirm(case, result, 0.8, pooled)
    rows = result.plan
    assert rows["used"].min() >= 0
    balance = rows["opening_stock"] + rows["quantity"] + rows["moved"] - rows["used"]
    assert list(balance) == pytest.approx(list(rows["stock"]), abs=1e-6)
    assert rows["used"].sum() == pytest.approx(sum(need["quantity"] for need in case["needs"]))


@pytest.mark.parametrize(
    ("table", "column", "value", "limit"),
    [
        ("offers", "capacity", 1, "capacity"),
        ("storages", "max_area_m2", 1, "area"),
        ("needs", "quantity", 500, "need"),
        ("needs", "buffer", 500, "buffer"),
        ("needs", "allow_substitute", False, "closed period"),
    ],
)
def test_the_replay_notices_a_broken_limit(table, column, value, limit):
    case = random_case(0, periods=4, materials=1, sites=1)
    rows = plan(case, gap=0.05).plan.to_dict("records")
    case[table] = [row | {column: value} for row in case[table]]
    with pytest.raises(BrokenLimitError, match=limit):
        replay(case, rows)


def tiny_case(seed):
    """Whole quantities and one unit per m², so that a plan in whole numbers is among the best."""
    random = np.random.default_rng(seed)
    case = random_case(seed, periods=3, channels=2, materials=1, sites=1, delivery_cost=8)
    for need in case["needs"]:
        need["quantity"] = int(random.integers(1, 3))
        need["buffer"] = int(random.integers(2)) * (need["period"] < 3)
    for offer in case["offers"]:
        offer["capacity"] = int(random.integers(1, 4))
    for channel in case["channels"]:
        channel.update(units_per_m2=1, area_factor=1)
    for storage in case["storages"]:
        storage["max_area_m2"] = int(random.integers(2, 5))
    return case


def cheapest_by_enumeration(case, pooled):
    names = [channel["channel"] for channel in case["channels"]]
    needs = np.array([need["quantity"] for need in case["needs"]])
    best = math.inf
    for quantities in itertools.product(range(4), repeat=6):
        if sum(quantities) != needs.sum():
            continue
        delivered = np.reshape(quantities, (3, 2))
        left = (delivered.sum(axis=1) - needs).cumsum()
        for first in itertools.product(*(range(total + 1) for total in left)):
            stock = np.column_stack([first, left - first])
            rows = [
                {"site": "Site 0", "channel": name, "period": period + 1}
                | {"quantity": delivered[period, index], "stock": stock[period, index]}
                for period in range(3)
                for index, name in enumerate(names)
            ]
            try:
                best = min(best, sum(replay(case, rows, 2, pooled).values()))
            except BrokenLimitError:
                continue
    return best


@BOTH_RULES
def test_tiny_cases_equal_enumeration(pooled):
    best = [cheapest_by_enumeration(tiny_case(seed), pooled) for seed in range(20)]
    assert 10 < sum(map(math.isfinite, best)) < 20
    for seed, cost in enumerate(best):
        if math.isfinite(cost):
            found = plan(tiny_case(seed), interest_percent=2, stock_rule=pooled)
            assert (found.total_cost, found.gap) == (pytest.approx(cost), 0)
        else:
            with pytest.raises(InfeasibleError, match=r"period \d: the \w+ of \d is short by \d"):
                plan(tiny_case(seed), stock_rule=pooled)


def test_even_the_shortest_time_limit_gives_a_sound_plan_and_an_honest_gap():
    case, log = random_case(1, periods=6, materials=1), Recorder()
    hurried = plan(case, log, time_limit_s=1e-4)
    confirm(case, hurried, 0, False)
    assert "time limit was reached" in log.warnings[-1]
    assert hurried.total_cost * (1 - hurried.gap) <= plan(case).total_cost < hurried.total_cost
