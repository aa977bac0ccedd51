import itertools
import math

import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.tests.logistics.sourcing.cases import (
    need,
    plan_for,
    quote,
    random_case,
    searched_cost,
)


def within_limits(needs, quotes, picks):
    return all(
        sum(n["quantity"] for n, pick in zip(needs, picks, strict=True) if pick == q["supplier"])
        <= (math.inf if q["supply_limit"] is None else q["supply_limit"])
        for q in quotes
    )


def enumerated(needs, quotes, km):
    """The least unsupplied quantity, and the least cost with it."""
    costs = [
        {q["supplier"]: searched_cost(n, q, km[q["supplier"], n["site"]])[0] for q in quotes}
        for n in needs
    ]
    return min(
        (
            sum(n["quantity"] for n, pick in zip(needs, picks, strict=True) if pick is None),
            sum(cost.get(pick, 0) for cost, pick in zip(costs, picks, strict=True)),
        )
        for picks in itertools.product([None, *costs[0]], repeat=len(needs))
        if within_limits(needs, quotes, picks)
    )


@pytest.mark.parametrize("seed", range(25))
def test_equals_enumeration(seed):
    needs, quotes, km = random_case(seed, 5, 3, limited=True)
    plan = plan_for(needs, quotes, km)
    assert within_limits(needs, quotes, plan.orders["supplier"])
    found = (plan.unsupplied["quantity"].sum(), plan.total_cost)
    assert found == pytest.approx(enumerated(needs, quotes, km))
    assert plan.gap == 0
    assert not (plan.orders["margin"] < -1e-9).any()


def test_the_limit_goes_to_the_orders_that_fill_it_best():
    needs = [need(quantity=quantity, activity=quantity) for quantity in (60, 51, 49)]
    plan = plan_for(needs, [quote("A", 8, supply_limit=100), quote("B", 10)])
    assert plan.orders["supplier"].tolist() == ["B", "A", "A"]
    assert plan.orders["runner_up"].tolist() == [None, "B", "B"]
    assert plan.orders.loc[0, "note"] == "Without supply limits, A would win."
    assert plan.options()["reason"].tolist()[:2] == ["over supply limit", None]


def test_one_piece_in_ten_million_is_over_the_limit():
    needs = [need(quantity=5_000_000), need(quantity=5_000_001)]
    quotes = [quote("A", 8, supply_limit=10_000_000, capacity=None), quote("B", capacity=None)]
    assert plan_for(needs, quotes).orders["supplier"].tolist() == ["B", "A"]


def test_a_suppliers_quotes_share_its_limit_across_units():
    small = quote("A", 0.009, unit="kg", vehicle_class="van")
    needs = [need(), need(quantity=90_000, unit="kg")]
    plan = plan_for(needs, [quote("A", 8, supply_limit=150), small, quote("B", 10)])
    assert plan.orders["supplier"].tolist() == ["A", "B"]
    with pytest.raises(InputError, match="row 2, column 'supply_limit': A limits Brick to 150 t"):
        plan_for(needs, [quote("A", 8, supply_limit=150), small | {"supply_limit": 150}])


@pytest.mark.parametrize("limit", [0, 99])
def test_a_shortage_says_what_is_short_and_by_how_much(limit):
    log = Recorder()
    plan = plan_for([need()], [quote(supply_limit=limit)], progress=log)
    assert plan.orders["status"].tolist() == ["over supply limit"]
    assert not plan.complete
    assert "leave 100 t of Brick unsupplied: Site-001" in log.warnings[0]


def test_out_of_time_it_keeps_the_limits_and_reports_the_gap():
    needs, quotes, km = random_case(1, 300, 12)
    quotes = [offer | {"supply_limit": 3000} for offer in quotes]
    log = Recorder()
    plan = plan_for(needs, quotes, km, log, solve=SolveOptions(time_limit_s=1e-3))
    assert plan.complete and within_limits(needs, quotes, plan.orders["supplier"])
    assert 0 < plan.gap < 1
    assert any("not proven the cheapest" in warning for warning in log.warnings)
