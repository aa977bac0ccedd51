import ifcopenshell
import ifcopenshell.guid
import pytest

from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.schedule.ifc_tasks import join_schedules, read_ifc_schedule
from sitesupply.tests.folders import real_file
from sitesupply.tests.logistics.schedule.building import days_of


def add(model, ifc_class, **attributes):
    return model.create_entity(ifc_class, **{"GlobalId": ifcopenshell.guid.new()} | attributes)


def add_task(model, code, guid=None, **times):
    stated = model.create_entity("IfcTaskTime", **times) if times else None
    guid = guid or ifcopenshell.guid.new()
    return add(model, "IfcTask", GlobalId=guid, Identification=code, Name=code, TaskTime=stated)


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
@pytest.mark.parametrize(
    ("duration", "kind", "finish"),
    [("P7D", "WORKTIME", 9), ("P7D", "ELAPSEDTIME", 7), ("PT20H", None, 3), ("P2W", None, 12)],
)
def test_a_duration_gives_the_finish(schema, duration, kind, finish):
    model = ifcopenshell.file(schema=schema)
    add_task(
        model,
        "A",
        ScheduleStart="2027-03-01T08:00:00",
        ScheduleDuration=duration,
        DurationType=kind,
    )
    assert days_of(read_ifc_schedule(model, "m.ifc").activities) == [(1, finish)]


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_nested_tasks_share_a_calendar_and_span_their_parent(schema):
    model = ifcopenshell.file(schema=schema)
    parent = add_task(model, "P")
    first = add_task(model, "A", ScheduleStart="2027-03-01T08:00:00", ScheduleDuration="P5D")
    second = add_task(model, "B", ScheduleDuration="P2D")
    add(model, "IfcRelNests", RelatingObject=parent, RelatedObjects=[first, second])
    lag = model.createIfcLagTime(LagValue=model.createIfcDuration("P1D"), DurationType="WORKTIME")
    add(model, "IfcRelSequence", RelatingProcess=first, RelatedProcess=second, TimeLag=lag)
    week = model.createIfcRecurrencePattern("WEEKLY", WeekdayComponent=[1, 2, 3, 4, 5, 6])
    calendar = add(
        model,
        "IfcWorkCalendar",
        WorkingTimes=[model.createIfcWorkTime(RecurrencePattern=week)],
        ExceptionTimes=[
            model.createIfcWorkTime(None, None, None, None, "2027-03-02", "2027-03-02")
        ],
    )
    add(model, "IfcRelAssignsToControl", RelatingControl=calendar, RelatedObjects=[parent])

    rows = read_ifc_schedule(model, "m.ifc").activities

    assert days_of(rows) == [(1, 10), (1, 6), (9, 10)]
    assert list(rows["predecessors"]) == [None, None, "AFS+1"]
    assert list(rows["parent_id"]) == [None, "P", "P"]


@pytest.mark.parametrize(("hours_a_day", "link"), [(8, "ASS+3"), (24, "ASS+3ed")])
def test_ifc2x3_schedule_time_control(hours_a_day, link):
    model = ifcopenshell.file(schema="IFC2X3")
    tasks = [add(model, "IfcTask", TaskId=code, IsMilestone=False) for code in "AB"]
    morning = model.createIfcDateAndTime(
        model.createIfcCalendarDate(8, 3, 2027), model.createIfcLocalTime(8)
    )
    times = [
        {
            "ScheduleStart": model.createIfcCalendarDate(1, 3, 2027),
            "ScheduleFinish": model.createIfcCalendarDate(3, 3, 2027),
        },
        {"ScheduleStart": morning, "ScheduleDuration": 2 * hours_a_day * 3600.0},
    ]
    for task, stated in zip(tasks, times, strict=True):
        control = add(model, "IfcScheduleTimeControl", **stated)
        add(model, "IfcRelAssignsTasks", RelatedObjects=[task], TimeForTask=control)
    add(model, "IfcRelSequence", RelatingProcess=tasks[0], RelatedProcess=tasks[1],
        TimeLag=3 * hours_a_day * 3600.0, SequenceType="START_START")  # fmt: skip
    wall = add(model, "IfcWall")
    add(model, "IfcRelAssignsToProcess", RelatingProcess=tasks[1], RelatedObjects=[wall])

    schedule = read_ifc_schedule(model, "m.ifc")

    assert days_of(schedule.activities) == [(1, 3), (8, 9)]
    assert schedule.activities["predecessors"][1] == link
    assert schedule.links.to_numpy().tolist() == [[wall.GlobalId, "B"]]


def test_links_to_products_and_groups_but_not_from_a_baseline():
    model = ifcopenshell.file(schema="IFC4")
    task, copy = add_task(model, "A"), add_task(model, "A")
    baseline = add(model, "IfcWorkSchedule", PredefinedType="BASELINE")
    add(model, "IfcRelAssignsToControl", RelatingControl=baseline, RelatedObjects=[copy])
    storey, pipe, system = (
        add(model, x) for x in ("IfcBuildingStorey", "IfcPipeSegment", "IfcSystem")
    )
    add(model, "IfcRelAssignsToGroup", RelatingGroup=system, RelatedObjects=[pipe])
    crew = add(model, "IfcCrewResource")
    add(model, "IfcRelAssignsToProcess", RelatingProcess=task, RelatedObjects=[system, crew])
    add(model, "IfcRelAssignsToProduct", RelatingProduct=storey, RelatedObjects=[task, copy])

    schedule = read_ifc_schedule(model, "m.ifc")

    assert list(schedule.activities["activity_id"]) == ["A"]
    assert list(schedule.links["guid"]) == [pipe.GlobalId, storey.GlobalId]


def test_a_task_with_senseless_times_stays_undated():
    model = ifcopenshell.file(schema="IFC4")
    add_task(model, "A", ScheduleStart="2027-03-05T08:00:00", ScheduleFinish="2027-03-01T08:00:00")
    rows = read_ifc_schedule(model, "m.ifc", log := Recorder()).activities
    assert rows["start"].isna().all()
    assert "A (it finishes before it starts)" in log.warnings[0]


def test_federated_models_share_tasks_by_guid_and_not_by_id():
    shared, schedules = ifcopenshell.guid.new(), []
    for _ in range(2):
        model = ifcopenshell.file(schema="IFC4")
        for task in (add_task(model, "A", shared), add_task(model, "B")):
            wall = add(model, "IfcWall")
            add(model, "IfcRelAssignsToProcess", RelatingProcess=task, RelatedObjects=[wall])
        schedules.append(read_ifc_schedule(model, "m.ifc"))
    joined = join_schedules(schedules)
    assert list(joined.activities["activity_id"]) == ["A", "B", "B (2)"]
    assert list(joined.links["activity_id"]) == ["A", "B", "A", "B (2)"]


@pytest.mark.parametrize(
    ("name", "tasks", "links", "dated"),
    [
        ("4d_bonsai_simple_house_ifc4.ifc", 21, 71, 21),
        ("4d_bsi_scheduling_task_4x3.ifc", 8, 6, 8),
        ("4d_pgsuper_bridge_4x3.ifc", 14, 11, 0),
        ("revit2026_feet_4x3.ifc", 0, 0, 0),
    ],
)
def test_real_models(name, tasks, links, dated):
    schedule = read_ifc_schedule(ifcopenshell.open(real_file(f"ifc/{name}")), name)
    assert (len(schedule.activities), len(schedule.links)) == (tasks, links)
    assert schedule.activities["finish"].notna().sum() == dated
