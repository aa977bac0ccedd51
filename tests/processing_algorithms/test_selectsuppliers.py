import csv
from datetime import date

import pytest
import shapely
from qgis.core import QgsProcessingException, QgsRenderContext

from sitesupply.tests.folders import CASES
from sitesupply.tests.running import make_layer, rows, run

DENG = {n.upper(): CASES / "deng" / f"{n}.csv" for n in ("demand", "suppliers", "distances")}
EAST, NORTH = 500_000, 5_500_000


def at(east_km, north_km):
    return shapely.Point(EAST + 1000 * east_km, NORTH + 1000 * north_km)


def read_csv(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture
def corner():
    """One road, 3 km east and then 4 km north to the site. 'Far' is at its start."""
    work = {"activity": "Walls", "unit": "t", "start": "2027-03-01", "finish": "2027-03-11"}
    work |= {"site": "Yard", "geometry": at(3, 4)}
    needs = [("Brick", 100), ("Sand", 10), ("Glass", 1)]
    quotes = [("Far", "Brick", 9, at(0, 0)), ("Near", "Brick", 10, at(3, 3))]
    quotes += [("Near", "Sand", 5, None), ("Dear", "Sand", 9, at(3, 1))]
    quotes += [("Elsewhere", "Paint", 1, at(40, 40))]
    columns, truck = (
        ("supplier", "material", "price", "geometry"),
        {"fee_per_km": 2, "capacity": 25},
    )
    road = shapely.LineString([at(0, 0), at(3, 0), at(3, 4)])
    return {
        "DEMAND": make_layer([work | {"material": m, "quantity": q} for m, q in needs], "Point"),
        "SUPPLIERS": make_layer(
            [dict(zip(columns, q, strict=True)) | truck for q in quotes], "Point"
        ),
        "ROADS": make_layer([{"name": "Main Street", "geometry": road}], "LineString"),
    }


def test_the_published_case():
    result = run("selectsuppliers", **DENG)
    (order,) = result.rows("ORDERS")
    assert (order["supplier"], order["deliveries"], order["geometry"]) == ("SS2", 4, None)
    assert result["TOTAL_COST"] == pytest.approx(1136.96)
    assert result["COMPLETE"] is True
    assert order["critical_storage"] == pytest.approx(434.9, abs=0.05)
    assert order["runner_up"] == "SS3"
    assert order["margin"] == pytest.approx(1144.7 - 1136.9, abs=0.9)
    assert len(result.rows("OPTIONS")) == 8
    # 67 days in four steps from Saturday 19 April.
    dates = [date(2014, 4, 18), date(2014, 5, 5), date(2014, 5, 22), date(2014, 6, 6)]
    assert [row["date"] for row in result.rows("DELIVERIES")] == dates
    assert result.warnings == ""


def test_all_72_published_totals():
    listed = run("selectsuppliers", **DENG, ALL_OPTIONS=True).rows("OPTIONS")
    options = {(row["supplier"], row["deliveries"]): row for row in listed}
    published = read_csv(CASES / "deng" / "published_totals.csv")
    assert len(published) == 72
    for row in published:
        option = options[row["supplier"], int(row["deliveries"])]
        assert option["total_cost"] == pytest.approx(float(row["total_cost"]), abs=0.9)
    assert [key for key, row in options.items() if key[1] > 1 and not row["feasible"]] == [
        ("SS4", 2)
    ]


def test_ordering_charged_per_delivery_on_every_day_of_the_week():
    result = run("selectsuppliers", **DENG, ORDER_COST_BASIS=1, WORKING_DAYS="Mon-Sun")
    (order,) = result.rows("ORDERS")
    assert (order["supplier"], order["deliveries"]) == ("SS2", 3)
    assert result["TOTAL_COST"] == pytest.approx(1162.99, abs=0.005)
    assert result.rows("DELIVERIES")[0]["date"] == date(2014, 4, 19)


def test_orders_follow_the_roads_and_unquoted_demand_is_flagged(corner):
    result = run("selectsuppliers", **corner)
    brick, sand, glass = result.rows("ORDERS")
    assert (brick["supplier"], brick["total_cost"]) == ("Far", pytest.approx(900 + 4 * 7 * 2))
    assert (sand["supplier"], sand["total_cost"]) == ("Near", pytest.approx(50 + 1 * 1 * 2))
    assert brick["geometry"].length == pytest.approx(7000)
    assert shapely.get_point(brick["geometry"], 0).distance(at(0, 0)) < 1e-6
    assert (glass["status"], glass["supplier"], glass["total_cost"]) == ("no quote", None, None)
    assert (result["COMPLETE"], result["UNSUPPLIED"]) == (False, 1)
    assert "total cost is incomplete: 1,008.00" in result.warnings
    depots = {row["supplier"]: row["deliveries"] for row in result.rows("SUPPLIER_POINTS")}
    assert depots == {"Far": 4, "Near": 1, "Dear": 0}


def test_files_carry_routes_by_supplier_and_load_and_labelled_points(corner, tmp_path):
    files = {n: tmp_path / f"{n}.gpkg" for n in ("ORDERS", "SUPPLIER_POINTS", "SITE_POINTS")}
    result = run("selectsuppliers", **corner, **files)
    orders, suppliers, sites = map(result.layer, files)
    routes, depots = (
        {each.value(): each.symbol().color().name() for each in layer.renderer().categories()}
        for layer in (orders, suppliers)
    )
    assert list(routes) == ["Far", "Near"]
    assert routes.items() <= depots.items()
    assert suppliers.labelsEnabled() and sites.labelsEnabled()
    assert "route_load_t" in orders.renderer().usedAttributes(QgsRenderContext())


def test_routes_are_as_wide_as_their_trucks_where_a_weight_is_unknown(corner, tmp_path):
    needs = rows(corner["DEMAND"])
    pieces = make_layer([row | {"unit": "pcs"} for row in (*needs, needs[0])], "Point")
    result = run("selectsuppliers", **corner | {"DEMAND": pieces}, ORDERS=tmp_path / "orders.gpkg")
    assert [row["route_deliveries"] for row in result.rows("ORDERS")] == [8, 1, None, 8]
    orders = result.layer("ORDERS")
    assert "route_deliveries" in orders.renderer().usedAttributes(QgsRenderContext())


@pytest.mark.parametrize("ending", ["gpkg", "geojson", "shp"])
def test_orders_read_back_with_their_unquoted_rows(corner, tmp_path, ending):
    orders = tmp_path / f"orders.{ending}"
    run("selectsuppliers", **corner, ORDER_COST_BASIS=1, ORDERS=orders)
    surface = run("costsurface", ORDERS=orders, ROADS=corner["ROADS"], CELL_SIZE=250)
    (site,) = surface.rows("COMPARISON")
    assert site["cost_without_center"] == pytest.approx(4 * 7 * 2 + 1 * 1 * 2)
    assert (site["orders"], site["orders_left_out"]) == (2, 1)


def test_faults_of_both_tables_come_together(tmp_path):
    broken = {}
    for name, good, bad in (("DEMAND", "1600", "-5"), ("SUPPLIERS", "0.63,1,1.6,1200", ",1,1.6,0")):
        broken[name] = tmp_path / DENG[name].name
        broken[name].write_text(DENG[name].read_text().replace(good, bad))
    with pytest.raises(QgsProcessingException) as raised:
        run("selectsuppliers", **DENG | broken)
    for place in ("row 2, column 'quantity'", "row 3, column 'price'", "row 3, column 'capacity'"):
        assert place in str(raised.value)
