"""The whole job on real roads, checked against the formula and the straight line."""

import math

import pytest
import shapely

from sitesupply.tests import real_jobs
from sitesupply.tests.running import rows, run


@pytest.mark.parametrize(
    ("job", "sites"), [(real_jobs.porto_house, 1), (real_jobs.san_francisco, 5)]
)
def test_every_order_follows_the_roads_and_the_formula(job, sites, tmp_path):
    result = run("planproject", **job(tmp_path), OUTPUT=tmp_path / "plan")
    orders = rows(f"{result['PLAN']}|layername=orders")
    assert result["COMPLETE"]
    assert len({order["site"] for order in orders}) == sites
    for order in orders:
        route, trucks = order["geometry"], order["deliveries"]
        straight_m = math.dist(*shapely.get_coordinates(route)[[0, -1]])
        assert straight_m < route.length < 2 * straight_m
        assert order["distance_km"] == pytest.approx(route.length / 1000, rel=1e-3)
        assert order["quantity"] / trucks <= min(order["capacity"], order["storage"] or math.inf)
        days = max((order["finish"] - order["start"]).days, 1)
        assert order["total_cost"] == pytest.approx(
            order["quantity"] * order["price"]
            + (order["order_cost"] or 0)
            + trucks * order["distance_km"] * order["fee_per_km"]
            + order["quantity"] * days * (order["holding_cost"] or 0) / (2 * trucks)
        )
    assert result["TOTAL_COST"] == pytest.approx(sum(order["total_cost"] for order in orders))
    direct = sum(order["delivery_cost"] + order["inventory_cost"] for order in orders)
    assert result["SAVING"] > 0
    assert result["BEST_COST"] + result["SAVING"] == pytest.approx(direct)
