"""Every plan of every method, replayed by the independent simulator."""

import random

import numpy as np
import pytest

from sitesupply.logistics.errors import CancelledError, InputError
from sitesupply.logistics.pareto.dominance import dominated
from sitesupply.logistics.pareto.quality import hypervolume_share
from sitesupply.logistics.progress import Recorder, Silent
from sitesupply.logistics.solver import deadline
from sitesupply.logistics.transfers import optimizer
from sitesupply.logistics.transfers.options import Budgets, Method
from sitesupply.logistics.transfers.results import detail_table
from sitesupply.tests.logistics.transfers.cases import (
    awkward_case,
    paper_case,
    planned,
    worked_case,
)
from sitesupply.tests.logistics.transfers.simulator import Simulator

HEURISTICS = [Method.NSGA2, Method.SPEA2, Method.PESA2]
PAPER_BUDGETS = Budgets(2, 5, 10)


def values(result):
    return result.front[["cost", "time", "emissions"]].to_numpy()


def replayed(case, result, budgets):
    replays = []
    for plan in result.front.itertuples():
        details = detail_table(result.plans[plan.plan - 1], plan.plan)
        replay = Simulator(case).replay(details.to_dict("records"))
        assert (replay.worst_cost(budgets), replay.time, replay.emissions) == pytest.approx(
            (plan.cost, plan.time, plan.emissions), abs=1e-3
        )
        assert details["cost"].sum() == pytest.approx(replay.nominal_cost, abs=1e-3)
        assert plan.nominal_cost == pytest.approx(replay.nominal_cost, abs=1e-3)
        replays.append(replay)
    return replays


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(
    ("link", "budget", "cost"), [(True, 0, 60), (False, 0, 960), (False, 1, 1080)]
)
def test_worked_case(method, link, budget, cost):
    # 60 × 1; then 60 × 12 + 60 × 4; then 60 × 2 more.
    result = planned(worked_case(link), method=method, budgets=Budgets(0, budget, 0), evaluations=5)
    assert result.front["cost"].tolist() == [cost]


@pytest.mark.parametrize("seed", [1, 5, 6, 13])
def test_all_four_methods_keep_every_rule_and_fall_equally_short(seed):
    case, budgets = awkward_case(seed), Budgets(seed % 2, seed % 3 * 0.75, seed % 4)
    level = 0.6 if seed % 3 == 2 else 1.0
    needs = {(r["site"], r["material"], r["period"]): r["quantity"] for r in case["needs"]}
    options = {"budgets": budgets, "service_level": level, "most_plans": 5, "evaluations": 25}
    results = [planned(case, method=method, seed=seed, **options) for method in Method]
    shortfalls = [
        (
            sum(max(r.short[cell] - (1 - level) * need, 0) for cell, need in needs.items()),
            r.safety_gap,
        )
        for result in results
        for r in replayed(case, result, budgets)
    ]
    assert np.ptp(shortfalls, axis=0) == pytest.approx([0, 0], abs=1e-4)
    assert results[0].front["proven"].all()
    for heuristic in results[1:]:
        assert not dominated(values(results[0]), values(heuristic), 1e-7).any()


@pytest.mark.parametrize("seed", [108, 172])
def test_millions_of_cheap_units_give_the_same_front_as_a_few_dear_ones(seed):
    case, options = awkward_case(seed), {"budgets": Budgets(0, 0.75, 0), "most_plans": 3}
    small = planned(case, **options)
    for row in (row for table in case.values() for row in table):
        for name in (name for name, value in row.items() if value is not None):
            if name in ("quantity", "safety_stock", "storage", "supply_limit"):
                row[name] *= 1e5 / 3
            elif name.endswith(("cost", "price", "deviation", "time", "emissions")):
                row[name] *= 3e-5
    large = planned(case, **options)
    assert values(large).min(axis=0) == pytest.approx(values(small).min(axis=0))
    assert large.front["proven"].all()


def test_without_time_to_decide_the_issue_order_plans_keep_it_but_are_not_proven(monkeypatch):
    monkeypatch.setattr(deadline, "monotonic", lambda: 0.0)
    monkeypatch.setattr(optimizer, "_SHARE_FOR_ISSUE_ORDER", 0.0)
    log = Recorder()
    result = planned(awkward_case(13), log, time_limit_s=100, most_plans=4)
    replayed(awkward_case(13), result, Budgets())
    assert not result.front["proven"].all()
    assert "The exact method proved only" in " ".join(log.warnings)


def test_the_simulator_refuses_a_plan_that_issues_the_newer_stock():
    case = worked_case()
    case["stock"].append({"location": "A", "material": "Mix", "age": 0, "quantity": 100})
    case["needs"][1]["quantity"] = 0
    details = planned(case).details.to_dict("records")
    Simulator(case).replay(details)
    next(row for row in details if row["kind"] == "use")["age"] = 0
    with pytest.raises(AssertionError, match="kept older"):
        Simulator(case).replay(details)


@pytest.fixture(scope="module")
def paper():
    return planned(paper_case(), budgets=PAPER_BUDGETS)


def test_the_papers_case_meets_all_demand_and_uses_transfers(paper):
    assert 10 <= len(paper.front) <= 20
    assert not dominated(values(paper), values(paper)).any()
    assert paper.unmet.empty
    assert (paper.front["transferred"] > 0).any()
    for replay in replayed(paper_case(), paper, PAPER_BUDGETS):
        assert sum(replay.short.values()) == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("method", HEURISTICS)
def test_heuristics_come_near_the_papers_front_and_never_beat_it(paper, method):
    result = planned(paper_case(), budgets=PAPER_BUDGETS, method=method, evaluations=85)
    replayed(paper_case(), result, PAPER_BUDGETS)
    assert not result.front["shortage"].any()
    assert not dominated(values(paper), values(result), 1e-7).any()
    assert hypervolume_share(values(result), values(paper)) > 0.9


def test_weights_pick_the_plan_and_a_number_overrides_them():
    case = awkward_case(0)
    for objective in range(3):
        result = planned(case, weights=tuple(np.eye(3)[objective]), most_plans=4)
        assert values(result)[result.shown - 1, objective] == values(result)[:, objective].min()
    chosen = planned(case, weights=(1, 0, 0), most_plans=4, plan=3)
    assert (chosen.recommended, set(chosen.flows["plan"]), set(chosen.details["plan"])) == (
        1,
        {3},
        {3},
    )
    times = chosen.all_flows().groupby("plan")["time"].sum()
    assert times.to_numpy() == pytest.approx(values(chosen)[:, 1])
    with pytest.raises(InputError, match="PLAN is 2, but the front has 1 plan"):
        planned(worked_case(), plan=2)


@pytest.mark.parametrize("method", HEURISTICS)
def test_the_seed_alone_decides_a_heuristics_result(method):
    state = random.getstate()
    first, again, other = (
        values(planned(awkward_case(0), method=method, seed=seed, evaluations=50)).tolist()
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert random.getstate() == state


@pytest.mark.parametrize("method", Method)
def test_every_method_returns_a_sound_plan_when_the_time_is_up(method, monkeypatch):
    readings = iter(range(0, 10**9, 100))
    monkeypatch.setattr(deadline, "monotonic", lambda: next(readings))
    log = Recorder()
    result = planned(paper_case(), log, method=method, time_limit_s=1500, evaluations=10**6)
    assert len(replayed(paper_case(), result, Budgets())) < 10
    assert result.unmet.empty
    assert "time limit" in " ".join(log.warnings + log.messages)


@pytest.mark.parametrize("method", Method)
def test_cancel_stops_the_search_at_its_next_step(method):
    class CancelSoon(Silent):
        looks = 0

        def cancelled(self):
            self.looks += 1
            return self.looks > 150

    progress = CancelSoon()
    with pytest.raises(CancelledError):
        planned(paper_case(), progress, method=method, evaluations=10**6)
    assert progress.looks == 151
