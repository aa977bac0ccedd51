"""The robust cost, against enumeration of plans and of worst cases."""

from itertools import product

import numpy as np
import pytest

from sitesupply.logistics.transfers.options import Budgets, Method
from sitesupply.tests.logistics.transfers.cases import awkward_case, planned, rows, worked_case
from sitesupply.tests.logistics.transfers.simulator import Simulator


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_the_robust_cost_is_the_worst_of_all_cases_and_never_falls(seed):
    case, costs = awkward_case(seed), []
    for budgets in (
        Budgets(),
        Budgets(0.5, 1, 1),
        Budgets(1, 1.5, 2),
        Budgets(2, 3, 2.25),
        Budgets(99, 99, 99),
    ):
        result = planned(case, budgets=budgets, most_plans=1)
        replay = Simulator(case).replay(result.details.to_dict("records"))
        costs.append(result.front["cost"][0])
        assert costs[-1] == pytest.approx(replay.enumerated_worst_cost(budgets), abs=1e-4)
    assert (np.diff(costs) > -1e-6).all()
    assert costs[-1] > costs[0]


@pytest.mark.parametrize("budget", [0, 0.5, 1, 2, 3])
def test_the_plan_is_the_best_of_all_plans_under_its_worst_case(budget):
    """12 are needed in period 3. Buying early costs holding, but spreads the price risk."""
    case = {
        "needs": rows("site material period quantity", ("A", "Lime", 3, 12)),
        "sites": rows("site", ("A",)),
        "links": rows("origin destination cost", ("Center", "A", 0)),
        "materials": rows("material price price_deviation holding_cost", ("Lime", 10, 6, 1)),
    }
    cases = [d for d in product((0, 0.5, 1), repeat=3) if sum(d) <= budget]
    least = min(
        120
        + 2 * first
        + second
        + max(6 * np.dot(d, (first, second, 12 - first - second)) for d in cases)
        for first in range(13)
        for second in range(13 - first)
    )
    assert planned(case, budgets=Budgets(price=budget)).front["cost"][0] == pytest.approx(least)


def test_the_price_of_robustness_in_the_worked_case():
    table = planned(worked_case(with_link=False), price_robustness=True).robustness
    at_sites = table[table["uncertainty"] == "site loss"]
    assert at_sites[["budget", "cost", "extra_cost"]].to_numpy().tolist() == [
        [0, 960, 0],
        [1, 1080, 120],
        [2, 1080, 120],
    ]
    assert set(table["uncertainty"]) == {"center loss", "site loss"}


@pytest.mark.parametrize("method", [Method.EPSILON_CONSTRAINT, Method.NSGA2])
def test_the_curves_rise_and_agree_with_separate_runs(method):
    case, budgets = awkward_case(0), Budgets(1, 1, 1)
    options = {"budgets": budgets, "most_plans": 3, "method": method, "evaluations": 30}
    table = planned(case, price_robustness=True, **options).robustness
    for kind, curve in table.groupby("uncertainty"):
        assert curve["cost"].is_monotonic_increasing
        worst = budgets._replace(**{kind.replace(" ", "_"): curve["budget"].iloc[-1]})
        least = planned(case, budgets=worst, most_plans=1).front["cost"][0]
        if method is Method.EPSILON_CONSTRAINT:
            assert curve["cost"].iloc[-1] == pytest.approx(least)
        assert curve["cost"].iloc[-1] >= least - 1e-6
