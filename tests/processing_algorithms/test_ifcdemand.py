import csv
from datetime import date

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from sitesupply.tests.folders import EXAMPLE, real_file
from sitesupply.tests.logistics.bim.models import Building
from sitesupply.tests.running import make_layer, run, write_csv

PORTO = "-8.61,41.15 [EPSG:4326]"


def depot(folder, slab_m=5, tasks=True, name="depot.ifc"):
    """4 m3 of slab, 3 m3 of wall, a door on no task, an opening and a space."""
    building = Building()
    slab = building.add("IfcSlab", (slab_m, 4, 0.2), "Limecrete")
    wall = building.add("IfcWall", (5, 0.25, 3), "Cob")
    building.cut(wall, (1.5, 0.5, 2), (1, -0.1, 0))
    building.add("IfcDoor", (1.5, 0.1, 2), at=(1, 0, 0))
    building.add("IfcSpace", (5, 4, 3))
    if tasks:
        building.task("A10", "Floor", "2027-03-01", "2027-03-05", slab)
        building.task("A20", "Walls", "2027-03-08", "2027-03-19", wall)
        building.task("A30", "Limewash", "2027-03-22", "2027-03-26", wall)
    return building.save(folder / name)


def plan(result):
    return {
        row["material"]: (row["activity"], round(row["quantity"], 6), *map(str, dates(row)))
        for row in result.rows("DEMAND")
    }


def dates(row):
    return row["start"], row["finish"]


def test_tasks_date_the_demand_and_an_element_on_two_is_bought_once(tmp_path):
    result = run("ifcdemand", IFC=depot(tmp_path), LOCATION=PORTO)
    assert plan(result) == {
        "Limecrete": ("Floor", 4, "2027-03-01", "2027-03-05"),
        "Cob": ("Walls", 3, "2027-03-08", "2027-03-19"),
        "Door": ("Unscheduled work", 1, "2027-03-01", "2027-03-26"),
    }
    assert "spread over the schedule" in result.warnings
    assert {row["site"] for row in result.rows("DEMAND")} == {"Depot"}
    assert [row["activity_id"] for row in result.rows("TAKEOFF")] == ["A10", "A20", None]
    assert len(result.rows("ACTIVITIES")) == 3
    assert not result.results.get("FOOTPRINTS")


def test_notes_account_for_every_element(tmp_path):
    notes = {row["ifc_class"]: row for row in run("ifcdemand", IFC=depot(tmp_path)).rows("NOTES")}
    assert {name: (row["status"], row["without_date"]) for name, row in notes.items()} == {
        "IfcSlab": ("counted", False),
        "IfcWall": ("counted", False),
        "IfcDoor": ("counted", True),
        "IfcOpeningElement": ("left out", False),
        "IfcSpace": ("left out", False),
    }
    assert "bought once" in notes["IfcWall"]["note"]
    assert "not a building material" in notes["IfcSpace"]["note"]


def test_without_position_or_dates_there_is_a_takeoff_and_a_warning(tmp_path):
    result = run("ifcdemand", IFC=depot(tmp_path, tasks=False), FOOTPRINTS="TEMPORARY_OUTPUT")
    assert [row["volume_m3"] for row in result.rows("TAKEOFF")] == [approx(4), approx(3), None]
    assert {(row["start"], row["geometry"]) for row in result.rows("DEMAND")} == {(None, None)}
    assert "Set LOCATION" in result.warnings
    assert "Set START and FINISH" in result.warnings
    assert result.rows("FOOTPRINTS") == []


def test_start_and_finish_fill_in_only_what_is_undated(tmp_path):
    result = run(
        "ifcdemand", IFC=depot(tmp_path), LOCATION=PORTO, START="2027-06-01", FINISH="2027-06-04"
    )
    assert plan(result)["Door"][2:] == ("2027-06-01", "2027-06-04")
    assert plan(result)["Cob"][2:] == ("2027-03-08", "2027-03-19")
    assert result.warnings == ""


def test_a_start_after_the_schedule_asks_for_a_finish(tmp_path):
    result = run("ifcdemand", IFC=depot(tmp_path), START="2027-06-01")
    assert plan(result)["Door"][2:] == ("2027-06-01", "None")
    assert "Set FINISH" in result.warnings


def test_faulty_options_are_named_together(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"(?s)FINISH.*before START.*LOCATION"):
        run(
            "ifcdemand",
            IFC=depot(tmp_path),
            START="2027-06-04",
            FINISH="2027-06-01",
            LOCATION="532000,4555000",
        )


ACTIVITIES = [
    {"activity_id": "007", "activity": "Pour", "start": "2028-01-10", "finish": "2028-01-14"},
    {"activity_id": "008", "activity": "Build", "start": "2028-01-17", "finish": "2028-01-28"},
]
PROJECT_XML = """<Project xmlns="http://schemas.microsoft.com/project"><Tasks>
<Task><UID>7</UID><ID>7</ID><Name>Pour</Name><Start>2028-01-10T08:00:00</Start>
<Finish>2028-01-14T17:00:00</Finish></Task>
<Task><UID>8</UID><ID>8</ID><Name>Build</Name><Start>2028-01-17T08:00:00</Start>
<Finish>2028-01-28T17:00:00</Finish></Task></Tasks></Project>"""


@pytest.mark.parametrize("kind", ["csv", "xml", "layer", "gpkg"])
def test_a_schedule_and_links_date_a_model_without_tasks(tmp_path, kind):
    schedule = write_csv(tmp_path / "schedule.csv", ACTIVITIES)
    if kind == "xml":
        (schedule := tmp_path / "schedule.xml").write_text(PROJECT_XML)
    elif kind == "layer":
        schedule = make_layer(ACTIVITIES)
    elif kind == "gpkg":
        schedule = run("importschedule", FILE=schedule, ACTIVITIES=tmp_path / "a.gpkg")[
            "ACTIVITIES"
        ]
    links = [
        {"activity": "Pour", "ifc_class": "IfcSlab"},
        {"activity": "Build", "storey": "Level 1"},
    ]
    result = run(
        "ifcdemand",
        IFC=depot(tmp_path, tasks=False),
        SCHEDULE=schedule,
        LINKS=write_csv(tmp_path / "links.csv", links),
    )
    assert plan(result)["Limecrete"] == ("Pour", 4, "2028-01-10", "2028-01-14")
    assert plan(result)["Cob"] == ("Build", 3, "2028-01-17", "2028-01-28")


def test_extra_demand_is_added_at_the_site_with_its_activitys_dates(tmp_path):
    extras = [
        {"material": "Scaffolding", "quantity": 120, "unit": "m2", "activity_id": "A20"},
        {"material": "Props", "quantity": 9, "unit": "pcs", "activity": "floor", "site": "YARD"},
        {"material": "Cabin", "quantity": 1, "unit": "pcs", "start": "2027-02-01"},
        {"material": "Crane", "quantity": 1, "unit": "pcs", "site": "Another"},
    ]
    result = run(
        "ifcdemand",
        IFC=depot(tmp_path),
        SITE_NAME="Yard",
        LOCATION=PORTO,
        EXTRA_DEMAND=write_csv(tmp_path / "extra.csv", extras),
    )
    assert plan(result)["Scaffolding"] == ("Walls", 120, "2027-03-08", "2027-03-19")
    assert plan(result)["Props"][1:] == (9, "2027-03-01", "2027-03-05")
    assert plan(result)["Cabin"] == ("Unscheduled work", 1, "2027-02-01", "2027-03-26")
    assert "Crane" not in plan(result)
    assert "Another" in result.warnings
    assert len({(row["site"], row["lon"]) for row in result.rows("DEMAND")}) == 1


def test_extra_demand_for_an_unknown_activity_names_its_row(tmp_path):
    extra = {"material": "Props", "quantity": 9, "unit": "pcs", "activity_id": "A99"}
    with pytest.raises(QgsProcessingException, match=r"extra\.csv, row 2.*no activity 'A99'"):
        run(
            "ifcdemand",
            IFC=depot(tmp_path),
            EXTRA_DEMAND=write_csv(tmp_path / "extra.csv", [extra]),
        )


@pytest.mark.parametrize("as_given", [lambda path: [str(path)], str])
def test_more_models_add_only_their_own_elements(tmp_path, as_given):
    services = Building(first_guid=500)
    services.add("IfcPipeSegment", (0.1, 0.1, 6))
    model = depot(tmp_path)
    more = as_given(services.save(tmp_path / "services.ifc"))
    more += [str(depot(tmp_path, name="copy.ifc"))] if isinstance(more, list) else ""
    quantities = {k: v[1] for k, v in plan(run("ifcdemand", IFC=model, MORE_MODELS=more)).items()}
    assert quantities == {"Limecrete": 4, "Cob": 3, "Door": 1, "Pipe segment": 6}


@pytest.mark.parametrize("tasks", [True, False])
def test_a_revised_model_reports_what_changed(tmp_path, tasks):
    earlier = run("ifcdemand", IFC=depot(tmp_path, tasks=tasks), DEMAND=tmp_path / "earlier.gpkg")
    revised = depot(tmp_path, slab_m=6, tasks=tasks, name="revised.ifc")
    (change,) = run("ifcdemand", IFC=revised, EARLIER_DEMAND=earlier["DEMAND"]).rows("CHANGES")
    assert (change["material"], change["quantity_change"]) == ("Limecrete", approx(0.8))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_starter_rules_give_the_same_demand(tmp_path, ending):
    model = EXAMPLE / "models" / "market_hall.ifc"
    first = run("ifcdemand", IFC=model, STARTER_RULES=tmp_path / f"rules.{ending}")
    second = run("ifcdemand", IFC=model, RULES=tmp_path / f"rules.{ending}")
    assert second.rows("DEMAND") == first.rows("DEMAND")
    assert {row["format_version"] for row in second.rows("STARTER_RULES")} == {1}
    assert first.warnings == second.warnings == ""


def test_the_examples_quotes_cover_its_demand():
    with (EXAMPLE / "quotes.csv").open(encoding="utf-8") as stream:
        quoted = {(row["material"], row["unit"]) for row in csv.DictReader(stream)}
    demand = run("ifcdemand", IFC=EXAMPLE / "models" / "mill_lofts.ifc").rows("DEMAND")
    assert {(row["material"], row["unit"]) for row in demand} <= quoted
    # A raft of 0.45 m under 30 by 18 m, and 3% waste.
    assert demand[0]["quantity"] == approx(30 * 18 * 0.45 * 1.03)


def test_a_damaged_model_writes_nothing(tmp_path):
    model = depot(tmp_path)
    model.write_bytes(model.read_bytes()[:3000])
    with pytest.raises(QgsProcessingException, match=r"depot\.ifc.*truncated"):
        run("ifcdemand", IFC=model, DEMAND=tmp_path / "demand.gpkg")
    assert list(tmp_path.iterdir()) == [model]


def test_the_bonsai_house_in_porto():
    model = real_file("ifc/4d_bonsai_simple_house_ifc4.ifc")
    result = run("ifcdemand", IFC=model, LOCATION=PORTO)
    walls = [row for row in result.rows("TAKEOFF") if row["activity"] == "Erect Walls"]
    assert len({row["guid"] for row in walls}) == 4
    assert {dates(row) for row in walls} == {(date(2026, 3, 12), date(2026, 3, 20))}
    assert len(result.rows("ACTIVITIES")) == 21
    assert all(row["finish"] for row in result.rows("DEMAND"))
    assert (
        sum(row["ifc_class"] not in ("IfcSpace", "IfcAnnotation") for row in result.rows("NOTES"))
        == 99
    )


@pytest.mark.parametrize(
    ("name", "tasks", "taken_off"),
    [
        ("4d_openplanner_schedule_only_4x3.ifc", 89, 0),
        ("4d_bsi_scheduling_task_4x3.ifc", 8, 5),
        ("schependomlaan_tekla_steel_2x3.ifc", 0, 1198 - 233),
        ("schependomlaan_geelen_precast_2x3.ifc", 0, 280),
    ],
)
def test_other_real_models_are_read(name, tasks, taken_off):
    result = run("ifcdemand", IFC=real_file(f"ifc/{name}"))
    assert (len(result.rows("ACTIVITIES")), len(result.rows("TAKEOFF"))) == (tasks, taken_off)


def test_a_named_site_does_not_take_another_sites_extra_demand(tmp_path):
    row = {"site": "Market Hall", "material": "Scaffolding", "quantity": 5, "unit": "m2"}
    extras = write_csv(tmp_path / "extras.csv", [row])
    model = EXAMPLE / "models" / "mill_lofts.ifc"
    result = run("ifcdemand", IFC=model, SITE_NAME="Mill Lofts", EXTRA_DEMAND=extras)
    assert "Scaffolding" not in {row["material"] for row in result.rows("DEMAND")}
    assert "rows for Market Hall are not added" in result.warnings
