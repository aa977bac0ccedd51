"""Trucks on a one-way block: out along the south side (2 km), back round the rest (4 km)."""

from datetime import date

import pytest
import shapely
from qgis.core import QgsProcessingException

from sitesupply.tests.running import make_layer, run, write_csv

X, Y = 500_000, 5_000_000


def line(*km):
    return shapely.LineString([(X + 1000 * east, Y + 1000 * north) for east, north in km])


def order(order_id, site="East", route=((0, 0), (2, 0)), **changes):
    return {
        "order_id": order_id,
        "site": site,
        "activity": "Walls",
        "material": "Brick",
        "quantity": 30,
        "unit": "t",
        "start": "2027-03-01",
        "finish": "2027-03-31",
        "supplier": "Kiln",
        "capacity": 20,
        "vehicle_class": "Lorry",
        "distance_km": line(*route).length / 1000,
        "geometry": line(*route),
    } | changes


def delivery(order_id, day, quantity=10):
    return {"order_id": order_id, "date": day, "quantity": quantity}


ORDERS = [order("007"), order("008", "Middle", ((0, 0), (1, 0)))]
DELIVERIES = [
    delivery("007", "2027-03-01"),
    delivery("007", "2027-03-03", 20),
    delivery("008", "2027-03-03"),
    delivery("008", "2027-03-03"),
    delivery("008", "2027-04-01"),
]
LORRY = {"vehicle_class": "LORRY", "empty_kg_per_km": 0.6, "full_kg_per_km": 1.0}


def count(orders=ORDERS, deliveries=DELIVERIES, vehicles=(LORRY,), **more):
    if vehicles:
        more["VEHICLES"] = make_layer(vehicles)
    tables = {"ORDERS": make_layer(orders, "LineString"), "DELIVERIES": make_layer(deliveries)}
    return run("truckmovements", **tables, **more)


def loads_at(result, east, north):
    point = shapely.Point(X + 1000 * east, Y + 1000 * north)
    (row,) = (row for row in result.rows("ROAD_LOADS") if row["geometry"].distance(point) < 1)
    return row["trips"], row["empty_returns"], row["movements"], row["load_t"]


def test_carbon_counts_the_load_out_and_the_empty_way_back():
    # Half full is 0.8 kg/km. East: 2 km at 0.8 and at 1.0. Middle: three times 1 km at 0.8.
    assert count()["CARBON_KG"] == pytest.approx(2 * 0.8 + 2 * 1.0 + 3 * 0.8 + 7 * 0.6)


def test_a_payload_measures_the_load_by_weight():
    result = count(vehicles=[LORRY | {"payload_t": 40}])
    assert result["CARBON_KG"] == pytest.approx(2 * 0.7 + 2 * 0.8 + 3 * 0.7 + 7 * 0.6)


def test_an_order_in_pieces_weighs_what_its_load_states():
    # As the cost surface reads it: 60 t in 30 pieces, of which the trucks bring 10 and 20.
    orders = [order("007", unit="pcs", load_t=60)]
    result = count(orders, DELIVERIES[:2], [LORRY | {"payload_t": 80}])
    assert loads_at(result, 0.5, 0) == (2, 2, 4, 60)
    assert result["CARBON_KG"] == pytest.approx(2 * 0.7 + 2 * 0.8 + 4 * 0.6)


def test_shared_stretches_add_up():
    result = count()
    assert loads_at(result, 0.5, 0) == (5, 5, 10, 60)
    assert loads_at(result, 1.5, 0) == (2, 2, 4, 30)


def test_one_way_streets_send_trucks_back_another_way():
    block = {"oneway": "yes", "geometry": line((0, 0), (2, 0), (2, 1), (0, 1), (0, 0))}
    result = count(ROADS=make_layer([block], "LineString"))
    assert result["CARBON_KG"] == pytest.approx(6.0 + (2 * 4 + 3 * 5) * 0.6)
    assert loads_at(result, 0.5, 0) == (5, 0, 5, 60)
    assert loads_at(result, 1.5, 0) == (2, 3, 5, 30)
    assert loads_at(result, 1, 1) == (0, 5, 5, 0)


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (0, [(1, "East", 1), (3, "East", 1), (3, "Middle", 2), (32, "Middle", 1)]),
        (1, [(1, "East", 2), (1, "Middle", 2), (5, "Middle", 1)]),
        (2, [(1, "East", 2), (1, "Middle", 2), (2, "Middle", 1)]),
    ],
)
def test_trips_and_movements_by_period(period, expected):
    rows = count(PERIOD=period).rows("BY_PERIOD")
    assert [(row["period"], row["site"], row["trips"]) for row in rows] == expected
    assert all(row["movements"] == 2 * row["trips"] for row in rows)


def test_peak_days():
    result = count()
    assert (result["PEAK_DAY"], result["PEAK_DAY_TRIPS"]) == ("2027-03-03", 3)
    assert (result["TRIPS"], result["MOVEMENTS"]) == (5, 10)
    peaks = {r["site"]: (r["peak_day"], r["peak_day_trips"]) for r in result.rows("BY_SITE")}
    assert peaks == {"East": (date(2027, 3, 1), 1), "Middle": (date(2027, 3, 3), 2)}


def test_an_unknown_class_is_named_and_takes_the_average_truck():
    result = count([order("007", unit="pcs")], [delivery("007", "2027-03-01", 20)], vehicles=())
    assert "Lorry" in result.warnings
    assert result["CARBON_KG"] == pytest.approx(2 * (1.01203 + 0.65975))
    assert result.rows("BY_PERIOD")[0]["load_t"] is None


def test_orders_without_a_line_still_count():
    result = count([order("007", geometry=None), ORDERS[1]])
    assert result["CARBON_KG"] == pytest.approx(10.2)
    assert loads_at(result, 0.5, 0)[0] == 3
    assert "1 of 2 orders have no line" in result.warnings


def test_unsupplied_orders_and_missing_deliveries_are_named():
    unquoted = order("009", material="Slate", supplier=None, geometry=None, distance_km=None)
    result = count([order("007", deliveries=3), ORDERS[1], unquoted])
    assert "nobody supplies: Slate for East" in result.warnings
    assert "ORDERS plans for: Brick for East" in result.warnings


def test_a_delivery_without_its_order_is_an_error(tmp_path):
    deliveries = write_csv(tmp_path / "trucks.csv", [*DELIVERIES, delivery("7", "2027-03-01")])
    with pytest.raises(QgsProcessingException, match=r"trucks.csv, row 7, column 'order_id': no"):
        run("truckmovements", ORDERS=make_layer(ORDERS, "LineString"), DELIVERIES=deliveries)


def test_merged_runs_may_repeat_an_id():
    orders = [order("1"), order("1", "Middle", ((0, 0), (1, 0)))]
    deliveries = [delivery("1", "2027-03-01") | {"site": "middle"}]
    assert count(orders, deliveries)["CARBON_KG"] == pytest.approx(0.8 + 0.6)
    with pytest.raises(QgsProcessingException, match="2 orders have the id '1'"):
        count(orders, [delivery("1", "2027-03-01")])


def test_the_vehicle_table_reads_back(tmp_path):
    first = count(VEHICLE_TABLE=tmp_path / "vehicles.csv")
    again = count(vehicles=(), VEHICLES=tmp_path / "vehicles.csv")
    assert again["CARBON_KG"] == pytest.approx(first["CARBON_KG"])
    assert not again.warnings
