import math

import pytest
from pytest import approx

from sitesupply.tests.logistics.bim.models import SCHEMAS, Building, taken_off, totals


@pytest.mark.parametrize("unit", ["m", "mm", "ft"])
@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_layered_wall_is_net_of_its_opening(tmp_path, schema, unit):
    building = Building(schema, unit)
    layers = building.layers(("Board", 0.025), ("Wool", 0.15), ("Board", 0.025))
    wall = building.add("IfcWall", (5, 0.2, 3), layers)
    building.cut(wall, (1, 0.4, 2), (1, -0.1, 0.5))
    building.add("IfcSpace", (5, 5, 3))
    takeoff, log = taken_off(tmp_path, building)
    # 5 x 3 - 1 x 2 = 13 m2
    assert totals(takeoff) == approx({"Board": 13 * 0.05, "Wool": 13 * 0.15})
    assert totals(takeoff, "area_m2") == approx({"Board": 26, "Wool": 13})
    row = takeoff.rows.iloc[0]
    assert (row.guid, row.storey, row.quantity_source) == (wall.GlobalId, "Level 1", "geometry")
    assert (row.length_m, row.element_area_m2) == approx((5, 13))
    assert log.warnings == []


def test_stated_quantities_are_in_the_projects_unit_or_their_own(tmp_path):
    building = Building(unit="ft")
    building.add("IfcFooting", None, "Project's", NetVolume=100)
    for name, unit, value in (("Metres", "m", 2), ("Millimetres", "mm", 3e9)):
        quantity = building.quantity("NetVolume", value, building.unit("VOLUMEUNIT", unit))
        building.state(building.add("IfcFooting", None, name), quantity)
    takeoff, _ = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Project's": 2.8316847, "Metres": 2, "Millimetres": 3})


def walls(count, stated):
    """Walls of 1, 1.1, 1.2, ... m3 that no formula measures."""
    building = Building()
    for index in range(count):
        volume = 1 + index / 10
        shape = [building.shell((2 * volume, 0.25, 2))]
        building.add(
            "IfcWall", shape, "Brick", NetVolume=stated(index, volume), NetSideArea=4 * volume
        )
    return building


def test_quantities_that_pass_the_check_are_used_and_few_are_meshed(tmp_path):
    takeoff, log = taken_off(tmp_path, walls(60, lambda _, volume: volume * 1.005))
    assert totals(takeoff, by="quantity_source") == approx({"stated": 237 * 1.005})
    assert len(takeoff.geometries[0].measured) <= 15
    assert log.warnings == []


@pytest.mark.parametrize(
    "stated",
    [
        lambda _, volume: volume * 1000,
        lambda _, volume: volume * 1.04,
        lambda index, volume: volume * (1000 if index == 17 else 1),
        lambda index, volume: 3.2 if index in (5, 6) else volume,  # each states both's volume
    ],
)
def test_a_class_that_fails_the_check_is_measured(tmp_path, stated):
    building = walls(60, stated)
    building.add("IfcSlab", (5, 4, 0.2), "Concrete", NetVolume=4.01)
    takeoff, log = taken_off(tmp_path, building)
    assert totals(takeoff, by="quantity_source") == approx({"geometry": 237, "stated": 4.01})
    assert "volumes of IfcWall disagree with the geometry" in log.warnings[0]


def test_one_wrong_extrusion_is_found_outside_the_sample(tmp_path):
    building = Building()
    for index in range(100):
        volume = 1 + index / 100
        stated = volume * (1.1503 if index == 41 else 1)
        building.add("IfcFooting", (volume, 1, 1), "Concrete", NetVolume=stated)
    takeoff, log = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Concrete": 149.5})
    assert "1 element (IfcFooting)" in log.warnings[0]


def test_a_wrong_area_is_measured_and_a_right_volume_kept(tmp_path):
    building = Building()
    building.add("IfcSlab", (10, 8, 0.2), "Concrete", NetVolume=16.02, NetArea=2)
    takeoff, log = taken_off(tmp_path, building)
    assert takeoff.rows[["volume_m3", "area_m2"]].to_numpy()[0] == approx([16.02, 80])
    assert "areas of IfcSlab disagree" in log.warnings[0]


def test_a_gross_volume_is_the_last_resort_for_an_element_with_openings(tmp_path):
    building = Building()
    for name, size in (("Drawn", (5, 0.2, 3)), ("Undrawn", None)):
        wall = building.add("IfcWall", size, name, GrossVolume=3)
        building.cut(wall, (1, 0.4, 1), (1, -0.1, 1))
    takeoff, log = taken_off(tmp_path, building)
    assert totals(takeoff, by="quantity_source") == approx({"geometry": 2.8, "stated gross": 3})
    assert "gross" in log.warnings[0]


def constituents(building, *parts):
    made = [
        building.new("IfcMaterialConstituent", name, None, building.material(name), fraction)
        for name, fraction in parts
    ]
    return building.new("IfcMaterialConstituentSet", MaterialConstituents=made)


@pytest.mark.parametrize(
    ("fractions", "volumes", "assumed"),
    [
        ((0.7, 0.2, 0.1), (7, 2, 1), False),
        ((None, None, None), (10 / 3,) * 3, True),
        ((0.6, None, None), (6, 2, 2), True),
        ((0.2, 0.1, 0.1), (5, 2.5, 2.5), True),
    ],
)
def test_constituents_split_by_fraction(tmp_path, fractions, volumes, assumed):
    building = Building()
    building.add(
        "IfcFooting", (5, 2, 1), constituents(building, *zip("ABC", fractions, strict=True))
    )
    takeoff, log = taken_off(tmp_path, building)
    assert totals(takeoff) == approx(dict(zip("ABC", volumes, strict=True)))
    assert bool(log.warnings) == bool(takeoff.elements[0].notes) == assumed


def test_constituents_with_widths_are_layers(tmp_path):
    building = Building()
    wall = building.add("IfcWall", (5, 0.4, 2), constituents(building, ("A", None), ("B", None)))
    widths = [
        building.new(
            "IfcPhysicalComplexQuantity", name, None, [building.quantity("Width", w)], "Layer"
        )
        for name, w in (("A", 0.3), ("B", 0.1))
    ]
    building.state(wall, *widths)
    assert totals(taken_off(tmp_path, building)[0]) == approx({"A": 3, "B": 1})


def test_profiles_split_by_area_and_lists_equally(tmp_path):
    building = Building()
    shapes = {
        "Tube": building.new("IfcCircleHollowProfileDef", "AREA", Radius=0.2, WallThickness=0.1),
        "Core": building.new("IfcCircleProfileDef", "AREA", Radius=0.1),
    }
    profiles = [
        building.new("IfcMaterialProfile", Material=building.material(name), Profile=shape)
        for name, shape in shapes.items()
    ]
    building.add(
        "IfcColumn", (1, 1, 4), building.new("IfcMaterialProfileSet", None, None, profiles)
    )
    listed = building.new("IfcMaterialList", [building.material("A"), building.material("B")])
    building.add("IfcStair", (1, 1, 3), listed)
    takeoff, _ = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Tube": 3, "Core": 1, "A": 1.5, "B": 1.5})


@pytest.mark.parametrize("schema", SCHEMAS)
def test_materials_come_from_the_type_or_the_whole(tmp_path, schema):
    building = Building(schema)
    plain, own = building.add("IfcBeam", (1, 1, 1)), building.add("IfcBeam", (2, 1, 1), "Oak")
    its_type = building.rooted("IfcBeamType", Name="B1")
    building.associate(its_type, "Pine")
    building.rooted("IfcRelDefinesByType", RelatedObjects=[plain, own], RelatingType=its_type)
    building.add("IfcSlab", (3, 1, 1), whole=building.add("IfcRoof", None, "Thatch"))
    takeoff, _ = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Pine": 1, "Oak": 2, "Thatch": 3})
    assert set(takeoff.rows["storey"]) == {"Level 1"}


def test_an_assembly_and_its_parts_count_once(tmp_path):
    building = Building()
    truss = building.add("IfcElementAssembly", None, "Steel", NetVolume=2)
    for _ in range(2):
        building.add("IfcMember", (1, 1, 1), "Steel", whole=truss, NetVolume=1)
    wall = building.add("IfcWall", (4, 1, 1), "Whole wall")
    for name in ("Inner leaf", "Outer leaf"):
        building.add("IfcBuildingElementPart", (4, 0.5, 1), name, whole=wall)
    stair = building.add("IfcStair", (3, 1, 1), "Stair")
    building.add("IfcStairFlight", None, "Undrawn flight", whole=stair)
    beam = building.add("IfcBeam", (5, 1, 1), "Concrete")
    building.add("IfcReinforcingBar", (5, 0.1, 0.1), "Bars", whole=beam)
    takeoff, _ = taken_off(tmp_path, building)
    expected = {"Steel": 2, "Inner leaf": 2, "Outer leaf": 2, "Stair": 3, "Concrete": 5}
    assert totals(takeoff) == approx(expected | {"Bars": 0.05})


def test_doors_are_pieces_and_pipes_are_lengths(tmp_path):
    building = Building()
    door = building.add("IfcDoor", (1, 0.1, 2), building.layers(("Oak", 0.05), ("Glass", 0.05)))
    door.OverallWidth, door.OverallHeight = 1.0, 2.0
    building.add("IfcPlate", (0.5, 0.01, 1), "Glass", whole=door)
    building.add("IfcPipeSegment", (0.1, 0.1, 6), "Copper")
    takeoff, _ = taken_off(tmp_path, building)
    assert totals(takeoff, "count") == {"Door": 1, "Pipe segment": 1}
    assert takeoff.rows["volume_m3"].isna().all()
    assert (takeoff.rows["area_m2"][0], takeoff.rows["length_m"][1]) == approx((2, 6))


def test_federated_models_count_a_guid_once(tmp_path):
    architect, engineer = Building(), Building("IFC2X3", "mm", first_guid=1000)
    slab = architect.add("IfcSlab", (5, 4, 0.2), "Concrete")
    engineer.add("IfcSlab", (5, 4, 0.2), "Concrete").GlobalId = slab.GlobalId
    # The architect draws the stair whole, and the engineer in parts.
    stair = architect.add("IfcStair", (2, 1, 1), "Oak")
    copy = engineer.add("IfcStair")
    copy.GlobalId = stair.GlobalId
    engineer.add("IfcStairFlight", (2, 1, 1), "Oak", whole=copy)
    takeoff, _ = taken_off(tmp_path, architect, engineer)
    assert totals(takeoff) == approx({"Concrete": 4, "Oak": 2})


def test_one_guid_in_one_model_is_two_elements_only_in_two_places(tmp_path):
    building = Building()
    first = building.add("IfcFooting", (1, 1, 1), "Concrete")
    for at in ((0, 0, 0), (5, 0, 0)):
        building.add("IfcFooting", (1, 1, 1), "Concrete", at).GlobalId = first.GlobalId
    takeoff, log = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Concrete": 2})
    assert first.GlobalId in log.warnings[0]


def test_a_bent_bar_is_its_section_times_its_length(tmp_path):
    building = Building(unit="mm")
    path = building.new(
        "IfcPolyline", [building.point(*p) for p in ((0, 0, 0), (3, 0, 0), (3, 1, 0))]
    )
    source = building.source(building.new("IfcSweptDiskSolid", path, 10.0))
    row = [building.mapped(source, (0, 0, index), mirrored=index % 2) for index in range(6)]
    building.add("IfcReinforcingBar", row, "B500")
    rows = taken_off(tmp_path, building)[0].rows
    assert (rows["length_m"][0], rows["volume_m3"][0]) == approx((24, 24 * math.pi * 0.01**2))
