from datetime import date

import pytest
from qgis.core import QgsProcessingException

from sitesupply.tests.calls.applydelays import parameters
from sitesupply.tests.running import make_layer, run


def test_the_example(tmp_path):
    result = run("applydelays", **parameters(tmp_path), CHART=tmp_path / "bars.png")

    # The drains end on 9 March and the slab starts on the 17th: 5 of their 8 days are absorbed.
    assert result["FINISH_DELAY_DAYS"] == 3
    assert (result["NEW_FINISH"], result["FINISH_DELAY_CALENDAR_DAYS"]) == ("2027-05-12", 5)
    assert result["CRITICAL_PATH"] == "A30; A40; A50; A70; A80"
    assert [row["shift_days"] for row in result.rows("NEW_ACTIVITIES")] == [0, 0, 8, 3, 3, 4, 3, 3]
    demand = result.rows("NEW_DEMAND")
    assert [row["start"].day for row in demand] == [8, 22, 25, 15]
    assert [row["quantity"] for row in demand] == [38, 54, 21000, 9]
    assert (demand[0]["lon"], demand[0]["lat"]) == pytest.approx((3.0021, 54.6032))
    assert (tmp_path / "bars.png").read_bytes().startswith(b"\x89PNG")
    assert result.layer("NEW_ACTIVITIES").conditionalStyles().rowStyles()
    assert result.warnings == ""


def test_the_result_takes_a_further_delay(tmp_path):
    first = run("applydelays", **parameters(tmp_path))
    second = run(
        "applydelays",
        ACTIVITIES=first["NEW_ACTIVITIES"],
        DEMAND=first["NEW_DEMAND"],
        DELAYS=make_layer([{"activity_id": "Build roof", "delay_days": 2}]),
    )
    assert second["NEW_FINISH"] == "2027-05-14"
    assert second.rows("NEW_DEMAND")[3]["finish"] == date(2027, 4, 30)


@pytest.mark.parametrize(
    ("options", "finish"),
    [
        ({}, "2027-03-09"),
        ({"WORKING_DAYS": "Mon-Sun"}, "2027-03-07"),
        ({"HOLIDAYS": "2027-03-08..2027-03-10"}, "2027-03-12"),
    ],
)
def test_the_calendar(options, finish):
    plan = [
        {"activity_id": "007", "activity": "Dig", "start": "2027-03-01", "finish": "2027-03-05"}
    ]
    late = [{"activity_id": "007", "delay_days": 2}]
    result = run("applydelays", ACTIVITIES=make_layer(plan), DELAYS=make_layer(late), **options)
    assert (result["NEW_FINISH"], result["FINISH_DELAY_DAYS"]) == (finish, 2)


def test_a_cycle_is_named(tmp_path):
    inputs = parameters(tmp_path)
    looped = tmp_path / "looped.csv"
    looped.write_text(inputs["ACTIVITIES"].read_text().replace("03-05,", "03-05,A30"))
    with pytest.raises(
        QgsProcessingException, match=r"looped.csv.*A10 \(Excavate\) -> A30 .* -> A10"
    ):
        run("applydelays", **inputs | {"ACTIVITIES": looped})
