import math

import pytest
from qgis.core import QgsProcessingException
from qgis.PyQt.QtGui import QColor, QImage
from shapely import LineString, Point

from sitesupply.logistics.report.palette import CATEGORIES
from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.logistics.materials.cases import component, part, quote
from sitesupply.tests.logistics.materials.models import door, wall, write_model
from sitesupply.tests.map_picture import draw_map
from sitesupply.tests.running import UTM, make_layer, run, write_csv

X, Y = 500_000, 5_500_000
SITE = f"{X},{Y} [{UTM}]"
HAUL = {"cost_per_unit_km": 1, "carbon_per_unit_km": 0.5}
MATERIALS = EXAMPLE / "materials"


def select(**parameters):
    return run("selectmaterials", **{"CHART": None} | parameters)


def column(result, output, name):
    return [row[name] for row in result.rows(output)]


@pytest.fixture
def town():
    """Kiln is 5 km from the site as the crow flies and 7 km by road. Mill is 6 km either way."""
    kiln, corner, mill = (X + 3000, Y + 4000), (X + 3000, Y), (X - 6000, Y)
    suppliers = [
        quote("Kiln", "Brick", 20, 30, geometry=Point(kiln), **HAUL),
        quote("Mill", "Timber", 50, 10, geometry=Point(mill), **HAUL),
    ]
    return {
        "COMPONENTS": make_layer([component("Wall", 10, unit="m2")]),
        "ALTERNATIVES": make_layer([part("Wall", name, name) for name in ("Brick", "Timber")]),
        "SUPPLIERS": make_layer(suppliers, "Point"),
        "ROADS": make_layer(
            [{"id": 1, "geometry": LineString([mill, corner, kiln])}], "LineString"
        ),
        "SITE": SITE,
        "RADIUS_KM": 5.5,
    }


def test_roads_give_the_distance_and_a_straight_line_the_radius(town):
    result = select(**town, DESIGN=1)
    assert column(result, "FRONT", "cost") == pytest.approx([10 * (20 + 7), 10 * (50 + 6)])
    assert column(result, "FRONT", "carbon") == pytest.approx([10 * (30 + 3.5), 10 * (10 + 3)])
    assert column(result, "FRONT", "leed_points") == [2, 0]
    (route,) = result.rows("ROUTES")
    assert (route["supplier"], route["geometry"].length) == ("Kiln", pytest.approx(7000))
    assert result.rows("REGION")[0]["geometry"].area == pytest.approx(math.pi * 5500**2, rel=1e-3)
    assert column(select(**town, MIN_LEED_POINTS=1), "CHOICES", "supplier") == ["Kiln"]


@pytest.mark.parametrize(("design", "material", "colour"), [(1, "Brick", 0), (2, "Timber", 1)])
def test_design_picks_the_map_and_the_demand(town, design, material, colour):
    result = select(**town, DESIGN=design)
    assert column(result, "DEMAND", "material") == [material]
    assert column(result, "FRONT", "chosen") == [design == 1, design == 2]
    assert result["TOTAL_COST"] == column(result, "FRONT", "cost")[design - 1]
    extent = result.layer("REGION").extent()
    image = draw_map([result.layer("ROUTES")], (80, 80), extent)
    drawn = {image.pixelColor(x, y).name() for x in range(80) for y in range(80)}
    assert QColor(CATEGORIES[colour]).name() in drawn


def test_other_sources_of_distance(town):
    del town["ROADS"]
    straight = select(**town)
    assert column(straight, "CHOICES", "distance_km") == pytest.approx([5, 6])
    assert "straight line" in straight.warnings
    table = make_layer([{"origin": "Mill", "destination": "Tower", "distance_km": 9}])
    named = make_layer([{"name": "Tower", "geometry": Point(X, Y)}], "Point")
    result = select(**town | {"SITE": named}, DISTANCES=table)
    assert column(result, "CHOICES", "distance_km") == [9]
    assert "left out" in result.warnings
    assert column(select(**town, DISTANCES=table), "CHOICES", "site") == ["Tower"]


def test_each_site_has_its_own_distances(town):
    sites = [
        component("Wall", site="East", geometry=Point(X + 3000, Y)),
        component("Wall", site="West", geometry=Point(X - 5000, Y)),
    ]
    result = select(**town | {"COMPONENTS": make_layer(sites, "Point"), "SITE": None}, DESIGN=1)
    assert column(result, "ROUTES", "distance_km") == pytest.approx([4, 12])


def test_roads_need_the_sites_position(town):
    with pytest.raises(QgsProcessingException, match="SITE"):
        select(**town | {"SITE": None})


def test_weights_typed_or_from_the_best_worst_method(town, tmp_path):
    answers = [
        {"criterion": "Environment", "best_over": 1, "over_worst": 4},
        {"criterion": "Cost", "best_over": 4, "over_worst": 1},
    ]
    layer = run("bestworstweights", COMPARISONS=make_layer(answers)).layer("WEIGHTS")
    file = write_csv(tmp_path / "weights.csv", [{"criterion": "carbon", "weight": 2}])
    for weights in ("cost=1, carbon=4", [1, 4], layer, file):
        assert select(**town, WEIGHTS=weights)["CHOSEN_DESIGN"] == 2
    assert select(**town, WEIGHTS_TABLE=layer)["CHOSEN_DESIGN"] == 2
    assert select(**town, WEIGHTS="4, 1")["CHOSEN_DESIGN"] == 1
    with pytest.raises(QgsProcessingException, match=r"SUPPLIER_WEIGHTS.*'quality' is negative"):
        select(**town, SCENARIO=5, SUPPLIER_WEIGHTS="1, -1, 1, 1")


def test_the_examples_demand_feeds_selectsuppliers(tmp_path):
    tables = {
        n.upper(): MATERIALS / f"{n}.csv" for n in ("components", "alternatives", "suppliers")
    }
    charts = {name: tmp_path / f"{name}.png" for name in ("CHART", "COMPARISON_CHART")}
    roads = EXAMPLE / "roads.geojson"
    result = select(**tables, **charts, ROADS=roads, MAX_DESIGNS=20, COMPARISON="TEMPORARY_OUTPUT")
    assert set(column(result, "COMPARISON", "scenario")) == {0, 1, 2, 3, 4}
    assert all(QImage(str(path)).width() > 1000 for path in charts.values())
    quotes = MATERIALS / "quotes.csv"
    orders = run("selectsuppliers", DEMAND=result["DEMAND"], SUPPLIERS=quotes, ROADS=roads)
    assert all(column(orders, "ORDERS", "supplier"))
    chosen = [row for row in result.rows("CHOICES") if row["design"] == result["CHOSEN_DESIGN"]]
    ordered = sorted(column(orders, "ORDERS", "quantity"))
    assert ordered == pytest.approx(sorted(row["quantity"] for row in chosen))


def test_the_outputs_of_ifcdemand_serve_as_components():
    model = run("ifcdemand", IFC=EXAMPLE / "models" / "market_hall.ifc")
    volume_m3 = sum(r["quantity"] for r in model.rows("DEMAND") if r["material"] == "Concrete")
    alternatives = make_layer([part("Concrete", "Slag mix", "Slag mix")])
    suppliers = make_layer([quote("Plant", "Slag mix", 100, 200)])
    rows = [r for r in model.rows("TAKEOFF") if r["bought_as"] == "Concrete"]
    net_m3 = sum(row["volume_m3"] for row in rows)
    for output, quantity in (("TAKEOFF", net_m3), ("DEMAND", volume_m3)):
        result = select(COMPONENTS=model[output], ALTERNATIVES=alternatives, SUPPLIERS=suppliers)
        assert result["TOTAL_COST"] == pytest.approx(100 * quantity)
        assert len(result.rows("DEMAND")) == len({row["activity_id"] for row in rows})


class TestModel:
    WALLS = (("Material 1", "Brick + Board + Board"), ("Material 2", "Concrete"))
    DOORS = (("Material 1", "Oak door"), ("Analysis", True))
    SUPPLIERS = (
        quote("A", "Brick", 30, 5, unit="m2"),
        quote("A", "Board", 5, 1, unit="m2"),
        quote("B", "Concrete", 100, 300, unit="m3"),
        quote("C", "Oak door", 200, 10, recycled_share=1),
    )

    def select(self, folder, *elements, **parameters):
        model = write_model(folder / "model.ifc", elements)
        return select(IFC=model, SUPPLIERS=make_layer(self.SUPPLIERS), **parameters)

    def test_alternatives_and_flags_come_from_elements_and_types(self, tmp_path):
        ticked = dict(self.WALLS) | {"Analysis": True, "LEED": "Yes"}
        result = self.select(
            tmp_path,
            wall(10, ticked),
            wall(20, ticked),
            wall(400, ticked | {"Analysis": False}),
            door(dict(self.DOORS)),
            door(dict(self.DOORS)),
            door(dict(self.DOORS), {"Analysis": False}),
        )
        # 6 m3 of concrete, or 30 m2 of brick and 60 of board; and 2 doors, which are not for LEED.
        assert column(result, "FRONT", "cost") == pytest.approx([600 + 400, 900 + 300 + 400])
        assert column(result, "FRONT", "carbon") == pytest.approx([1800 + 20, 150 + 60 + 20])
        assert column(result, "FRONT", "recycled_share") == [0, 0]

    def test_a_table_defines_the_assemblies_that_the_model_names(self, tmp_path):
        table = [part("Walls", "Type A", "Concrete", 0.1), part("Walls", "Type A", "Board", 3)]
        offered = wall(10, {"material_1": "type a"})
        result = self.select(tmp_path, offered, ALTERNATIVES=make_layer(table))
        assert column(result, "DEMAND", "quantity") == pytest.approx([1, 30])
        as_take_off = self.select(tmp_path, wall(10, None), ALTERNATIVES=make_layer(table))
        assert column(as_take_off, "DEMAND", "quantity") == pytest.approx([1, 30])

    def test_the_model_gives_the_sites_position(self):
        table = make_layer([part("Windows", "Oak", "Oak door", component_unit="pcs")])
        model = EXAMPLE / "models" / "market_hall.ifc"
        result = select(IFC=model, ALTERNATIVES=table, SUPPLIERS=make_layer(self.SUPPLIERS))
        (row,) = result.rows("DEMAND")
        assert row["quantity"] == model.read_text().count("=IFCWINDOW(")
        assert (row["lon"], row["lat"]) == pytest.approx((2.9904, 54.6012), abs=0.001)

    @pytest.mark.parametrize(
        ("properties", "message"),
        [
            (None, "no element has the properties 'Material 1'"),
            ({"Material 1": "Brick", "Analysis": False}, "has 'Analysis' set"),
            ({"Material 1": "Brick", "LEED": "gold"}, "neither yes nor no"),
            ({"Material 1": "Concrete + Board"}, "how much of 'Concrete . Board' it fills"),
            ({"Material 1": "Straw"}, "nobody sells Straw"),
        ],
    )
    def test_refusals(self, tmp_path, properties, message):
        with pytest.raises(QgsProcessingException, match=message):
            self.select(tmp_path, wall(10, properties))


def test_a_demand_without_units_takes_those_of_the_quotes():
    demand = select(
        COMPONENTS=make_layer([component("Wall", 10)]),
        ALTERNATIVES=make_layer([part("Wall", "Masonry", "Brick", 2)]),
        SUPPLIERS=make_layer([quote("Kiln", "Brick", 5, 1)]),
    )["DEMAND"]

    def order(*units):
        quotes = [
            {"supplier": f"Kiln {unit}", "material": "Brick", "price": 5, "unit": unit}
            for unit in units
        ]
        way = {"origin": "Kiln t", "destination": "Site", "distance_km": 1}
        tables = {"SUPPLIERS": make_layer(quotes), "DISTANCES": make_layer([way])}
        return run("selectsuppliers", DEMAND=demand, **tables)

    result = order("t")
    assert result["TOTAL_COST"] == 10 * 2 * 5
    assert "taken from the quotes: Brick in t" in result.warnings
    with pytest.raises(QgsProcessingException, match="Say which unit is meant"):
        order("t", "kg")
