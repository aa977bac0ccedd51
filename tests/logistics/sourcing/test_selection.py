from datetime import date

import numpy as np
import pandas as pd
import pytest
import shapely

from sitesupply.logistics.errors import InputError, ProblemsError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.sourcing.order_cost_basis import ordering_cost_per_delivery
from sitesupply.tests.logistics.sourcing.cases import (
    need,
    plan_for,
    quote,
    random_case,
    searched_cost,
)


@pytest.mark.parametrize("basis", [0, 1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_winner_and_runner_up_equal_brute_force(seed, basis):
    needs, quotes, km = random_case(seed, 40, 6)
    orders = plan_for(needs, quotes, km, order_cost_basis=basis).orders
    for wanted, order in zip(needs, orders.itertuples(), strict=True):
        best, second, *_ = sorted(
            (*searched_cost(wanted, q, km[q["supplier"], wanted["site"]], basis), q["supplier"])
            for q in quotes
        )
        assert (order.total_cost, order.deliveries, order.supplier) == pytest.approx(best)
        assert (order.runner_up, order.margin) == pytest.approx((second[2], second[0] - best[0]))


def test_every_amount_of_a_quote_converts_to_the_demands_unit():
    in_kg = quote(
        price=0.01, unit="kg", capacity=20_000, min_order=120_000, order_cost=0.001,
        discount_from=110_000, discount_percent=10, supply_limit=500_000, material=" BRICK ",
    )  # fmt: skip
    order = plan_for([need()], [in_kg], order_cost_basis=2).orders.iloc[0]
    converted = order[["price", "capacity", "billed_quantity", "supply_limit", "deliveries"]]
    assert converted.tolist() == pytest.approx([10, 20, 120, 500, 5])
    assert order["total_cost"] == pytest.approx(120 * 10 * 0.9 + 100 * 1)


def test_cubic_yards_convert_to_cubic_metres():
    plan = plan_for([need(unit="m³")], [quote(unit="yd3")])
    assert plan.total_cost == pytest.approx(100 / 0.9144**3 * 10)


def test_a_quote_by_weight_converts_only_with_a_stated_weight():
    log = Recorder()
    plan = plan_for([need(unit="m3", tonnes_per_unit=2.4)], [quote()], progress=log)
    assert plan.total_cost == pytest.approx(100 * 2.4 * 10)
    assert "tonnes_per_unit" in log.warnings[0]
    with pytest.raises(InputError, match=r"row 1, column 'unit'.*'t'.*row 2 needs it in 'm3'"):
        plan_for([need(unit="m3", tonnes_per_unit=2.4), need(unit="m3")], [quote()])


def test_a_material_may_be_needed_and_quoted_in_two_kinds_of_unit():
    plan = plan_for([need(), need(unit="pcs")], [quote("A", 10), quote("B", 1, unit="pcs")])
    assert plan.orders[["supplier", "total_cost"]].to_numpy().tolist() == [["A", 1000], ["B", 100]]


def test_faults_are_reported_together():
    quotes = [quote(unit="pallet"), quote("B", unit=None), quote("C", discount_percent=5)]
    with pytest.raises(ProblemsError) as raised:
        plan_for([need(), need(unit="kg")], quotes)
    found = {(problem.row, problem.column) for problem in raised.value.problems}
    assert found == {(1, "unit"), (2, "unit"), (3, "discount_from")}


def test_a_second_price_for_the_same_offer_is_refused():
    with pytest.raises(InputError, match="row 2: it is a duplicate of row 1"):
        plan_for([need()], [quote("A", 10), quote("a", 9)])


def test_a_suppliers_other_depot_is_not_its_runner_up():
    depots = [quote("A", 9 + x, geometry=shapely.Point(x, 0)) for x in (0, 1)]
    plan = plan_for([need()], [*depots, quote("B", 12)])
    assert plan.orders.loc[0, ["runner_up", "margin"]].tolist() == ["B", 300]
    assert plan.suppliers[["supplier", "orders"]].to_numpy().tolist() == [
        ["A", 1], ["A", 0], ["B", 0],
    ]  # fmt: skip


@pytest.mark.parametrize(("quantity", "cost"), [(49, 490), (50, 475), (99, 940.5), (100, 900)])
def test_the_largest_discount_reached_holds_for_every_unit(quantity, cost):
    steps = quote(discount_from=100, discount_percent=10, discount_2_from=50, discount_2_percent=5)
    assert plan_for([need(quantity=quantity)], [steps]).total_cost == pytest.approx(cost)


def test_a_minimum_order_is_billed_but_not_delivered():
    log = Recorder()
    quotes = [quote("A", 9, min_order=105), quote("B", 10)]
    plan = plan_for([need(), need(quantity=50)], quotes, progress=log)
    assert plan.orders[["supplier", "total_cost"]].to_numpy().tolist() == [["A", 945], ["B", 500]]
    assert plan.deliveries["quantity"].tolist() == [100, 50]
    assert "minimum: Site-001." in log.warnings[0]


def test_rows_that_nobody_supplies_stay_and_make_the_total_incomplete():
    log = Recorder()
    needs = [need(), need(material="Tile"), need(site="Island"), need(material="Air", quantity=0)]
    plan = plan_for(needs, [quote(), quote(material="Tiles")], {("A", "Island"): np.nan}, log)
    assert plan.orders["status"].tolist() == ["ordered", "no quote", "no route", "nothing needed"]
    assert plan.orders["total_cost"].tolist() == pytest.approx(
        [1000, np.nan, np.nan, 0], nan_ok=True
    )
    assert plan.orders["supplier"].tolist() == ["A", None, None, None]
    assert (plan.total_cost, plan.complete) == (1000, False)
    assert plan.sites["unsupplied"].tolist() == [1, 1]
    assert plan.options(all_options=True)["reason"].tolist()[10:] == ["no route"]
    assert "If 'Tiles' is meant as 'Tile'" in log.warnings[0]
    assert "incomplete" in log.warnings[-1]


@pytest.mark.parametrize("needs", [[need(material="Glass")], [need(quantity=0)]])
def test_a_plan_may_order_nothing(needs):
    plan = plan_for(needs, [quote()])
    assert (plan.total_cost, len(plan.orders)) == (0, 1)
    assert plan.deliveries.empty and plan.suppliers.empty and plan.options(True).empty


@pytest.mark.parametrize(
    ("needs", "quotes", "warning"),
    [
        ([need()], [quote(fee_per_km=None)], "no fee_per_km in all quotes"),
        ([need()], [quote(capacity=None), quote("B")], "no capacity in the quotes of A (Brick)"),
        ([need()], [quote(price=0)], "price is 0 for A"),
        ([need()], [quote(price=0.01), quote("B")], "A (Brick) is 1,000 times lower"),
        ([need()], [quote(discount_from=5, discount_percent=0.05)], "write 5"),
    ],
)
def test_doubtful_input_gets_a_warning(needs, quotes, warning):
    log = Recorder()
    plan_for(needs, quotes, progress=log)
    assert warning in log.warnings[0]


def test_the_holding_cost_option_fills_only_empty_cells():
    plan = plan_for([need(days=1), need(days=1, holding_cost=0)], [quote()], holding_cost=2)
    assert plan.orders["inventory_cost"].tolist() == [100 * 1 * 2 / 2, 0]


def test_tight_storage_shows_what_it_costs():
    # With room: 5 trips at 20 and 100 * 10 * 1 / (2 * 5) of stock. With 10 t: 10 trips and 50.
    order = plan_for([need(storage=10, holding_cost=1)], [quote(fee_per_km=2)]).orders.iloc[0]
    assert order[["critical_storage", "storage_extra_cost"]].tolist() == pytest.approx([20, 50])
    assert "critical level" in order["note"]


def test_deliveries_move_back_to_working_days():
    calendar = WorkCalendar(holidays=(date(2027, 3, 11),))
    offer = quote(capacity=25, lead_days=4)
    deliveries = plan_for([need(days=20)], [offer], calendar=calendar).deliveries
    # Due on Monday 1, Saturday 6, the holiday 11 and Tuesday 16 March.
    assert deliveries["date"].dt.day.tolist() == [1, 5, 10, 16]
    assert deliveries["order_date"].dt.day.tolist() == [25, 1, 6, 12]
    assert deliveries["order_by"].dt.day.tolist() == [25, 1, 5, 12]
    assert deliveries["quantity"].tolist() == [25] * 4


@pytest.mark.parametrize(
    ("unit", "quantity", "capacity", "loads"),
    [
        ("pcs", 14, 5, [5, 5, 4]),
        ("Stück", 10, 3, [3, 2, 3, 2]),
        ("t", 14, 5, [14 / 3] * 3),
        ("pcs", 14, 4.8, [14 / 3] * 3),
        ("pcs", 13.5, 5, [4.5] * 3),
        ("pcs", 1, 0.5, [0.5] * 2),
    ],
)
def test_pieces_come_whole_where_they_fit(unit, quantity, capacity, loads):
    order = need(unit=unit, quantity=quantity, tonnes_per_unit=1)
    deliveries = plan_for([order], [quote(unit=unit, capacity=capacity)]).deliveries
    assert deliveries["quantity"].tolist() == pytest.approx(loads)
    assert deliveries["load_t"].tolist() == pytest.approx(loads)


def test_a_capacity_in_the_wrong_unit_is_refused_before_it_fills_the_memory():
    with pytest.raises(InputError, match="row 1 alone has 100,000,000"):
        plan_for([need(quantity=100_000)], [quote(unit="kg", capacity=1)])


def test_all_options_say_which_limit_rules_a_number_out():
    plan = plan_for([need(days=6, storage=30, holding_cost=1)], [quote(capacity=50)])
    options = plan.options(all_options=True)
    assert options["deliveries"].tolist() == list(range(1, 13))
    assert options["reason"].tolist() == [
        "over truck capacity", *["over site storage"] * 2, *[None] * 3,
        *["more than one a day"] * 6,
    ]  # fmt: skip
    assert options.loc[options["chosen"], "deliveries"].tolist() == [6]


def test_a_very_long_list_of_options_keeps_the_cheapest_and_says_so():
    log = Recorder()
    plan = plan_for([need()], [quote(name, 14 - rank) for rank, name in enumerate("ABCDE")])
    assert plan.options(progress=log, most_pairs=3)["supplier"].tolist() == ["E", "D", "C"]
    assert "3 cheapest" in log.warnings[0]


def test_an_orders_table_may_give_the_basis_in_words_or_as_a_number():
    orders = pd.DataFrame(
        {"order_cost_basis": [None, "Per Delivery", "1", "unit"], "order_cost": 7}
    )
    assert ordering_cost_per_delivery(orders).tolist() == [0, 7, 7, 0]
    with pytest.raises(InputError, match="'weekly' is not known"):
        ordering_cost_per_delivery(orders.assign(order_cost_basis="weekly"))
