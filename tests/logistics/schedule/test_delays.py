import random
from datetime import date

import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.schedule.delays import DelayOptions, apply_delays
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.tests.logistics.schedule.building import (
    activities,
    days_of,
    delays,
    demand,
    march,
    need,
    task,
)


@pytest.mark.parametrize(
    ("link", "planned", "moved"),
    [
        # A, planned for Monday 1 to Wednesday 3, is now Thursday 4 to Monday 8.
        ("A", (4, 5), (9, 10)),
        ("AFS+2", (8, 9), (11, 12)),
        ("AFS-1", (3, 4), (8, 9)),
        ("ASS+1", (2, 3), (5, 8)),
        ("AFF+1", (3, 4), (8, 9)),
        ("ASF+2", (1, 2), (4, 5)),
        ("AFS+4ed", (8, 9), (15, 16)),  # four nights end on Saturday 13
        ("ASS+50%", (3, 4), (8, 9)),  # half of three days is two whole ones
        ("AFS+1w", (11, 12), (16, 17)),
        ("A", (8, 9), (9, 10)),  # two spare days absorb two of the three
        ("A", (15, 16), (15, 16)),
        ("A", (2, 3), (5, 8)),  # the planned overlap is kept
    ],
)
def test_each_kind_of_link(link, planned, moved):
    result = apply_delays(activities(task("A", 1, 3), task("B", *planned, link)), delays(A=3))
    assert days_of(result.activities) == [(4, 8), moved]


def test_float_critical_path_and_slip():
    plan = activities(
        task("A", 1, 2),
        task("B", 3, 9, "A"),
        task("C", 3, 3, "A"),
        task("D", 4, 4, "C"),
        task("E", 10, 11, "B; D"),
    )
    before = apply_delays(plan, delays())
    assert list(before.activities["float_days"]) == [0, 0, 3, 3, 0]
    assert list(before.activities["free_float_days"]) == [0, 0, 0, 3, 0]
    assert list(before.activities["late_start"]) == [march(day) for day in (1, 3, 8, 9, 10)]
    assert before.critical_path == ("A", "B", "E")
    assert apply_delays(plan, delays(C=3)).finish_delay_days == 0

    after = apply_delays(plan, delays(C=5))
    assert (after.finish_delay_days, after.finish_delay_calendar_days) == (2, 4)
    assert after.critical_path == ("C", "D", "E")
    assert list(after.activities["critical"]) == [False, False, True, True, True]
    assert list(after.activities["shift_days"]) == [0, 0, 5, 5, 2]


def test_each_activity_moves_in_its_own_calendar():
    plan = activities(
        task("A", 1, 5, working_days="Mon-Sat"),
        task("B", 8, 9, "A", holidays="2027-03-10"),
    )
    assert days_of(apply_delays(plan, delays(A=1)).activities) == [(2, 6), (8, 9)]
    assert days_of(apply_delays(plan, delays(A=2)).activities) == [(3, 8), (9, 11)]
    shut = DelayOptions(WorkCalendar(holidays=(date(2027, 3, 6),)))
    assert days_of(apply_delays(plan, delays(A=1), options=shut).activities) == [(2, 8), (9, 11)]


def test_a_started_activity_takes_longer_and_holds_up_only_what_waits_for_its_finish():
    plan = activities(task("A", 1, 3), task("B", 4, 4, "A"), task("C", 2, 2, "ASS+1"))
    result = apply_delays(plan, delays(A=2, started=["A"]))
    assert days_of(result.activities) == [(1, 5), (8, 8), (2, 2)]


def test_milestones_take_no_time():
    plan = activities(
        task("A", 1, 3),
        task("Done", 3, 3, "A", milestone="finish"),
        task("Go", 4, 4, "Done", milestone="start"),
        task("B", 4, 5, "Go"),
    )
    result = apply_delays(plan, delays(A=2))
    assert days_of(result.activities) == [(3, 5), (5, 5), (8, 8), (8, 9)]
    assert result.critical_path == ("A", "Done", "Go", "B")


def test_links_and_delays_of_summaries_reach_their_parts():
    plan = activities(
        task("S", 1, 4),
        task("A", 1, 2, parent_id="S"),
        task("B", 3, 4, parent_id="S"),
        task("T", 5, 9, "S"),
        task("C", 5, 9, parent_id="T"),
    )
    late_part = apply_delays(plan, delays(B=1)).activities
    assert days_of(late_part) == [(1, 5), (1, 2), (4, 5), (8, 10), (8, 10)]
    late_whole = apply_delays(plan, delays(S=1)).activities
    assert days_of(late_whole) == [(2, 5), (2, 3), (4, 5), (8, 10), (8, 10)]


def test_a_level_of_effort_stretches_and_holds_nothing_up():
    plan = activities(
        task("A", 1, 2),
        task("B", 3, 4, "A"),
        task("Crane", 1, 4, "ASS; BFF", task_type="Level of Effort"),
        task("C", 5, 5, "Crane"),
    )
    assert days_of(apply_delays(plan, delays(B=2)).activities) == [(1, 2), (5, 8), (1, 8), (5, 5)]


def test_a_delay_passes_through_an_undated_activity():
    plan = activities(task("A", 1, 2), task("U", None, None, "A"), task("B", 3, 3, "U"))
    result = apply_delays(plan, delays(A=1), progress=(log := Recorder()))
    assert days_of(result.activities.iloc[[0, 2]]) == [(2, 3), (4, 4)]
    assert "1 activity without a start or a finish: U." in log.warnings[0]


def test_work_on_a_day_off_stays_until_it_is_pushed():
    plan = activities(task("A", 1, 5), task("Pour", 6, 6, "A"), task("B", 8, 13, "Pour"))
    unmoved = apply_delays(plan, delays(), progress=(log := Recorder()))
    assert days_of(unmoved.activities) == days_of(plan)
    assert "Pour, B" in log.warnings[0]
    assert days_of(apply_delays(plan, delays(A=2)).activities) == [(3, 9), (9, 9), (10, 16)]


def test_a_barely_linked_schedule_gets_a_warning():
    plan = activities(task("A", 1, 2), task("B", 3, 4, "A"), *(task(x, 8, 9) for x in "CDE"))
    apply_delays(plan, delays(A=1), progress=(log := Recorder()))
    assert "4 of 5 activities have no successor" in log.warnings[0]


def test_faults_are_reported_together_and_a_cycle_is_named():
    plan = activities(
        task("A", 1, 2, "C"), task("B", 3, 4, "A"), task("C", 5, 5, "BSS"), task("D", 5, 5, "X9")
    )
    with pytest.raises(InputError) as error:
        apply_delays(plan, delays(Z=1))
    assert "cycle: A (Work A) -> B (Work B) -> C (Work C) -> A" in str(error.value)
    assert "row 4, column 'predecessors': 'X9' names no activity" in str(error.value)
    assert "row 1, column 'activity_id': no activity has the id 'Z'" in str(error.value)


@pytest.mark.parametrize(
    "tasks",
    [
        [task("A", 1, 2, "A")],
        [task("A", 1, 2, parent_id="B"), task("B", 1, 2, parent_id="A")],
        [task("S", 1, 2), task("A", 1, 2, "B", parent_id="S"), task("B", 3, 4, "S")],
    ],
)
def test_hidden_cycles(tasks):
    with pytest.raises(InputError, match=r"cycle.*A.* -> A"):
        apply_delays(activities(*tasks), delays())


def test_demand_moves_by_id_or_name_and_keeps_its_place():
    plan = activities(task("A", 1, 5), task("B", 8, 12, "A"))
    needs = demand(
        need("A", 1, 5),
        need(None, 8, 12, activity="work b"),
        need("B", 11, 12),
        need("Other", 8, 9),
    )
    moved = apply_delays(plan, delays(A=2), needs, progress=(log := Recorder())).demand
    assert days_of(moved) == [(3, 9), (10, 16), (15, 16), (8, 9)]
    assert list(moved["quantity"]) == [10] * 4
    assert days_of(needs)[0] == (1, 5)
    assert "with no activity in ACTIVITIES: Other" in log.warnings[0]


def test_another_site_with_the_same_ids_stays():
    plan = activities(task("A", 1, 5))
    needs = demand(need("A", 1, 5), need("A", 15, 19, site="School"))
    assert days_of(apply_delays(plan, delays(A=1), needs).demand) == [(2, 8), (15, 19)]
    twins = demand(need("A", 1, 5), need("A", 1, 5, site="School"))
    named = apply_delays(plan, delays(A=1), twins, DelayOptions(site="school"))
    assert days_of(named.demand) == [(1, 5), (2, 8)]
    with pytest.raises(InputError, match="SITE_NAME"):
        apply_delays(plan, delays(A=1), demand(need("A", 8, 9), need("A", 15, 19, site="School")))


WEEKDAYS = [day for day in range(1, 900) if (day - 1) % 7 < 5]


def by_stepping(plan, late):
    """Working-day starts, found by moving one activity one day at a time until all links hold."""
    starts = {name: start + late.get(name, 0) for name, (start, _, _) in plan.items()}

    def end(name, which):
        return starts[name] + (plan[name][1] if which == "F" else 0)

    while broken := [
        name
        for name, (_, _, links) in plan.items()
        if any(end(name, kind[1]) < end(before, kind[0]) + lag for before, kind, lag in links)
    ]:
        starts[broken[0]] += 1
    return starts, max(end(name, "F") for name in plan)


@pytest.mark.parametrize("seed", range(25))
def test_random_networks_against_stepping(seed):
    draw = random.Random(seed)
    plan = {}
    for name in (f"T{number}" for number in range(9)):
        before = draw.choices(list(plan), k=draw.randint(0, 3)) if plan else []
        links = [(x, draw.choice(["FS", "SS", "FF", "SF"]), draw.randint(-2, 3)) for x in before]
        plan[name] = (draw.randint(0, 8), draw.randint(1, 6), links)
    plan = {name: (start, *plan[name][1:]) for name, start in by_stepping(plan, {})[0].items()}
    late = {name: draw.randint(0, 7) for name in draw.sample(list(plan), 2)}
    table = activities(
        *(
            task(name, WEEKDAYS[s], WEEKDAYS[s + d - 1], "; ".join(f"{a}{b}{c:+}" for a, b, c in x))
            for name, (s, d, x) in plan.items()
        )
    )

    result = apply_delays(table, delays(**late))

    starts, finish = by_stepping(plan, late)
    expected = [(WEEKDAYS[s], WEEKDAYS[s + plan[name][1] - 1]) for name, s in starts.items()]
    assert days_of(result.activities) == expected
    assert result.finish_delay_days == finish - by_stepping(plan, {})[1]
    for name, spare in zip(plan, result.activities["float_days"], strict=True):
        all_used = starts[name] - plan[name][0] + int(spare)
        assert by_stepping(plan, late | {name: all_used})[1] == finish
        assert by_stepping(plan, late | {name: all_used + 1})[1] == finish + 1


@pytest.mark.parametrize("seed", range(15))
def test_with_no_delay_no_date_changes_however_odd_the_plan(seed):
    draw = random.Random(seed)
    tasks = []
    for number in range(15):
        start = draw.randint(1, 30)
        link = f"T{draw.randrange(number or 1)}{draw.choice(['FS+2', 'SS-1', 'FF+3ed', 'SF'])}"
        week, mark = (
            draw.choice(["Mon-Fri", "Sun-Thu", "7"]),
            draw.choice([None, "start", "finish"]),
        )
        finish = start + draw.choice([0, 0, 1, 9])
        tasks.append(task(f"T{number}", start, finish, (number and link) or None))
        tasks[-1] |= {"working_days": week, "milestone": mark}
    plan = activities(*tasks)
    result = apply_delays(plan, delays(T0=0))
    assert days_of(result.activities) == days_of(plan)
    assert result.finish_delay_days == 0
    assert result.critical_path
    pushed = apply_delays(plan, delays(T0=4)).activities
    assert (pushed["start"] >= plan["start"]).all()
    assert (pushed["finish"] >= pushed["start"]).all()
    assert (pushed["finish"] >= plan["finish"]).all()
