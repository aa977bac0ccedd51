import csv
from datetime import date, datetime

import pytest
import shapely
from qgis.core import QgsDateTimeRange, QgsProcessingException, QgsVectorLayerTemporalContext
from qgis.PyQt.QtCore import QDateTime

from sitesupply.tests.calls.plantransfers import parameters as sample_call
from sitesupply.tests.folders import CASES, EXAMPLE
from sitesupply.tests.logistics.transfers.cases import paper_case, worked_case
from sitesupply.tests.logistics.transfers.simulator import Simulator
from sitesupply.tests.running import make_layer, run, write_csv

NO_CHARTS = {"CHART": None, "ROBUSTNESS_CHART": None, "TIME_LIMIT": 0}


def layers(case):
    return {name.upper(): make_layer(rows) for name, rows in case.items()} | NO_CHARTS


def shown_on(layer, day):
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    moments = (QDateTime(datetime(day.year, day.month, day.day, hour)) for hour in (1, 2))
    condition = layer.temporalProperties().createFilterString(context, QgsDateTimeRange(*moments))
    return {feature["period"] for feature in layer.getFeatures(condition)}


@pytest.mark.parametrize(
    ("link", "budget", "cost"), [(True, 0, 60), (False, 0, 960), (False, 1, 1080)]
)
def test_worked_case_from_layers(link, budget, cost):
    result = run("plantransfers", **layers(worked_case(link)), BUDGET_SITE_LOSS=budget)
    assert [plan["cost"] for plan in result.rows("FRONT")] == [cost] == [result["TOTAL_COST"]]


@pytest.mark.parametrize("level", [0.5, 50])
def test_the_service_level_is_a_share_or_a_percentage(level):
    result = run(
        "plantransfers",
        **layers(worked_case() | {"stock": []}) | {"STOCK": None},
        SERVICE_LEVEL=level,
    )
    assert result["TOTAL_COST"] == 50 * 12
    assert [(row["site"], row["quantity"]) for row in result.rows("UNMET")] == [
        ("A", 20),
        ("B", 30),
    ]


def test_flows_join_the_exact_positions_and_numbered_periods_play_as_days(tmp_path):
    result = run("plantransfers", **sample_call(tmp_path), **NO_CHARTS)
    (flow,) = result.rows("FLOWS")
    places = {row["location"]: row["geometry"] for row in result.rows("PLACES")}
    assert (flow["kind"], flow["quantity"]) == ("transfer", 60)
    assert flow["geometry"].equals(shapely.LineString([places["A"], places["B"]]))
    assert shown_on(result.layer("FLOWS"), date(2001, 1, 1)) == {1}
    assert shown_on(result.layer("FLOWS"), date(2001, 1, 2)) == set()


def test_the_published_tables_as_they_are_with_the_experts_weights(tmp_path):
    case = paper_case()
    published = {
        n.upper(): CASES / "mirghaderi" / f"{n}.csv" for n in ("needs", "sites", "substitutes")
    }
    drawn = {
        n.upper(): write_csv(tmp_path / f"{n}.csv", case[n])
        for n in ("links", "materials", "stock")
    }
    weights = run("bestworstweights", COMPARISONS=CASES / "bwm" / "comparisons.csv")["WEIGHTS"]
    result = run(
        "plantransfers",
        **published,
        **drawn,
        **NO_CHARTS,
        WEIGHTS=weights,
        MAX_PLANS=5,
        PLAN=2,
        ALL_FLOWS="TEMPORARY_OUTPUT",
        ROBUSTNESS=None,
    )
    front = result.rows("FRONT")
    assert "cost 0.372" in result.messages
    assert min(front, key=lambda plan: plan["score"])["plan"] == result["RECOMMENDED_PLAN"]
    replay = Simulator(case).replay(result.rows("DETAILS"))
    assert (replay.nominal_cost, replay.time) == pytest.approx((front[1]["cost"], front[1]["time"]))
    all_flows = result.rows("ALL_FLOWS")
    assert {flow["plan"] for flow in all_flows} == {1, 2, 3, 4, 5}
    assert [flow for flow in all_flows if flow["plan"] == 2] == result.rows("FLOWS")


@pytest.mark.parametrize("method", [0, 3])
def test_the_example_on_roads_with_dated_needs(tmp_path, method):
    tables = {path.stem.upper(): path for path in (EXAMPLE / "transfers").glob("*.csv")}
    charts = {name: tmp_path / f"{name}.png" for name in ("CHART", "ROBUSTNESS_CHART")}
    options = {"METHOD": method, "EVALUATIONS": 10, "MAX_PLANS": 3}
    result = run(
        "plantransfers",
        **tables,
        ROADS=EXAMPLE / "roads.geojson",
        FLOWS=tmp_path / "flows.gpkg",
        **options,
        **(NO_CHARTS | (charts if method else {"ROBUSTNESS": None})),
    )
    with tables["NEEDS"].open(encoding="utf-8") as stream:
        needed = sum(float(row["quantity"]) for row in csv.DictReader(stream))
    used = [r["quantity"] for r in result.rows("DETAILS") if r["kind"] in ("use", "substitution")]
    assert sum(used) == pytest.approx(needed)
    for flow in result.rows("FLOWS"):
        # The default vehicle carries 20 t, at 3 a km.
        assert flow["cost"] == pytest.approx(
            flow["geometry"].length / 1000 * 3 * flow["quantity"] / 20, rel=1e-3
        )
    flows = result.layer("FLOWS")
    flows.loadDefaultStyle()  # QGIS 3.22 resets the time settings when it opens a file
    colours = {c.value(): c.symbol().color().name() for c in flows.renderer().categories()}
    assert colours["dispatch"] != colours["transfer"]
    assert shown_on(flows, date(2027, 5, 16)) == {2}
    assert not method or all(path.read_bytes().startswith(b"\x89PNG") for path in charts.values())


def test_roads_without_a_center_are_refused():
    tables = {name.upper(): EXAMPLE / "transfers" / f"{name}.csv" for name in ("needs", "sites")}
    with pytest.raises(QgsProcessingException, match="CENTER"):
        run("plantransfers", **tables, ROADS=EXAMPLE / "roads.geojson")


NO_CHARTS = {"CHART": None, "ROBUSTNESS_CHART": None}


def twenty_tonnes(*sites):
    need = {"material": "Sand", "period": 1, "quantity": 20, "unit": "t"}
    return make_layer([need | {"site": site} for site in sites])


def test_the_center_may_be_typed_as_a_point():
    road = {"id": 1, "geometry": "LINESTRING (500000 5500000, 504000 5500000)"}
    result = run(
        "plantransfers",
        NEEDS=twenty_tonnes("A"),
        SITES=make_layer([{"site": "A", "geometry": "POINT (504000 5500000)"}], "Point"),
        CENTER="501000,5500000 [EPSG:32632]",
        ROADS=make_layer([road], "LineString"),
        VEHICLE_COST_PER_KM=2,
        VEHICLE_PAYLOAD=20,
        **NO_CHARTS,
    )
    assert result["TOTAL_COST"] == pytest.approx(3 * 2)


def test_a_table_of_distances_needs_each_pair_only_once():
    pairs = [("Center", "A", 50), ("B", "Center", 50), ("A", "B", 1)]
    distances = [{"origin": a, "destination": b, "distance_km": km} for a, b, km in pairs]
    result = run(
        "plantransfers",
        NEEDS=twenty_tonnes("A"),
        SITES=make_layer([{"site": "A"}, {"site": "B"}]),
        STOCK=make_layer([{"location": "B", "material": "Sand", "age": 0, "quantity": 20}]),
        DISTANCES=make_layer(distances),
        VEHICLE_COST_PER_KM=2,
        VEHICLE_PAYLOAD=20,
        **NO_CHARTS,
    )
    assert result["TOTAL_COST"] == pytest.approx(1 * 2)
    assert "no distance" not in result.warnings
