from datetime import date

import pytest
from qgis.core import QgsProcessingException

from sitesupply.tests.folders import EXAMPLE, real_file
from sitesupply.tests.running import make_layer, run


def imported(name, **options):
    return run("importschedule", FILE=real_file(name), **options)


def count_links(rows):
    return sum(len(row["predecessors"].split(";")) for row in rows if row["predecessors"])


def dates(rows):
    return [(row["start"], row["finish"]) for row in rows]


@pytest.mark.parametrize(
    ("name", "tasks", "links"),
    [
        ("schedules/mspdi_schependomlaan.xml", 157, 48),
        ("schedules/mspdi_mpxj_project2003_links.xml", 17, 8),
        ("schedules/p6_ozbuild_multiproject.xer", 169, 165),
        ("schedules/p6_cp1251.xer", 2, 0),
        ("schedules/p6xml_v15.xml", 28, 26),
        ("schedules/timeliner_hospital_masterlist.xlsx", 142, 0),
        ("schedules/schependomlaan_element_task_eventlog.csv", 73, 0),
        ("ifc/4d_bonsai_simple_house_ifc4.ifc", 21, 5),
        ("ifc/4d_bsi_scheduling_task_4x3.ifc", 8, 7),
        ("ifc/4d_openplanner_schedule_only_4x3.ifc", 89, 99),
    ],
)
def test_real_files_give_their_counts_and_keep_their_dates_without_a_delay(
    tmp_path, name, tasks, links
):
    result = imported(name, ACTIVITIES=tmp_path / "activities.gpkg")
    rows = result.rows("ACTIVITIES")
    assert (len(rows), count_links(rows)) == (tasks, links)

    (tmp_path / "none.csv").write_text("activity_id,delay_days\n")
    same = run("applydelays", ACTIVITIES=result["ACTIVITIES"], DELAYS=tmp_path / "none.csv")
    assert dates(same.rows("NEW_ACTIVITIES")) == dates(rows)
    assert same["FINISH_DELAY_DAYS"] == 0


def test_ms_project_dates_and_links():
    real = dates(imported("schedules/mspdi_schependomlaan.xml").rows("ACTIVITIES"))
    assert (min(real)[0], max(end for _, end in real)) == (date(2015, 2, 19), date(2015, 12, 17))
    rows = imported("schedules/mspdi_mpxj_project2003_links.xml").rows("ACTIVITIES")
    assert [row["predecessors"] for row in rows[2::2]] == [
        "1FS", "3FS+1", "5FS+2", "7FS+5", "9FS+10", "11SF+2", "13SS+2", "15FF+2",
    ]  # fmt: skip


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"gone\.xer"):
        run("importschedule", FILE=tmp_path / "gone.xer")


def test_a_layer_with_durations_dates_a_models_elements():
    result = run(
        "ifcdemand",
        IFC=EXAMPLE / "models" / "mill_lofts.ifc",
        SCHEDULE=make_layer([{"ID": "X1", "Task": "All", "Start": "2028-05-01", "Duration": "7"}]),
        LINKS=make_layer([{"activity_id": "X1", "storey": "*"}]),
    )
    assert set(dates(result.rows("DEMAND"))) == {(date(2028, 5, 1), date(2028, 5, 9))}


def test_cyrillic_names():
    assert imported("schedules/p6_cp1251.xer").rows("ACTIVITIES")[0]["activity"] == "Задача 1"


def test_one_project_of_several_has_the_float_that_primavera_calculated():
    name = "schedules/p6_ozbuild_multiproject.xer"
    assert "set PROJECT" in imported(name).warnings
    one = imported(name, PROJECT="ozb-07")
    none = make_layer([{"activity_id": "OZ1000", "delay_days": 0}])
    rows = run("applydelays", ACTIVITIES=one["ACTIVITIES"], DELAYS=none).rows("NEW_ACTIVITIES")

    lines = [line.split("\t") for line in real_file(name).read_text("cp1252").split("\n")]
    names = lines[lines.index(["%T", "TASK"]) + 1]
    stated = [dict(zip(names, x, strict=True)) for x in lines if len(x) == len(names)]
    hours = {x["task_code"]: x["total_float_hr_cnt"] for x in stated if x["proj_id"] == "9030"}
    assert len(rows) == 14
    assert {x["activity_id"]: x["float_days"] * 8 for x in rows} == {
        code: int(text) for code, text in hours.items()
    }


def test_a_model_whose_scheduled_dates_were_never_calculated():
    result = imported("ifc/4d_openplanner_schedule_only_4x3.ifc")
    handover = result.rows("ACTIVITIES")[-1]
    assert (handover["finish"], handover["working_days"]) == (date(2027, 8, 17), "Mon-Fri")
    assert "early dates were used" in result.warnings
