import fnmatch
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sitesupply.logistics.bim.rules import Rule, checked_rules, default_rules
from sitesupply.logistics.bim.site_demand import DemandTables, site_demand
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT, Recorder
from sitesupply.logistics.tables.catalog.bim import RULES
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.tests.logistics.bim.models import Building

VERSION_1 = Path(__file__).with_name("rules_version_1.csv")


def rules_frame(*records):
    return TableReader().frame(pd.DataFrame(records), RULES)


def bought(folder, building, rules=None):
    """The demand by material, and the log. The model has no position, so nothing is projected."""
    log = Recorder()
    path = building.save(folder / "model.ifc")
    result = site_demand([path], Ground(None), DemandTables(rules=rules), progress=log)
    return {row.material: row for row in result.demand.itertuples()}, log


def amounts(demand):
    return {f"{name}, {row.unit}": row.quantity for name, row in demand.items()}


@pytest.mark.parametrize(
    ("name", "ifc_class", "material"),
    [
        ("Stahlbeton 65690", "IfcSlab", "Concrete"),
        ("Hormigón armado", "IfcWall", "Concrete"),
        ("BÉTON ARMÉ", "IfcWall", "Concrete"),
        ("Concrete, air entrained", "IfcSlab", "Concrete"),
        ("Concrete stair", "IfcStair", "Concrete"),
        ("Concrete, Sand/Cement Screed", "IfcSlab", "Screed"),
        ("Masonry - Concrete Block", "IfcWall", "Concrete block"),
        ("02 Beton gewapend - prefab", "IfcSlab", "Precast concrete"),
        ("STEEL/S235JR", "IfcBeam", "Structural steel"),
        ("Steel", "IfcReinforcingBar", "Reinforcing steel"),
        ("Steel sandwich panel", "IfcWall", "Metal sheeting"),
        ("Metal - Stud Layer", "IfcWall", "Stud framing"),
        ("Fiberglass Batt", "IfcWall", "Insulation"),
        ("Cavity insulation", "IfcWall", "Insulation"),
        ("Wärmedämmung", "IfcWall", "Insulation"),
        ("Dachziegel", "IfcRoof", "Roof tiles"),
        ("Tijolo", "IfcWall", "Brick"),
        ("Silka Kimmortel", "IfcWall", "Mortar"),
        ("Gypsum Wall Board", "IfcWall", "Plasterboard"),
        ("Brettschichtholz", "IfcBeam", "Timber"),
        ("Misc. Air Layers - Air Space", "IfcWall", "nothing"),
        ("Render Material 255-255-255", "IfcWall", "no rule"),
        ("Isolierglas", "IfcPlate", "Glass"),
        ("Sandstone", "IfcWall", "no rule"),
        ("Textile", "IfcCovering", "no rule"),
        ("Without finish", "IfcWall", "no rule"),
    ],
)
def test_default_rules(name, ifc_class, material):
    found = next((r for r in default_rules() if r.matches(name, [ifc_class], [])), None)
    assert ("no rule" if found is None else found.material or "nothing") == material


def test_the_default_rules_pass_the_checks_on_users_rules():
    path = Path(checked_rules.__code__.co_filename).with_name("default_rules.csv")
    assert len(checked_rules(TableReader().file(path, RULES), SILENT)) == len(default_rules())


@given(st.text("ab*", min_size=1, max_size=7), st.text("ab", min_size=1, max_size=7))
def test_patterns_match_as_wildcards_do(pattern, name):
    assert Rule(pattern).matches(name, [], []) == fnmatch.fnmatchcase(name, pattern)


def house():
    building = Building()
    layers = building.layers(("Facing brick", 0.215), ("Air", 0.05), ("Hempcrete", 0.1))
    building.add("IfcWall", (5, 0.365, 2), layers)
    building.add("IfcSlab", (5, 4, 0.2), "Stahlbeton 65690")
    building.add("IfcBeam", (5, 0.1, 0.1), "Steel")
    building.add("IfcFooting", (1, 1, 1))
    building.add("IfcDoor", (1, 0.1, 2)).Name = "Fire door EI30"
    building.add("IfcDoor", (1, 0.1, 2))
    return building


def test_without_rules_every_material_is_in_the_demand_and_the_log_says_how(tmp_path):
    demand, log = bought(tmp_path, house())
    assert amounts(demand) == approx(
        {
            "Brick, pcs": 1245,  # 10 m2 x 2 leaves x 59.26 x 1.05 = 1244.46
            "Hempcrete, m3": 1,
            "Concrete, m3": 4 * 1.03,
            "Structural steel, t": 0.05 * 7.85,
            "Footing (no material), m3": 1,
            "Door, pcs": 2,
        }
    )
    assert [name for name, row in demand.items() if row.direct_only] == ["Concrete"]
    assert demand["Concrete"].tonnes_per_unit == approx(2.4)
    assert (
        "Stahlbeton 65690 (4 m3 net) is bought as 4.12 m3 of Concrete (3% waste)." in log.messages
    )
    assert "Air (0.5 m3 net) is not bought." in log.messages
    assert any("Without material: 1 element" in text for text in log.warnings)


def test_rules_of_version_1_keep_their_meaning(tmp_path):
    demand, _ = bought(tmp_path, house(), TableReader().file(VERSION_1, RULES))
    brick, concrete = demand["Red brick"], demand["Concrete C30/37"]
    assert (brick.quantity, brick.storage, brick.holding_cost) == (1320, 5000, 0.001)
    assert brick.tonnes_per_unit == approx(2.15 * 1.7 / 1200)
    assert (concrete.quantity, concrete.tonnes_per_unit) == approx((4.1, 2.5))
    assert concrete.direct_only
    assert (demand["Fire door"].quantity, demand["Door"].quantity) == (1, 1)


def test_rules_of_a_later_version_are_refused(tmp_path):
    (tmp_path / "rules.csv").write_text(VERSION_1.read_text().replace(",1\n", ",2\n"))
    with pytest.raises(InputError, match=r"rules\.csv.*format 2.*Update the plugin"):
        TableReader().file(tmp_path / "rules.csv", RULES)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"unit": "yd3"}, {"Mix, yd3": 4 / 0.9144**3}),
        ({"unit": "kg", "density": 2500, "waste": "10%"}, {"Mix, kg": 11_000}),
        ({"unit": "ft2"}, {"Mix, ft2": 20 / 0.3048**2}),
        ({"unit": "bag", "density": 2000, "tonnes_per_unit": 0.03}, {"Mix, bag": 267}),
        ({"unit": "1000 pcs", "pieces_per_m2": 60}, {"Mix, 1000 pcs": 1.2}),
        ({"unit": "pcs"}, {"Mix, pcs": 1}),
        ({"unit": "m"}, {"Mix (by volume), m3": 4}),
        ({"leave_out": "yes"}, {}),
    ],
)
def test_a_slab_of_20_m2_and_4_m3_in_other_units(tmp_path, rule, expected):
    building = Building()
    building.add("IfcSlab", (5, 4, 0.2), "Stahlbeton 65690")
    rules = rules_frame({"pattern": "*BETON*", "ifc_class": "slab", "material": "Mix"} | rule)
    assert amounts(bought(tmp_path, building, rules)[0]) == approx(expected)


def test_rules_that_cannot_be_applied_are_reported_together():
    rules = rules_frame(
        {"pattern": "a", "unit": "t"},
        {"pattern": "b", "unit": "t", "density": 2.4},
        {"pattern": "c", "unit": "pallet"},
        {"pattern": "d", "unit": "m3", "pieces_per_m2": 10},
        {"material": "e"},
    )
    with pytest.raises(InputError) as raised:
        checked_rules(rules, SILENT)
    places = [(problem.row, problem.column) for problem in raised.value.problems]
    assert places == [(1, "density"), (2, "density"), (3, "unit"), (4, "unit"), (5, "pattern")]


def test_likely_slips_in_rules_are_warnings(tmp_path):
    rules = rules_frame({"pattern": "beton"}, {"pattern": "steel", "waste": 0.05})
    warnings = "\n".join(bought(tmp_path, house(), rules)[1].warnings)
    assert "row 1 applies to nothing" in warnings
    assert "If you mean 5%, write 5." in warnings


@pytest.mark.parametrize(("other", "expected"), [("NEW", 1), ("EXISTING", 3)])
def test_what_stands_already_is_not_bought(tmp_path, other, expected):
    """A model in which nothing is new has only its tool's default status."""
    building = Building()
    for volume, status in ((1, other), (2, "EXISTING"), (4, "DEMOLISH")):
        wall = building.add("IfcWall", (volume, 1, 1), "Cob")
        building.describe(wall, "Pset_WallCommon", Status=status)
    assert amounts(bought(tmp_path, building)[0]) == approx({"Cob, m3": expected})
