from datetime import date

import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.materials.cases import component, part, quote, select

WALL = [component("Wall", 100, unit="m2")]
BRICK = [part("wall", "Masonry", "BRICK")]
KILN = [quote("Kiln", "Brick", 2, 1)]


def layer(guid, material, volume_m3, area_m2, ifc_class="IfcWallStandardCase", **more):
    names = {"guid": guid, "ifc_class": ifc_class, "material": material}
    return names | {"volume_m3": volume_m3, "area_m2": area_m2, "count": 1, **more}


TAKE_OFF = [
    layer("a", "Board", 0.5, 20),
    layer("a", "Wool", 1, 10),
    layer("b", "Board", 1.5, 60),
    layer("b", "Wool", 3, 30),
    layer("c", "Concrete", 7, 35, "IfcSlab"),
]


def test_units_are_converted():
    alternatives = [part("Wall", "Frame", "Steel", 2, unit="kg", component_unit="ft2")]
    suppliers = [quote("A", "Steel", 1000, 900, unit="t"), quote("B", "Steel", 1.1, 0.5, unit="kg")]
    result = select(WALL, alternatives, suppliers)
    kg = 2 * 100 / 0.3048**2
    assert list(result.front["cost"]) == pytest.approx([kg, 1.1 * kg])
    assert list(result.choices["quantity"]) == pytest.approx([kg / 1000, kg])
    assert list(result.choices["unit"]) == ["t", "kg"]


def test_stages_share_one_choice_and_keep_their_dates():
    stages = [
        component("Wall", 10, unit="m3", start="2027-03-01", finish="2027-03-05"),
        component("WALL", 500, unit="l"),
    ]
    dates = {"start": date(2027, 6, 1), "finish": date(2027, 6, 9)}
    result = select(stages, BRICK, KILN, **dates)
    assert list(result.choices["quantity"]) == [10.5]
    demand = result.demand
    assert list(demand["quantity"]) == [10, 0.5]
    assert list(demand["unit"]) == ["m3", "m3"]
    assert list(demand["finish"].dt.date) == [date(2027, 3, 5), date(2027, 6, 9)]


@pytest.mark.parametrize(
    ("name", "more", "quantity"),
    [
        ("Concrete", {}, 7),
        ("Board", {"component_unit": "m2"}, 80),
        ("Walls", {}, 40),
        ("IfcWall", {"component_unit": "m3"}, 6),
        ("IfcWall", {"component_unit": "pcs"}, 2),
    ],
)
def test_a_take_off_is_matched_by_material_or_class(name, more, quantity):
    log = Recorder()
    result = select(TAKE_OFF, [part(name, "New", "Brick", **more)], KILN, log)
    assert list(result.choices["quantity"]) == [quantity]
    warnings = "\n".join(log.warnings)
    assert "have no alternatives" in warnings
    assert ("component_unit" in warnings) == (not more)


def test_a_take_offs_unbought_rows_and_overlaps_are_named():
    rows = [row | {"bought_as": "Lining" if row["guid"] == "a" else None} for row in TAKE_OFF]
    log = Recorder()
    alternatives = [part("Wool", "New", "Brick"), part("Walls", "New", "Brick")]
    assert select(rows, alternatives, KILN, log).choices["quantity"].min() == 1
    for text in ("3 rows of Board, Wool, Concrete", "Wool is a component of its own"):
        assert text in "\n".join(log.warnings)


def test_a_demand_layer_serves_as_components():
    demand = [
        {"site": "A", "activity": "Pour", "material": "Concrete", "quantity": 5, "unit": "m3"},
        {"site": "B", "activity": "Pour", "material": "Concrete", "quantity": 8, "unit": "m3"},
    ]
    result = select(
        demand, [part("Concrete", "Bricks", "Brick", 400)], KILN, case={"site_name": "b"}
    )
    assert result.demand[["site", "activity", "quantity"]].to_numpy().tolist() == [
        ["B", "Pour", 3200]
    ]


def test_what_is_left_out_or_assumed_is_said():
    log = Recorder()
    alternatives = [*BRICK, part("Wall", "Gilded", "Gold"), part("Roof", "Tiles", "Brick")]
    suppliers = [*KILN, quote("Yard", "Brick", 2, 1, maintenance_cost=1)]
    select(WALL, alternatives, suppliers, log)
    for text in (
        "Nobody sells Gold",
        "Roof",
        "No distance",
        "maintenance_cost is empty",
        "30 days",
    ):
        assert text in "\n".join(log.warnings)


@pytest.mark.parametrize(
    ("components", "alternatives", "suppliers", "message"),
    [
        ([*WALL, component("Roof")], BRICK, KILN, "row 2, column 'component': 'Roof' has no alt"),
        (WALL, [part("Wall", "Gilded", "Gold")], KILN, "nobody sells Gold"),
        (WALL * 2, BRICK, KILN, "duplicate of row 1"),
        ([{"component": "Wall"}], BRICK, KILN, "'quantity' is missing"),
        (WALL, BRICK, [KILN[0] | {"score_quality": 6}], "Give 5 or less"),
        (WALL, BRICK, [KILN[0] | {"score_distance": 0}], "Give 1 or more"),
        (WALL, [BRICK[0] | {"unit": "m2"}], [KILN[0] | {"unit": "t"}], "in m2, not t"),
        (WALL, [BRICK[0] | {"component_unit": "m3"}], KILN, "is measured in m2"),
        (
            WALL,
            BRICK,
            [KILN[0] | {"unit": "t"}, quote("Yard", "Brick", 1, 1, unit="kg")],
            "quoted in t, kg",
        ),
        (
            WALL,
            BRICK,
            [KILN[0] | {"distance_km": 5}, quote("Yard", "Brick", 1, 1, cost_per_unit_km=1)],
            "row 2, column 'distance_km': the distance is unknown",
        ),
        (TAKE_OFF, [part("Roof", "Tiles", "Brick")], KILN, "names such as: Board, Wool"),
        (TAKE_OFF, [BRICK[0] | {"component_unit": "t"}], KILN, "does not measure 'wall' in t"),
    ],
)
def test_refusals(components, alternatives, suppliers, message):
    with pytest.raises(InputError, match=message):
        select(components, alternatives, suppliers)


@pytest.mark.parametrize(("header", "cell"), [("Carbon (kg CO2e/t)", 900), ("CO2e (tCO2e)", 0.9)])
def test_carbon_is_read_in_its_headers_unit(header, cell):
    suppliers = [{"Supplier": "Kiln", "Material": "Brick", "Price (EUR/t)": 2, header: cell}]
    assert list(select(WALL, BRICK, suppliers).front["carbon"]) == pytest.approx([90_000])
