import csv
from collections import Counter
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsDateTimeRange,
    QgsFeatureRequest,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QEventLoop, QThread, QThreadPool, QTime, QTimer
from shapely import LineString, Point

from sitesupply.tests.calls.planchannels import parameters
from sitesupply.tests.folders import CASES, EXAMPLE
from sitesupply.tests.logistics.channels.random_cases import random_case
from sitesupply.tests.logistics.channels.replay import BrokenLimitError, replay
from sitesupply.tests.running import Log, as_text, make_layer, run, write_csv

PUBLISHED = parameters(None) | {"CHART": None}
EAST, NORTH = 500_000, 5_500_000


def published_rows(name):
    def typed(column, cell):
        if column in ("channel", "source", "material", "storage"):
            return cell
        return cell == "yes" if cell in ("yes", "no") else float(cell)

    with (CASES / "jaskowski" / f"{name}.csv").open() as stream:
        return [{k: typed(k, v) for k, v in row.items()} for row in csv.DictReader(stream)]


def published_case():
    return {name: published_rows(name) for name in ("needs", "channels", "offers", "storages")}


def test_the_published_case_with_stock_that_stays_in_its_channel():
    done = run("planchannels", **parameters(None))
    assert (done["TOTAL_COST"], done["GAP"], done.warnings) == (59_137.50, 0, "")
    assert sum(replay(published_case(), done.rows("PLAN"), 0.25).values()) == pytest.approx(
        59_137.5
    )
    assert Path(done["CHART"]).read_bytes().startswith(b"\x89PNG")


def test_the_published_case_with_pooled_stock_has_the_published_parts():
    done = run("planchannels", **PUBLISHED, STOCK_RULE=1)
    cost = {row["part"]: row["cost"] for row in done.rows("COSTS")}
    assert done["TOTAL_COST"] == 59_080
    assert (cost["purchase"], cost["capital"], cost["storage"]) == (49_300, 502, 680)
    assert cost["delivery"] + cost["transport"] + cost["handling"] == 8_598
    peaks = {row["storage"]: row["peak_area_m2"] for row in done.rows("AREAS")}
    assert peaks == {"site": 400, "yard": 280}
    assert replay(published_case(), done.rows("PLAN"), 0.25, pooled=True) == pytest.approx(cost)
    with pytest.raises(BrokenLimitError, match=r"stays in its channel|closed period"):
        replay(published_case(), done.rows("PLAN"), 0.25)


def test_layers_with_only_text_give_the_same_cost():
    names = ("NEEDS", "CHANNELS", "OFFERS", "STORAGES")
    layers = {name: QgsVectorLayer(str(PUBLISHED[name]), name, "ogr") for name in names}
    assert run("planchannels", **PUBLISHED | layers)["TOTAL_COST"] == 59_137.50


def test_an_infeasible_case_names_the_need_and_the_limits(tmp_path):
    needs = published_rows("needs")
    needs[0] |= {"quantity": 2000, "buffer": 0}  # the quarries have 500 + 700 + 600
    with pytest.raises(QgsProcessingException) as error:
        run("planchannels", **PUBLISHED | {"NEEDS": write_csv(tmp_path / "needs.csv", needs)})
    assert "Aggregate, period 1: the need of 2,000 is short by 200" in str(error.value)
    assert "Quarry B (700 in period 1)" in str(error.value)


def at(east_km, north_km):
    return Point(EAST + 1000 * east_km, NORTH + 1000 * north_km)


def by_way_of_a_yard(need, **more):
    """The pit is 3 + 4 km from the yard by road, and the yard 2 km from the site."""
    roads = [LineString([at(0, 0), at(3, 0), at(3, 4), at(5, 4)]), LineString([at(0, 9), at(1, 9)])]
    channel = {"material": "Sand", "storage": "Yard", "units_per_m2": 2, "cost_per_unit_km": 0.5}
    offers = [
        {"source": "Pit", "material": "Sand", "price": 10, "geometry": at(0, 0)},
        {"source": "Island", "material": "Sand", "price": 1, "geometry": at(0, 9)},
    ]
    channels = [channel | {"channel": name, "source": name} for name in ("Pit", "Island")]
    channels[0]["delivery_cost"] = 20
    inputs = {
        "NEEDS": make_layer(
            [{"site": "Hall", "material": "Sand", "quantity": 100} | need], "Point"
        ),
        "CHANNELS": make_layer(channels),
        "OFFERS": make_layer(offers, "Point"),
        "STORAGES": make_layer([{"storage": "Yard", "geometry": at(3, 4)}], "Point"),
        "ROADS": make_layer([{"geometry": road} for road in roads], "LineString"),
    }
    return run("planchannels", CHART=None, **inputs | more)


def shown_on(layer, day):
    hours = QgsDateTimeRange(QDateTime(day, QTime(10, 0)), QDateTime(day, QTime(14, 0)))
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    request = QgsFeatureRequest()
    request.setFilterExpression(layer.temporalProperties().createFilterString(context, hours))
    return sorted((f["destination"], f["quantity"]) for f in layer.getFeatures(request))


def test_dated_demand_goes_by_road_and_its_flows_play_in_time():
    done = by_way_of_a_yard({"start": "2027-03-01", "finish": "2027-03-12", "geometry": at(5, 4)})
    assert done["TOTAL_COST"] == pytest.approx(20 + 100 * (10 + 0.5 * (7 + 2)), rel=1e-3)
    assert "Channel Island (Island to Yard) is not used" in done.warnings
    lengths = {row["destination"]: row["geometry"].length for row in done.rows("FLOWS")}
    assert lengths == pytest.approx({"Yard": 7000, "Hall": 2000})
    flows = done.layer("FLOWS")
    assert shown_on(flows, QDate(2027, 3, 7)) == [("Hall", 50), ("Yard", 100)]
    assert shown_on(flows, QDate(2027, 3, 8)) == [("Hall", 50)]
    assert {row["role"] for row in done.rows("PLACES")} == {"source", "yard", "site"}


def test_a_site_without_a_position_is_planned_up_to_its_yard():
    done = by_way_of_a_yard({"period": 2})
    assert done["TOTAL_COST"] == pytest.approx(20 + 100 * (10 + 0.5 * 7), rel=1e-3)
    assert "from Yard to Hall is not known" in done.warnings
    assert shown_on(done.layer("FLOWS"), QDate(2001, 1, 2)) == [("Hall", 100), ("Yard", 100)]
    assert shown_on(done.layer("FLOWS"), QDate(2001, 1, 1)) == []


def test_a_table_of_distances_stands_in_for_roads():
    ways = [("Pit", "Yard", 10), ("Island", "Yard", 40), ("Yard", "Hall", 1)]
    table = [dict(zip(("origin", "destination", "distance_km"), way, strict=True)) for way in ways]
    done = by_way_of_a_yard({"period": 1}, ROADS=None, DISTANCES=make_layer(table))
    assert done["TOTAL_COST"] == 20 + 100 * (10 + 0.5 * 11)


def test_runs_at_once_in_the_background_leave_each_other_alone(tmp_path):
    """One would search for minutes and is cancelled when the other has finished."""
    case = random_case(1, periods=30, channels=8, materials=3)
    long = {name.upper(): write_csv(tmp_path / f"{name}.csv", rows) for name, rows in case.items()}
    algorithm = QgsApplication.processingRegistry().algorithmById("sitesupply:planchannels")
    manager, loop, outcomes, alive = QgsApplication.taskManager(), QEventLoop(), {}, []
    QThreadPool.globalInstance().setMaxThreadCount(max(2, QThread.idealThreadCount()))

    def start(name, inputs, then):
        context, log = QgsProcessingContext(), Log()
        task = QgsProcessingAlgRunnerTask(algorithm, as_text(inputs), context, log)
        task.executed.connect(lambda _, results: (outcomes.update({name: results}), then()))
        alive.extend((context, log, task))
        manager.addTask(task)
        return log

    long_log = start("long", long | {"MAX_GAP": 0, "TIME_LIMIT": 0}, loop.quit)
    start("short", PUBLISHED, long_log.cancel)
    QTimer.singleShot(120_000, loop.quit)
    loop.exec()
    long_log.cancel()
    assert list(outcomes) == ["short", "long"]
    assert outcomes["short"]["TOTAL_COST"] == 59_137.50
    assert "TOTAL_COST" not in outcomes["long"]


def test_the_example_plans_all_that_its_model_needs():
    demand = run("ifcdemand", IFC=EXAMPLE / "models" / "market_hall.ifc")
    names = ("channels", "offers", "storages")
    tables = {name.upper(): EXAMPLE / "channels" / f"{name}.csv" for name in names}
    roads = EXAMPLE / "roads.geojson"
    done = run("planchannels", NEEDS=demand["DEMAND"], ROADS=roads, MAX_GAP=5, **tables)
    needed, delivered = Counter(), Counter()
    for rows, sums in ((demand.rows("DEMAND"), needed), (done.rows("PLAN"), delivered)):
        for row in rows:
            sums[row["material"]] += row["quantity"]
    assert dict(delivered) == pytest.approx(dict(needed))
    assert done.warnings == ""
    assert all(row["geometry"].length > 0 for row in done.rows("FLOWS"))
