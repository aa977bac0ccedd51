import pandas as pd
import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.schedule.assignment import assign_activities
from sitesupply.logistics.schedule.files import read_schedule
from sitesupply.logistics.schedule.ifc_tasks import ModelSchedule
from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES, LINKS
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.tests.folders import real_file
from sitesupply.tests.logistics.schedule.building import activities, days_of, march, task, validated

ELEMENTS = pd.DataFrame(
    [
        ("wall", "IfcWallStandardCase", "Ground", "Ziegel 17", "Brick", ("ground",)),
        ("wall", "IfcWallStandardCase", "Ground", "Wool", "Insulation", ("ground",)),
        ("slab", "IfcSlab", "Ground", "C30/37 [XC2]", "Concrete", ("ground",)),
        ("beam", "IfcBeam", "Level 1", "S235", "Steel", ("truss", "first")),
    ],
    columns=["guid", "ifc_class", "storey", "material", "bought_as", "parents"],
    index=[10, 11, 12, 13],
)
PLAN = activities(task("A", 1, 2), task("B", 3, 4), task("C", 8, 9))
NO_TASKS = validated([], ACTIVITIES, ["activity_id"])


def model(*links, plan=PLAN):
    return ModelSchedule(plan, pd.DataFrame(links, columns=["guid", "activity_id"]))


def assigned(*arguments, links=None, **options):
    table = validated(links, LINKS) if links else None
    return assign_activities(ELEMENTS, *arguments, links=table, **options).rows


def test_an_element_on_several_tasks_is_bought_once_for_the_first():
    rows = assigned(model(("slab", "C"), ("slab", "B")))
    assert list(rows["activity_id"]) == [None, None, "B", None]
    assert rows["note"][12] == "Also on C; bought once, for B."
    assert days_of(rows.loc[[12]]) == [(3, 4)]


def test_the_nearest_link_wins():
    rows = assigned(model(("ground", "A"), ("slab", "C"), ("first", "A"), ("truss", "B")))
    assert list(rows["activity_id"]) == ["A", "A", "C", "B"]


def test_a_task_comes_before_its_summary():
    plan = activities(task("S", 1, 9), task("B", 3, 4, parent_id="S"))
    assert assigned(model(("slab", "S"), ("slab", "B"), plan=plan))["activity_id"][12] == "B"


def test_demolition_buys_nothing():
    plan = activities(task("D", 1, 2, task_type="Demolish"), task("B", 3, 4))
    rows = assigned(model(("wall", "D"), ("slab", "D"), ("slab", "B"), plan=plan))
    assert list(rows["bought"]) == [False, False, True, True]
    assert rows["activity_id"][12] == "B"


@pytest.mark.parametrize(
    ("link", "hit"),
    [
        ({"guid": "slab; truss"}, [12, 13]),
        ({"guid": "wall", "material": "wool"}, [11]),
        ({"guid": "wall", "material": "Cavity wall", "class": "Wand"}, [10, 11]),
        ({"guid": "ground", "class": "Slab"}, [12]),
        ({"storey": "GROUND", "class": "IfcWall"}, [10, 11]),
        ({"storey": "level*"}, [13]),
        ({"class": "Slab, Beam"}, [12, 13]),
        ({"material": "c30/37 [xc2]; brick"}, [10, 12]),
        ({"storey": "*"}, [10, 11, 12, 13]),
    ],
)
def test_a_row_of_links(link, hit):
    rows = assigned(model(), links=[{"activity_id": "b"} | link])
    assert list(rows.index[rows["activity_id"] == "B"]) == hit


def test_links_beat_the_model_and_the_more_exact_row_wins():
    links = [
        {"activity": "Work B", "storey": "Ground"},
        {"activity": "Work C", "storey": "Ground", "material": "Insulation"},
        {"activity": "Work C", "storey": "Roof"},
    ]
    rows = assigned(model(("wall", "A"), ("beam", "A")), links=links, progress=(log := Recorder()))
    assert list(rows["activity_id"]) == ["B", "C", "B", "A"]
    assert "1 of 3 rows match no element of the model (row 3)" in log.warnings[0]


def test_dates_tell_activities_of_one_name_apart():
    plan = activities(task("1", 1, 2, activity="Pour"), task("2", 8, 9, activity="Pour"))
    link = {"activity": "Pour", "guid": "slab"}
    dated = link | {"start": march(8), "finish": march(9)}
    assert assigned(model(plan=NO_TASKS), plan, links=[dated])["activity_id"][12] == "2"
    with pytest.raises(InputError, match=r"(?s)row 1.*one id of: 1, 2.*row 2.*no activity 'Paint'"):
        assigned(model(plan=NO_TASKS), plan, links=[link, link | {"activity": "Paint"}])


def test_a_schedule_redates_the_models_links():
    newer = activities(task("A", 15, 16), task("77", 22, 23, activity="Work B"))
    links = model(("wall", "A"), ("slab", "B"), ("beam", "C"))
    rows = assigned(links, newer, progress=(log := Recorder()))
    assert days_of(rows) == [(15, 16), (15, 16), (22, 23), (8, 9)]
    assert "the model's C" in log.warnings[0]


def test_the_real_event_log_is_a_links_table():
    links = TableReader().file(
        real_file("schedules/schependomlaan_element_task_eventlog.csv"), LINKS
    )
    elements = links.drop_duplicates("guid")[["guid", "ifc_class", "storey", "material"]]
    assert (len(links), len(elements)) == (7166, 3505)

    alone = assign_activities(elements, model(plan=NO_TASKS), links=links)
    assert len(alone.activities) == 73
    assert (
        alone.rows["note"].notna().sum()
        == (links.groupby("guid")["activity_id"].nunique() > 1).sum()
    )
    assert list(alone.rows["start"]) == list(links.groupby("guid")["start"].min()[elements["guid"]])

    schedule = read_schedule(real_file("schedules/mspdi_schependomlaan.xml"))
    both = assign_activities(elements, model(plan=NO_TASKS), schedule, links)
    assert both.rows["start"].notna().all()
    assert both.rows["activity_id"].iloc[0] == "16"  # Stellen bruggetjes
