"""One rule at a time, on cases small enough to work out by hand."""

import pytest

from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.transfers import unmet
from sitesupply.logistics.transfers.options import Method
from sitesupply.tests.logistics.transfers.cases import planned, rows

pytestmark = pytest.mark.parametrize("method", [Method.EPSILON_CONSTRAINT, Method.NSGA2])


def one_site(needs, stock=(), storage=None, open_in=(None,), **figures):
    """Site A needs lime, so much in each period. It costs 10, and 1 to deliver."""
    return {
        "needs": rows(
            "site material period quantity", *(("A", "Lime", t, q) for t, q in enumerate(needs, 1))
        ),
        "sites": rows("site storage", ("A", storage)),
        "links": rows("origin destination cost period", *(("Center", "A", 1, t) for t in open_in)),
        "materials": [{"material": "Lime", "price": 10} | figures],
        "stock": rows("location age quantity material", *((*lot, "Lime") for lot in stock)),
    }


def cheapest(case, method, **options):
    return planned(case, method=method, evaluations=8, plan=1, **options)


def events(result, kind, *columns):
    found = result.details[result.details["kind"] == kind]
    return list(found[[*columns, "quantity"]].itertuples(index=False, name=None))


def test_stock_pays_holding_until_its_last_period_and_then_loss(method):
    result = cheapest(
        one_site([2, 0, 0, 0], [("A", 0, 10)], shelf_life=3, holding_cost=1, loss_cost=5), method
    )
    assert events(result, "stock", "period", "age") == [(1, 0, 8), (2, 1, 8)]
    assert events(result, "loss", "period", "age") == [(3, 2, 8)]
    assert result.front["cost"][0] == 8 * 2 + 8 * 5


def test_the_oldest_goes_first_even_where_that_costs_more(method):
    # Using the fresh lot and losing the old one would cost nothing.
    case = one_site([10, 0, 0], [("A", 2, 10), ("A", 0, 10)], shelf_life=3, holding_cost=1)
    result = cheapest(case, method)
    assert events(result, "use", "age") == [(2, 10)]
    assert result.front["cost"][0] == 20
    assert result.front["proven"][0] == (method is Method.EPSILON_CONSTRAINT)


def test_the_center_must_send_its_old_stock_before_the_fresh_that_will_last(method):
    case = one_site([0, 7], [("Center", 1, 5)], open_in=[1], shelf_life=2)
    result = planned(case, method=method, evaluations=8)
    assert events(result, "dispatch", "age") == [(1, 5), (0, 7)]
    assert result.unmet.empty


def test_a_supply_limit_is_met_by_buying_ahead(method):
    result = cheapest(one_site([2, 10], supply_limit=6, holding_cost=1), method)
    assert events(result, "purchase", "period") == [(1, 6), (2, 6)]
    assert result.front["cost"][0] == 12 * 11 + 4


def test_safety_stock_is_kept_and_then_used(method):
    case = one_site([5, 5], holding_cost=1, safety_stock_cost=2)
    case["needs"][0]["safety_stock"] = 3
    result = cheapest(case, method)
    assert events(result, "dispatch", "period") == [(1, 8), (2, 2)]
    assert result.front["cost"][0] == 10 * 11 + 3 * (1 + 2)


def test_preference_breaks_ties_but_never_outweighs_cost(method):
    case = one_site([4], supply_limit=1)
    case["materials"] += rows("material price supply_limit", ("Second", 10, None), ("First", 10, 2))
    case["substitutes"] = rows(
        "material substitute preference", ("Lime", "Second", 2), ("Lime", "First", 1)
    )
    result = cheapest(case, method)
    assert events(result, "substitution", "material") == [("Second", 1), ("First", 2)]
    assert result.front[["cost", "preference_penalty"]].to_numpy().tolist() == [[44, 2 + 2]]
    case["materials"][1]["price"] = 9.999
    assert events(cheapest(case, method), "substitution", "material") == [("Second", 4)]


def test_all_is_met_though_a_shortage_is_cheaper_until_the_service_level_is_lowered(method):
    case = one_site([10], shortage_cost=2)
    assert cheapest(case, method).front["cost"].tolist() == [110]
    relaxed = cheapest(case, method, service_level=0.7)
    assert relaxed.front["cost"][0] == 7 * 11 + 3 * 2
    assert relaxed.unmet[["quantity", "reason"]].to_numpy().tolist() == [[3, unmet.SERVICE_LEVEL]]


@pytest.mark.parametrize(
    ("case", "period", "short", "reason"),
    [
        (one_site([5, 5], open_in=[2]), 1, 5, unmet.NO_LINK),
        (one_site([5], supply_limit=0), 1, 5, unmet.NO_SUPPLY),
        (one_site([5], supply_limit=3), 1, 2, unmet.SUPPLY_LIMIT),
        (one_site([0, 0, 5], open_in=[1], shelf_life=2), 3, 5, unmet.SHELF_LIFE),
        (one_site([0, 5], storage=4, open_in=[1]), 2, 1, unmet.STORAGE),
        (one_site([5, 0], [("A", 0, 1)], open_in=[2]), 1, 4, unmet.STOCK_USED_UP),
    ],
)
def test_what_cannot_be_met_is_listed_with_its_reason(method, case, period, short, reason):
    log = Recorder()
    listed = planned(case, log, method=method, evaluations=5).unmet
    assert listed[["site", "material", "period", "quantity", "reason"]].to_numpy().tolist() == [
        ["A", "Lime", period, short, reason]
    ]
    assert f"A, Lime, period {period}: need short by {short} of 5. {reason}" in log.warnings[-1]


def test_need_comes_before_safety_stock(method):
    case = one_site([5], supply_limit=6)
    case["needs"][0]["safety_stock"] = 3
    listed = cheapest(case, method).unmet
    assert listed[["kind", "quantity"]].to_numpy().tolist() == [["safety stock", 2]]


def test_stock_that_fits_nowhere_is_refused_and_otherwise_moved(method):
    case = one_site([5], [("A", 0, 30)], storage=10)
    with pytest.raises(InfeasibleError, match="A in period 1 is 15 over its storage of 10"):
        cheapest(case, method)
    case["sites"].append({"site": "B"})
    case["links"].append({"origin": "A", "destination": "B", "cost": 2})
    assert events(cheapest(case, method), "transfer", "destination") == [("B", 15)]
