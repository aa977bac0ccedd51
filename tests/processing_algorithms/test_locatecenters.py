"""`locatecenters` in QGIS."""

import itertools

import pytest
from qgis.core import QgsProcessingException

from sitesupply.tests.calls.costsurface import parameters
from sitesupply.tests.logistics.consolidation import town
from sitesupply.tests.logistics.consolidation.town import TOWN_ORDERS, at
from sitesupply.tests.running import make_layer, run

PLOTS = {"Quay": (120, at(1380, 560)), "Sidings": (200, at(1680, 1000)), "Farm": (900, at(0, 900))}


def test_the_orders_and_roads_alone_are_a_valid_call(tmp_path):
    call = parameters(tmp_path)
    result = run("locatecenters", ORDERS=call["ORDERS"], ROADS=call["ROADS"])
    centers = [center["geometry"] for center in result.rows("CENTERS")]
    assert result["TOTAL_COST"] == pytest.approx(town.total_with(centers))
    assert result["GAP"] == 0
    assert "SETUP_COST is 0" in result.warnings


def test_one_center_on_the_grid_is_the_surfaces_best_cell(tmp_path):
    surface = run("costsurface", **parameters(tmp_path))
    result = run("locatecenters", **parameters(tmp_path), COUNT=1, CHART=tmp_path / "chart.png")
    assert result["TOTAL_COST"] == pytest.approx(surface["BEST_COST"])
    assert result.rows("CENTERS")[0]["geometry"] == surface.rows("BEST")[0]["geometry"]
    assert [row["centers"] for row in result.rows("COST_BY_COUNT")] == [0, 1, 2, 3]
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_outlines_of_plots_equal_enumeration_and_the_flows_lie_on_the_roads(tmp_path):
    outlines = [
        {"Name": name, "Rent": cost, "geometry": point.buffer(20, cap_style="square")}
        for name, (cost, point) in PLOTS.items()
    ]
    result = run(
        "locatecenters",
        **parameters(tmp_path),
        CANDIDATES=make_layer(outlines, "Polygon"),
        ALLOCATIONS=tmp_path / "flows.gpkg",
    )
    totals = {
        names: sum(PLOTS[x][0] for x in names) + town.total_with([PLOTS[x][1] for x in names])
        for count in range(4)
        for names in itertools.combinations(PLOTS, count)
    }
    assert (result["TOTAL_COST"], result["GAP"]) == (pytest.approx(min(totals.values())), 0)
    assert {row["center"] for row in result.rows("CENTERS")} == set(min(totals, key=totals.get))
    flows = result.rows("ALLOCATIONS")
    assert [flow["material"] for flow in flows] == [row["material"] for row in TOWN_ORDERS]
    for flow in flows:
        assert flow["geometry"].length == pytest.approx(1000 * flow["distance_km"])
    layer = result.layer("ALLOCATIONS")
    assert [each.label() for each in layer.renderer().categories()] == ["Quay", "Sidings", "Direct"]
    assert {row["name"] for row in result.rows("PLACES")} == set(town.PLACES)


def test_a_spreadsheet_of_plots_with_a_throughput_and_split_orders(tmp_path):
    plots = tmp_path / "plots.csv"
    plots.write_text("Plot;Fixed cost;Throughput (kg);lon;lat\nQuay;12,5;100000;9,0176;45,1585\n")
    call = parameters(tmp_path) | {"ORDERS": make_layer(TOWN_ORDERS[:1], "LineString")}
    result = run("locatecenters", **call, CANDIDATES=plots, ALLOW_SPLIT=True)
    [center] = result.rows("CENTERS")
    assert (center["setup_cost"], center["load_t"]) == pytest.approx((12.5, 100))
    via = town.via_cost(TOWN_ORDERS[0], center["geometry"])
    expected = 12.5 + (100 * via + 140 * town.direct_cost(TOWN_ORDERS[0])) / 240
    assert result["TOTAL_COST"] == pytest.approx(expected)


def test_faults_in_the_plots_are_reported_together(tmp_path):
    plots = tmp_path / "plots.csv"
    plots.write_text("center,setup_cost,lon,lat\nA,-5,9.0176,45.1585\nB,3,45.1585,9.0176\n")
    with pytest.raises(QgsProcessingException, match=r"(?s)row 2, column 'setup_cost'.*swapped"):
        run("locatecenters", **parameters(tmp_path), CANDIDATES=plots)
