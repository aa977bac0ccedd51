import numpy as np
import pandas as pd
import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.report.chart_style import save_chart
from sitesupply.logistics.sourcing.risk import RiskOptions, supplier_risk
from sitesupply.logistics.sourcing.risk_chart import risk_chart
from sitesupply.tests.logistics.sourcing.cases import need, plan_for, quote, random_case


def risk_of(needs, quotes, price=0, fee=0, quantity=0, draws=100_000, seed=1):
    return supplier_risk(plan_for(needs, quotes), RiskOptions(draws, seed, price, fee, quantity))


@pytest.mark.parametrize("limited", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_without_spread_it_is_the_plan(seed, limited):
    plan = plan_for(*random_case(seed, 8, 5, limited), order_cost_basis=seed % 3)
    risk = supplier_risk(plan, RiskOptions(5, 1, 0, 0, 0))
    chosen, placed = risk.table[risk.table["chosen"]], plan.orders.dropna(subset="supplier")
    same = ["order_id", "supplier", "deliveries"]
    assert chosen[same].to_numpy().tolist() == placed[same].to_numpy().tolist()
    for column in ("total_cost", "mean_cost", "p10_cost", "p90_cost"):
        assert chosen[column].tolist() == pytest.approx(placed["total_cost"].tolist())
    assert (chosen["win_share"] == 1).all()
    assert (risk.mean_cost, risk.mean_regret) == pytest.approx((plan.total_cost, 0))


@pytest.mark.parametrize("varied", ["price", "fee"])
def test_two_suppliers_match_the_closed_form(varied):
    # A costs U(900, 1100) and B U(945, 1155). B wins in a triangle with legs of 155, in which A
    # is on average a third of that dearer.
    quotes = {
        "price": [quote("A", 10), quote("B", 10.5)],
        "fee": [quote("A", 0, fee_per_km=100), quote("B", 0, fee_per_km=105)],
    }[varied]
    b_wins = 155**2 / 2 / (200 * 210)
    table = risk_of([need()], quotes, **{varied: 10}).table
    assert table["win_share"].tolist() == pytest.approx([1 - b_wins, b_wins], abs=0.005)
    costs = table[["mean_cost", "p10_cost", "p90_cost"]].to_numpy()
    assert costs == pytest.approx(np.array([[1000, 920, 1080], [1050, 966, 1134]]), abs=1)
    assert table["mean_regret"][0] == pytest.approx(b_wins * 155 / 3, abs=0.3)


def test_the_plan_adds_trips_only_where_a_draw_overfills():
    # 100 t are two full trucks at 10 a trip. Up to 60% more takes three (5/12 of the draws) or
    # four (1/12). Below 50 t (1/12) one would do, but the plan keeps its two.
    risk = risk_of([need()], [quote(price=0, fee_per_km=1, capacity=50)], quantity=60)
    costs, counts = np.unique(risk.total_costs, return_counts=True)
    assert costs.tolist() == [20, 30, 40]
    assert counts / 100_000 == pytest.approx([6 / 12, 5 / 12, 1 / 12], abs=0.005)
    assert risk.mean_regret == pytest.approx(10 / 12, abs=0.04)


def test_orders_share_a_quotes_price_but_not_their_quantities():
    needs, one_order = [need(), need(site="Other")], 200 / 12**0.5
    assert risk_of(needs, [quote()], price=10).total_costs.std() == pytest.approx(
        2 * one_order, 0.01
    )
    varied = risk_of(needs, [quote()], quantity=10)
    assert varied.total_costs.std() == pytest.approx(2**0.5 * one_order, 0.01)


def test_the_seed_settles_the_draws():
    first, again, other = (
        risk_of([need()], [quote(), quote("B")], 10, 10, 10, 50, seed) for seed in (7, 7, 8)
    )
    pd.testing.assert_frame_equal(first.table, again.table)
    assert first.mean_cost != other.mean_cost


@pytest.mark.parametrize("quoted", ["Brick", "Nothing that is needed"])
def test_an_unquoted_order_keeps_a_row_and_the_chart_says_so(quoted, tmp_path):
    needs = [need(material="Glass"), need(site="$a^$")]
    risk = risk_of(needs, [quote("$b_$", material=quoted)], draws=10)
    assert risk.table.loc[0, ["status", "chosen"]].tolist() == ["no quote", False]
    save_chart(risk_chart(risk), tmp_path / "chart.svg")
    assert "incomplete" in (tmp_path / "chart.svg").read_text()


def test_impossible_options_are_refused():
    with pytest.raises(InputError, match=r"(?s)DRAWS.*SEED.*FEE_SPREAD"):
        RiskOptions(draws=0, seed=-1, fee_spread_percent=101)
    with pytest.raises(InputError, match="the limit is 5,000,000"):
        risk_of([need()], [quote(), quote("B")], draws=6_000_000)


@pytest.mark.parametrize(("price_spread", "is_said"), [(0.2, True), (20, False)])
def test_spreads_that_look_like_shares_are_said(price_spread, is_said):
    options, log = RiskOptions(10, 1, price_spread, 0.1, 0), Recorder()
    supplier_risk(plan_for([need()], [quote("A", 10)]), options, log)
    assert any("If you mean ±20%, write 20" in text for text in log.warnings) == is_said
