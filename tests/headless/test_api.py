"""The Python API against the plugin, on files and on frames."""

import json
import logging
from importlib import import_module

import geopandas as gpd
import pandas as pd
import pytest
import shapely

from sitesupply import headless
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.folders import CASES, EXAMPLE, real_file
from sitesupply.tests.headless.comparing import assert_same_rows, records
from sitesupply.tests.running import UTM, run

# For each algorithm: its function, and the outputs that have another name there.
FUNCTIONS = {
    "applydelays": ("apply_delays", {}),
    "bestworstweights": ("best_worst_weights", {}),
    "costsurface": ("cost_surface", {}),
    "ifcdemand": ("ifc_demand", {}),
    "importschedule": ("import_schedule", {}),
    "locatecenters": ("locate_centers", {}),
    "planchannels": ("plan_channels", {}),
    "planproject": ("plan_project", {}),
    "roaddistances": ("road_distances", {"OUTPUT": "distances"}),
    "selectsuppliers": ("select_suppliers", {}),
    "supplierrisk": ("supplier_risk", {"OUTPUT": "risk"}),
    "truckmovements": ("truck_movements", {}),
}
ROAD = shapely.LineString([(500_000, 5_000_000), (505_000, 5_000_000)])
NEED = {"site": "School", "activity": "Walls", "material": "Brick", "quantity": 30, "unit": "t"}
DATES = {"start": "2027-03-01", "finish": "2027-03-31"}
QUOTE = {"supplier": "Kiln", "material": "Brick", "price": 100, "fee_per_km": 2, "capacity": 10}


def on_the_road(row, km):
    return gpd.GeoDataFrame([row], geometry=[ROAD.interpolate(km * 1000)], crs=UTM)


@pytest.fixture
def job():
    return {
        "demand": on_the_road(NEED | DATES, 4),
        "suppliers": on_the_road(QUOTE, 1),
        "roads": gpd.GeoDataFrame(geometry=[ROAD], crs=UTM),
    }


@pytest.mark.parametrize("algorithm", FUNCTIONS)
def test_each_function_gives_what_its_algorithm_gives(algorithm, tmp_path):
    function, renamed = FUNCTIONS[algorithm]
    parameters = import_module(f"sitesupply.tests.calls.{algorithm}").parameters(tmp_path)
    expected = run(algorithm, **parameters)
    result = getattr(headless, function)(**{k.lower(): v for k, v in parameters.items()})
    compared = 0
    for output, value in expected.results.items():
        ours = getattr(result, renamed.get(output, output.lower()), None)
        if isinstance(ours, pd.DataFrame):
            assert_same_rows(records(ours), expected.rows(output), output)
        elif isinstance(ours, float | int):
            assert ours == pytest.approx(value, rel=1e-7, abs=1e-9), output
        compared += isinstance(ours, pd.DataFrame | float | int)
    assert compared
    assert list(result.warnings) == expected.log.warnings


def test_every_public_name_is_there():
    assert {name for name in headless.__all__ if name.islower()} == {
        function for function, _ in FUNCTIONS.values()
    }
    assert all(getattr(headless, name).__name__ == name for name in headless.__all__)


def test_frames_in_any_crs_give_ground_distances_and_stay_unchanged(job):
    job["demand"] = job["demand"].to_crs(4326).rename_geometry("place").set_index("site")
    job["roads"] = job["roads"].to_crs(3857)
    before = {name: frame.copy() for name, frame in job.items()}
    supply = headless.select_suppliers(**job)
    assert supply.total_cost == pytest.approx(30 * 100 + 3 * 3 * 2)  # three trucks, 3 km each
    assert supply.orders.crs == UTM
    assert supply.orders["site"].tolist() == ["School"]
    assert all(job[name].equals(frame) for name, frame in before.items())


def test_one_result_is_the_next_input(job):
    supply = headless.select_suppliers(**job)
    traffic = headless.truck_movements(supply.orders, supply.deliveries, period="month")
    surface = headless.cost_surface(supply.orders.to_crs(4326), job["roads"], land_cost=1)
    assert traffic.by_period["trips"].tolist() == [3]
    assert surface.direct_cost == pytest.approx(3 * 3 * 2)
    assert surface.best_cost == pytest.approx(3 * 3 * 2 + 2000)  # the land of a center unused
    assert (surface.saving, len(surface.best)) == (0, 0)


def test_a_table_of_distances_and_plain_frames_need_no_positions():
    tables = {name: CASES / "deng" / f"{name}.csv" for name in ("demand", "suppliers", "distances")}
    supply = headless.select_suppliers(**{name: pd.read_csv(x) for name, x in tables.items()})
    expected = run("selectsuppliers", **{name.upper(): x for name, x in tables.items()})
    assert supply.total_cost == pytest.approx(expected["TOTAL_COST"])


def test_a_city_shapefile_in_feet_gives_the_plugins_distances(tmp_path):
    roads = real_file("roads/sf_datasf/stclines_streets.shp")
    frame = pd.DataFrame(
        {"name": ["A", "B"], "lon": [-122.4115, -122.472], "lat": [37.7765, 37.716]}
    )
    frame.to_csv(places := tmp_path / "places.csv", index=False)
    expected = run("roaddistances", ROADS=roads, ORIGINS=places, DESTINATIONS=places).rows("OUTPUT")
    found = headless.road_distances(roads, frame, frame).distances["distance_km"]
    assert found.tolist() == pytest.approx([row["distance_km"] for row in expected], rel=1e-6)


def test_a_layer_is_picked_from_several_only_if_it_is_plain_which(job, tmp_path):
    path = tmp_path / "town.gpkg"
    for name, frame in job.items():
        frame.to_file(path, layer=name)
    with pytest.raises(headless.InputError, match=r"no layer is named.*town\.gpkg\|layername="):
        headless.select_suppliers(path, job["suppliers"], path)
    supply = headless.select_suppliers(f"{path}|layername=demand", job["suppliers"], path)
    assert supply.total_cost == pytest.approx(3018)


@pytest.mark.parametrize("start", ["2027-03-01", "2027-03-01T00:00:00+01:00"])
def test_a_layers_dates_and_ids_stay_as_they_were_saved(job, tmp_path, start):
    point = {"type": "Point", "coordinates": [9.04, 45.1535]}
    needs = (NEED | DATES | {"start": start, "activity_id": each} for each in (7, None))
    features = [{"type": "Feature", "properties": need, "geometry": point} for need in needs]
    path = tmp_path / "demand.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    orders = headless.select_suppliers(**job | {"demand": path}).orders
    assert orders["start"].tolist() == [pd.Timestamp("2027-03-01")] * 2
    assert orders["activity_id"].tolist() == ["7", None]


def test_a_cut_off_osm_file_is_refused(job, tmp_path):
    path = tmp_path / "half.osm.pbf"
    path.write_bytes(real_file("roads/helsinki.osm.pbf").read_bytes()[:600_000])
    with pytest.raises(headless.InputError, match=r"half\.osm\.pbf: the file is damaged"):
        headless.select_suppliers(**job | {"roads": path})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vehicle_wieght": 26}, "no option vehicle_wieght. Did you mean vehicle_weight?"),
        ({"max_snap": -1, "cost": "cheap"}, "2 problems"),
        ({"holding_cost": float("nan")}, "HOLDING_COST is 'nan'"),
        ({"roads": None}, "Give ROADS, or a table of DISTANCES"),
        ({"roads": gpd.GeoDataFrame(geometry=[ROAD])}, "has no CRS"),
        ({"roads": pd.DataFrame({"name": ["High Street"]})}, "ROADS: it has no geometry"),
        ({"roads": pd.DataFrame({"geometry": [ROAD.wkt]})}, "holds no shapes"),
        ({"roads": EXAMPLE / "rules.csv"}, "rules.csv: it has no geometry"),
        ({"roads": EXAMPLE / "project.ini"}, "no map layer"),
        ({"suppliers": [QUOTE]}, "SUPPLIERS is a list"),
        ({"suppliers": on_the_road(QUOTE | {"price": -1}, 1)}, "SUPPLIERS, row 1, column 'price'"),
    ],
)
def test_bad_input_is_named(job, changes, message):
    with pytest.raises(headless.InputError) as caught:
        headless.select_suppliers(**job | changes)
    assert message in str(caught.value)


def test_warnings_are_logged_unless_the_caller_listens(job, caplog):
    job["demand"] = pd.concat([job["demand"], job["demand"].assign(material="Thatch")])
    with caplog.at_level(logging.WARNING, "sitesupply"):
        supply = headless.select_suppliers(**job)
        headless.select_suppliers(**job, progress=(listener := Recorder()))
    assert not supply.complete
    assert "Thatch" in supply.warnings[0]
    assert caplog.messages == listener.warnings == list(supply.warnings)
