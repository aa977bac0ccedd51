"""The cost surface against brute force and arithmetic."""

import numpy as np
import pytest
import shapely
from shapely import LineString, MultiLineString, MultiPolygon, box

from sitesupply.logistics import limits
from sitesupply.logistics.consolidation.grid import Grid
from sitesupply.logistics.consolidation.options import CenterOptions, Method, SearchArea
from sitesupply.logistics.consolidation.surface import cost_surface
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.consolidation import town
from sitesupply.tests.logistics.consolidation.town import EAST, NORTH, TOWN_ORDERS, at


def surface_of(orders=TOWN_ORDERS, streets=town.STREETS, search=None, **options):
    log = Recorder()
    surface = cost_surface(
        town.orders_frame(orders),
        town.network(streets),
        CenterOptions(**options),
        search or SearchArea(),
        log,
    )
    return surface, "\n".join(log.warnings)


def middles(surface):
    grid = surface.grid
    return town.cell_middles(grid.west, grid.north, surface.costs.shape, grid.cell_size_m)


def polygons(*shapes):
    array = np.empty(len(shapes), dtype=object)
    array[:] = shapes
    return array


@pytest.mark.parametrize("method", list(Method))
@pytest.mark.parametrize("capacity", [None, 20])
def test_every_cell_equals_brute_force(method, capacity):
    surface, _ = surface_of(
        method=method, setup_cost=150, handling_cost_per_t=0.4, center_capacity=capacity
    )
    expected = town.surface_by_brute_force(
        middles(surface), method, 150, capacity=capacity, handling=0.4
    )
    assert 0 < np.isnan(expected).sum() < len(expected) / 4
    np.testing.assert_allclose(surface.costs.ravel(), expected, rtol=1e-9)
    assert surface.best_cost == pytest.approx(np.nanmin(expected))
    assert surface.direct_cost == pytest.approx(
        sum(town.direct_cost(x, method) for x in TOWN_ORDERS)
    )


def test_a_straight_road_by_hand():
    road = [{"geometry": LineString([at(0, 50), at(10_000, 50)])}]
    row = TOWN_ORDERS[0] | {"geometry": LineString([at(0, 50), at(10_000, 50)]), "holding_cost": 0}
    surface, _ = surface_of([row], road, setup_cost=1000, handling_cost_per_t=2)
    # Direct, 80 loads of 3 t go 10 km. From the last cell they go 50 m, after 10 full trucks.
    assert surface.direct_cost == pytest.approx(80 * 10 * 9)
    assert surface.best_cost == pytest.approx(1000 + 10 * 9.95 * 9 + 80 * 0.05 * 9 + 2 * 240)
    assert surface.best.geometry[0] == at(9950, 50)
    assert surface.best.load_t[0] == 240


def test_the_comparison_gives_each_site_its_own_costs_and_adds_up():
    surface, _ = surface_of(setup_cost=150)
    center = surface.best.geometry[0]
    for site in surface.comparison.itertuples():
        own = [row for row in TOWN_ORDERS if row["site"] == site.site]
        assert site.cost_without_center == pytest.approx(sum(map(town.direct_cost, own)))
        running = site.cost_with_center - site.setup_share
        assert running == pytest.approx(town.total_with([center], orders=own))
        assert site.geometry == town.PLACES[site.site]
    assert surface.comparison.cost_with_center.sum() == pytest.approx(surface.best_cost)
    assert surface.comparison.saving.sum() == pytest.approx(surface.saving)


def test_when_no_center_pays_it_is_said_with_the_setup_cost_that_would():
    free, _ = surface_of()
    surface, warnings = surface_of(setup_cost=1e6)
    assert (surface.pays, surface.saving, len(surface.best), len(surface.near_best)) == (0, 0, 0, 0)
    assert "No center pays" in warnings
    assert f"less than {free.saving:,.2f}" in warnings
    assert surface.comparison.verdict.str.startswith("No center pays").all()


def test_a_free_center_on_the_direct_route_does_not_pay_by_rounding():
    line = LineString([at(0, 50), at(7777, 50)])
    row = town.order("Mixers", "Tower", "Sand", 70, "t", 3, fee_per_km=3.3, capacity=7)
    surface, _ = surface_of([row | {"geometry": line}], [{"geometry": line}])
    assert not surface.pays
    assert surface.comparison.orders_via[0] == 0


@pytest.mark.parametrize(("setup", "percent"), [(150, 10), (1500, 80)])
def test_the_zone_holds_the_paying_cells_near_the_best(setup, percent):
    surface, _ = surface_of(setup_cost=setup, near_best_percent=percent)
    costs = town.surface_by_brute_force(middles(surface), setup=setup)
    expected = (costs <= np.nanmin(costs) * (1 + percent / 100)) & (costs < surface.direct_cost)
    zone = surface.near_best.iloc[0]
    assert shapely.contains(zone.geometry, middles(surface)).tolist() == expected.tolist()
    assert zone.area_ha == zone.geometry.area / 10_000 == expected.sum() > 1


def test_area_and_exclusions_leave_the_other_cells_as_they_are():
    area = box(EAST + 230, NORTH - 900, EAST + 1420, NORTH + 720)
    lakes = [box(EAST + x, NORTH + 200, EAST + x + 300, NORTH + 500) for x in (900, 1000)]
    search = SearchArea(polygons(area), polygons(None, MultiPolygon(lakes)))
    surface, _ = surface_of(search=search)
    assert (surface.grid.west % 100, surface.grid.north % 100) == (0, 0)
    allowed = shapely.contains(area - shapely.union_all(lakes), middles(surface))
    expected = np.where(allowed, town.surface_by_brute_force(middles(surface)), np.nan)
    np.testing.assert_allclose(surface.costs.ravel(), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("search", "message"),
    [
        (SearchArea(area=polygons(box(0, 0, 9, 9))), "AREA lies outside the roads"),
        (SearchArea(area=polygons()), "AREA holds no polygon"),
        (SearchArea(exclude=polygons(at(0, 0).buffer(9000))), "outside EXCLUDE"),
        (SearchArea(area=polygons(at(850, 1000).buffer(80))), "Raise MAX_SNAP"),
        (SearchArea(land_cost=lambda x, y: x * np.nan), "no value in any usable cell"),
        (SearchArea(land_cost=lambda x, y: x * 0 - 9999), "below 0, such as -9999"),
    ],
)
def test_a_search_that_leaves_no_cell_says_why(search, message):
    with pytest.raises(InputError, match=message):
        surface_of(search=search)


def test_land_of_unknown_cost_is_not_taken_as_free():
    search = SearchArea(land_cost=lambda x, y: np.where(x < EAST + 1000, 2.0, np.nan))
    plain, _ = surface_of()
    west = (shapely.get_x(middles(plain)) < EAST + 1000).reshape(plain.costs.shape)
    surface, warnings = surface_of(search=search, center_area_m2=100)
    np.testing.assert_allclose(surface.costs, plain.costs + np.where(west, 200, np.nan))
    assert "LAND_COST has no value" in warnings
    filled, _ = surface_of(search=search, center_area_m2=100, flat_land_cost_per_m2=5)
    np.testing.assert_allclose(filled.costs, plain.costs + np.where(west, 200, 500))


def test_merged_layers_repeat_ids_and_hold_multi_lines():
    merged = [
        row | {"order_id": "1", "geometry": MultiLineString([row["geometry"]])}
        for row in TOWN_ORDERS
    ]
    merged[1]["site"] = " SCHOOL"
    surface, warnings = surface_of(merged, setup_cost=1)
    np.testing.assert_allclose(surface.costs, surface_of(setup_cost=1)[0].costs)
    assert (len(surface.comparison), warnings) == (3, "")
    assert "merged twice" in surface_of(merged * 2)[1]


def test_sites_of_one_name_in_different_places_stay_apart():
    surface, warnings = surface_of([row | {"site": "Site"} for row in TOWN_ORDERS])
    assert surface.comparison.site.tolist() == ["Site", "Site (2)", "Site (3)"]
    assert "count as different sites" in warnings


def test_orders_that_cannot_be_costed_are_named_and_the_total_says_so():
    gaps = [
        town.order(None, "Tower", "Glass", 5, "t", 3),
        TOWN_ORDERS[0] | {"site": "Depot", "material": "Lime", "geometry": None},
        town.order(None, "Tower", "Nothing", 0, "t", 3),
    ]
    surface, warnings = surface_of(TOWN_ORDERS + gaps)
    np.testing.assert_allclose(surface.costs, surface_of()[0].costs)
    assert "no supplier, and are left out: Glass at Tower (row 7)" in warnings
    assert "no geometry, and are left out: Lime at Depot (row 8)" in warnings
    assert "leaves out 2 of the orders" in surface.verdict
    sites = surface.comparison.set_index("site")
    assert sites.orders_left_out.to_dict() == {"Tower": 1, "School": 0, "Clinic": 0, "Depot": 1}
    assert np.isnan(sites.cost_without_center["Depot"])


@pytest.mark.parametrize("method", list(Method))
def test_a_supplier_on_an_island_is_left_out_and_no_center_serves_from_there(method):
    island = {"geometry": LineString([at(4000, 0), at(9000, 0)]), "oneway": "no"}
    stranded = TOWN_ORDERS[0] | {"material": "Stone", "supplier": "Quarry"}
    stranded["geometry"] = LineString([at(5000, 0), town.PLACES["Tower"]])
    streets = [*town.STREETS, island]
    surface, warnings = surface_of([*TOWN_ORDERS, stranded], streets, method=method)
    assert "no way from supplier to site, and are left out: Stone at Tower" in warnings
    assert surface.best_cost == pytest.approx(surface_of(method=method)[0].best_cost)
    there = surface.costs.ravel()[middles(surface).index(at(5050, 50))]
    np.testing.assert_allclose(there, np.nan if method else surface.direct_cost)


def test_orders_without_lines_are_refused():
    with pytest.raises(InputError, match="no order has both a supplier and a line"):
        surface_of([row | {"geometry": None} for row in TOWN_ORDERS])


@pytest.mark.parametrize(
    ("change", "options", "warning"),
    [
        ({"unit": "pallet"}, {"handling_cost_per_t": 1}, "unknown weight: Brick at Tower"),
        ({"distance_km": 30}, {}, "differs from distance_km"),
        ({"holding_cost": None, "inventory_cost": 9}, {}, "their holding_cost is empty"),
        (
            {"order_cost": 5, "deliveries": 80, "ordering_cost": 400},
            {},
            "order_cost_basis is empty",
        ),
        ({"fee_per_km": None}, {}, "trips cost nothing"),
        ({}, {"method": Method.ALL_VIA_CENTER, "handling_cost_per_t": 1}, "no HANDLING_COST"),
    ],
)
def test_what_the_costs_lack_is_warned_of(change, options, warning):
    assert warning in surface_of([TOWN_ORDERS[0] | change], **options)[1]


def test_only_direct_only_orders_give_a_flat_surface():
    surface, _ = surface_of(TOWN_ORDERS[-1:], method=Method.ALL_VIA_CENTER, setup_cost=7)
    expected = town.direct_cost(TOWN_ORDERS[-1], 1) + 7
    assert (np.nanmin(surface.costs), np.nanmax(surface.costs)) == pytest.approx((expected,) * 2)


def test_too_fine_a_grid_is_refused_with_a_size_that_fits():
    bounds = (0, 0, 60_000, 60_000)  # 2,000 by 2,000 cells of 30 m
    with pytest.raises(InputError, match="Raise CELL_SIZE to 30 m"):
        Grid.over(bounds, 5)
    assert Grid.over(bounds, 30).cells == limits.GRID_CELLS
