"""Several centers in a small town, against trying every choice."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
from shapely import Point

from sitesupply.logistics.consolidation.locating import locate_centers
from sitesupply.logistics.consolidation.options import (
    CenterOptions,
    LocationOptions,
    Method,
    SearchArea,
)
from sitesupply.logistics.consolidation.surface import cost_surface
from sitesupply.logistics.errors import InfeasibleError, InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.tables.catalog.centers import CANDIDATES
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.tests.logistics.consolidation import town
from sitesupply.tests.logistics.consolidation.town import TOWN_ORDERS, at

PLOTS = [
    {"center": "Quay", "setup_cost": 120, "throughput_t": 260, "geometry": at(1380, 560)},
    {"center": "Sidings", "setup_cost": 200, "throughput_t": 150, "geometry": at(1680, 1000)},
    {"center": "Gasworks", "setup_cost": 60, "throughput_t": 100, "geometry": at(1000, 330)},
    {"center": "Meadow", "setup_cost": 400, "throughput_t": 50, "geometry": at(100, 900)},
]


def plan_of(plots=None, count=None, split=False, orders=TOWN_ORDERS, search=None, **options):
    log = Recorder()
    plan = locate_centers(
        town.orders_frame(orders),
        town.network(),
        CenterOptions(**options),
        search or SearchArea(),
        LocationOptions(count, split, math.inf),
        plots and TableReader().frame(pd.DataFrame(plots), CANDIDATES),
        log,
    )
    return plan, "\n".join(log.warnings)


def best_by_enumeration(plots, count, method):
    def total(opened, ways):
        chosen = list(zip(TOWN_ORDERS, ways, strict=True))
        for plot in opened:
            if sum(town.tonnes(row) for row, way in chosen if way is plot) > plot["throughput_t"]:
                return math.inf
        return sum(plot["setup_cost"] for plot in opened) + sum(
            town.direct_cost(row, method) if way is None else via[row["material"], way["center"]]
            for row, way in chosen
        )

    via = {
        (row["material"], plot["center"]): town.via_cost(row, plot["geometry"], method)
        for row in TOWN_ORDERS
        for plot in plots
    }
    return min(
        total(opened, (*ways, None))  # the last order is direct_only
        for opened in itertools.combinations(plots, count)
        for ways in itertools.product(opened + (None,) * (method == 0), repeat=len(TOWN_ORDERS) - 1)
    )


def check_tables(plan):
    ways = plan.allocations
    assert ways.cost.sum() + plan.centers.setup_cost.sum() == pytest.approx(plan.total_cost)
    assert plan.centers.saving.sum() == pytest.approx(plan.saving)
    assert ways.groupby("material").share.sum().to_numpy() == pytest.approx(1)
    centers = dict(zip(plan.centers.center, plan.centers.geometry, strict=True))
    for way in ways.itertuples():
        start, end = town.PLACES[way.supplier], town.PLACES[way.site]
        stops = [start, *([centers[way.center]] if way.center else []), end]
        km = sum(itertools.starmap(town.road_km, itertools.pairwise(stops)))
        assert (way.distance_km, way.geometry.length / 1000) == pytest.approx((km, km))
        assert way.geometry.interpolate(0).distance(start) < 1e-6
        if way.center:
            assert way.geometry.interpolate(way.inbound_km * 1000).distance(stops[1]) < 1e-3


def test_plots_with_throughputs_equal_enumeration_for_every_count():
    plan, _ = plan_of(PLOTS)
    expected = [best_by_enumeration(PLOTS, count, 0) for count in range(5)]
    assert plan.cost_by_count.total_cost.tolist() == pytest.approx(expected)
    assert (plan.total_cost, plan.gap) == (pytest.approx(min(expected)), 0)
    assert len(plan.centers) == np.argmin(expected) > 1
    assert (plan.centers.load_t <= plan.centers.throughput_t).all()
    check_tables(plan)


def test_all_via_a_center_equals_enumeration_and_marks_counts_without_a_plan():
    plots = [plot | {"throughput_t": 300} for plot in PLOTS]
    plan, _ = plan_of(plots, 2, method=Method.ALL_VIA_CENTER)
    assert plan.total_cost == pytest.approx(best_by_enumeration(plots, 2, 1))
    assert np.isnan(plan.cost_by_count.total_cost[1])
    assert plan.allocations.way.tolist() == ["via center"] * 5 + ["direct"]
    check_tables(plan)


def test_a_split_order_fills_the_center_and_sends_the_rest_direct():
    plot, brick = PLOTS[0] | {"throughput_t": 180}, TOWN_ORDERS[0]
    assert len(plan_of([plot], orders=[brick])[0].centers) == 0
    plan, _ = plan_of([plot], split=True, orders=[brick])
    via, direct = town.via_cost(brick, plot["geometry"]), town.direct_cost(brick)
    assert plan.total_cost == pytest.approx(120 + 0.75 * via + 0.25 * direct)
    assert plan.allocations.quantity.tolist() == pytest.approx([60, 180])
    check_tables(plan)


@pytest.mark.parametrize("method", list(Method))
def test_cells_equal_the_best_single_cell_and_the_best_pair(method):
    options = {"method": method, "setup_cost": 90}
    surface = cost_surface(town.orders_frame(), town.network(), CenterOptions(**options))
    cells = town.cell_middles(*surface.grid.north_west, surface.costs.shape, 100)
    cells = [cell for cell in cells if town.link_m(cell) <= town.MAX_SNAP_M]
    costs = np.array([[town.cost_with(row, [x], method) for x in cells] for row in TOWN_ORDERS])
    best_pair = np.minimum(costs[:, :, None], costs[:, None, :]).sum(axis=0).min() + 2 * 90
    plan, _ = plan_of(count=2, **options)
    assert (len(plan.centers), plan.total_cost, plan.gap) == (2, pytest.approx(best_pair), 0)
    curve = [surface.direct_cost, costs.sum(axis=0).min() + 90, best_pair]
    assert plan.cost_by_count.total_cost[:3].tolist() == pytest.approx(curve)
    assert plan.cost_by_count.chosen.tolist() == [False, False, True, False, False]
    check_tables(plan)


@pytest.mark.parametrize("plots", [None, [{"geometry": at(1380, 560)}]])
def test_none_opens_if_none_pays_unless_the_count_asks(plots):
    plan, warnings = plan_of(plots, setup_cost=1e6)
    assert (len(plan.centers), plan.gap) == (0, 0)
    assert plan.total_cost == pytest.approx(sum(map(town.direct_cost, TOWN_ORDERS)))
    assert "No center pays" in warnings
    check_tables(plan)
    forced, warnings = plan_of(plots, 1, setup_cost=1e6)
    assert len(forced.centers) == 1
    assert "more than going direct" in warnings


@pytest.mark.parametrize("plots", [None, PLOTS])
@pytest.mark.parametrize("count", [None, 2])
def test_orders_that_can_only_go_direct(plots, count):
    plan, warnings = plan_of(plots, count, orders=TOWN_ORDERS[-1:], setup_cost=90)
    setup = 180 if count else 0  # two cells, or Gasworks and Quay
    assert plan.total_cost == pytest.approx(town.direct_cost(TOWN_ORDERS[-1]) + setup)
    assert (len(plan.centers), plan.gap) == (count or 0, 0)
    assert ("only because COUNT asks" in warnings) == bool(count)


def test_a_plots_own_cost_replaces_setup_and_land():
    plots = [PLOTS[0], PLOTS[1] | {"setup_cost": None, "center": None}]
    plan, warnings = plan_of(plots, 2, setup_cost=7, flat_land_cost_per_m2=2, center_area_m2=10)
    costs = dict(zip(plan.centers.center, plan.centers.setup_cost, strict=True))
    assert costs == {"Quay": 120, "Candidate in row 2": 27}
    assert "have no setup_cost" in warnings


def test_an_excluded_plot_is_named_and_not_opened():
    search = SearchArea(exclude=np.array([Point(PLOTS[0]["geometry"]).buffer(20)]))
    plan, warnings = plan_of(PLOTS, 3, search=search)
    assert set(plan.centers.center) == {"Sidings", "Gasworks", "Meadow"}
    assert "not considered: Quay" in warnings


def test_an_order_without_a_supplier_stays_in_the_allocations():
    plan, _ = plan_of(PLOTS, orders=[town.order(None, "Tower", "Glass", 5, "t", 3), *TOWN_ORDERS])
    first = plan.allocations.iloc[0]
    assert (first.material, first.way, first.geometry) == ("Glass", "left out", None)
    assert "incomplete" in plan.verdict


@pytest.mark.parametrize(
    ("room_t", "count", "message"),
    [
        (200, 2, "weigh 503.0 t and the centers can take 400.0 t, which is 103.0 t short"),
        (200, 3, r"whole of Brick at Tower \(row 1\). Turn on ALLOW_SPLIT"),
        (252, 2, "no choice of centers"),  # 240 t in one leaves 263 t for the other
    ],
)
def test_too_little_throughput_is_explained(room_t, count, message):
    plots = [plot | {"throughput_t": room_t} for plot in PLOTS]
    with pytest.raises(InfeasibleError, match=message):
        plan_of(plots, count, method=Method.ALL_VIA_CENTER)


def test_faulty_calls_are_refused():
    with pytest.raises(InputError, match="COUNT is 5, but only 4"):
        plan_of(PLOTS, 5)
    with pytest.raises(InputError, match="row 1, column 'tonnes_per_unit': the weight of Brick"):
        plan_of(PLOTS, orders=[TOWN_ORDERS[0] | {"unit": "pallet"}])
    with pytest.raises(InputError, match=r"(?s)Far.*MAX_SNAP"):
        plan_of([{"center": "Far", "geometry": at(9000, 0)}])
