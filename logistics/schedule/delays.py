"""Pushing delays through a schedule: new dates, float, the critical path and the moved demand."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.schedule.assumptions import log_assumptions
from sitesupply.logistics.schedule.lookup import ActivityLookup
from sitesupply.logistics.schedule.moved_demand import move_demand
from sitesupply.logistics.schedule.network import Network, build_network
from sitesupply.logistics.schedule.passes import Delay, Passes
from sitesupply.logistics.schedule.timeline import Work
from sitesupply.logistics.schedule.working_days import FIVE_DAY_WEEK, WorkCalendar
from sitesupply.logistics.tables.catalog.schedule import DELAYED_ACTIVITIES
from sitesupply.logistics.tables.frames import typed_frame
from sitesupply.logistics.wording import listing

_LAST_DAY = date(2200, 12, 31).toordinal()


@dataclass(frozen=True)
class DelayOptions:
    calendar: WorkCalendar = FIVE_DAY_WEEK
    """The week of activities that have none of their own. Its holidays hold for all."""
    site: str | None = None
    """The site of the demand that the activities belong to."""


@dataclass(frozen=True)
class DelayResult:
    activities: pd.DataFrame
    demand: pd.DataFrame | None
    old_finish: date
    finish: date
    finish_delay_days: int
    """In the working days of the activity that finishes last."""
    critical_path: tuple[str, ...]

    @property
    def finish_delay_calendar_days(self) -> int:
        return (self.finish - self.old_finish).days

    @property
    def outcome(self) -> str:
        if self.finish == self.old_finish:
            return f"The finish stays at {self.finish}."
        days = f"{self.finish_delay_days} working day{'s' * (self.finish_delay_days != 1)}"
        return f"The finish slips by {days}, from {self.old_finish} to {self.finish}."


def apply_delays(
    activities: pd.DataFrame,
    delays: pd.DataFrame,
    demand: pd.DataFrame | None = None,
    options: DelayOptions = DelayOptions(),  # noqa: B008 - frozen
    progress: Progress = SILENT,
) -> DelayResult:
    """From validated ACTIVITIES, DELAYS and DEMAND. With no delay, no date changes."""
    if not (activities["start"].notna() & activities["finish"].notna()).any():
        raise InputError("ACTIVITIES has no activity with a start and a finish. Give it dates.")
    problems = Problems()
    named = _named_activities(delays, ActivityLookup(activities), problems, progress)
    with problems.catching():
        network = build_network(activities, options.calendar, progress)
    problems.raise_if_any()

    passes = Passes(network, _of_leaves(named, network), Part(progress, 0.1, 0.7))
    moved = {each: _new_work(each, network, passes, named) for each in network.work}
    driving = [each for each, work in network.work.items() if not work.follows] or list(moved)
    old_last = max(network.work[each].last for each in driving)
    last = max((moved[each] for each in driving), key=lambda work: work.last)
    if max(work.last for work in moved.values()) > _LAST_DAY:
        raise InputError("The delays move the finish past the year 2200. Check DELAYS.")
    slip = last.timeline.position(last.last + 1) - last.timeline.position(old_last + 1)

    table = _new_activities(activities, network, passes, moved, Part(progress, 0.7, 0.9))
    if demand is not None:
        demand = move_demand(demand, activities, network.work, moved, options.site, progress)
    finishes = date.fromordinal(old_last), date.fromordinal(last.last)
    result = DelayResult(table, demand, *finishes, slip, tuple(passes.critical_path()))
    log_assumptions(activities, network, passes, options.calendar, progress)
    _log_result(result, progress)
    return result


def _named_activities(
    delays: pd.DataFrame, lookup: ActivityLookup, problems: Problems, progress: Progress
) -> dict[str, Delay]:
    named: dict[str, Delay] = {}
    texts = []
    for row in delays.itertuples():
        found = lookup.candidates(row.activity_id, None)
        if fault := _fault(row.activity_id, found, named, lookup):
            problems.at(row, "activity_id", fault)
            continue
        days = math.ceil(round(row.delay_days, 6))
        named[found[0].activity_id] = Delay(days, bool(row.started))
        texts.append(f"{found[0].activity_id} ({found[0].activity or 'unnamed'}) by {days}")
        if days != row.delay_days:
            progress.warning(f"The delay of {row.activity_id} is rounded up to {days} whole days.")
    if texts and not problems.found:
        progress.message(f"Delayed, in working days: {listing(texts, 20)}.")
    return named


def _fault(text: str, found: list[Any], named: dict[str, Delay], lookup: ActivityLookup) -> str:
    if not found:
        similar = listing(lookup.ids_like(text))
        return f"no activity has the id '{text}'. " + (
            f"Did you mean {similar}?" if similar else "Take it from ACTIVITIES."
        )
    if len(found) > 1:
        ids = listing(each.activity_id for each in found)
        return f"several activities are named '{text}'. Give one id of: {ids}."
    if found[0].activity_id in named:
        return f"activity {found[0].activity_id} has a delay already. Keep one of the two."
    if pd.isna(found[0].start) or pd.isna(found[0].finish):
        return f"activity {found[0].activity_id} has no dates to delay. Give it both in ACTIVITIES."
    return ""


def _of_leaves(named: dict[str, Delay], network: Network) -> dict[str, Delay]:
    """A late summary makes all its parts late. If it has started, so have its first parts."""
    delays: dict[str, Delay] = {}
    for activity_id, delay in named.items():
        leaves = network.outline.leaves(activity_id)
        first = min(network.work[leaf].first for leaf in leaves)
        for leaf in leaves:
            work, other = network.work[leaf], delays.get(leaf, Delay())
            started = delay.started and work.first == first and not work.milestone
            delays[leaf] = Delay(max(delay.days, other.days), started or other.started)
    return delays


def _new_work(activity_id: str, network: Network, passes: Passes, named: dict[str, Delay]) -> Work:
    """A summary whose parts have moved spans them. It never ends earlier than planned."""
    if activity_id in passes.moved:
        return passes.moved[activity_id]
    planned = network.work[activity_id]
    leaves = network.outline.leaves(activity_id)
    old, new = [network.work[each] for each in leaves], [passes.moved[each] for each in leaves]
    if old == new:
        return planned
    holders = (activity_id, *network.outline.above(activity_id))
    own_delay = max(named.get(each, Delay()).days for each in holders)
    first = min(work.first for work in new)
    if first == min(work.first for work in old):
        first = planned.first
    last = max(planned.timeline.moved_end(planned.last, own_delay), *(work.last for work in new))
    return replace(planned, first=max(first, planned.first), last=last, milestone=None)


def _new_activities(
    activities: pd.DataFrame,
    network: Network,
    passes: Passes,
    moved: dict[str, Work],
    progress: Progress,
) -> pd.DataFrame:
    records = []
    for count, row in enumerate(activities.to_dict("records")):
        checkpoint(progress, count / len(activities))
        activity_id = row["activity_id"]
        row |= {"old_start": row["start"], "old_finish": row["finish"], "critical": False}
        if work := moved.get(activity_id):
            row["start"], row["finish"] = map(date.fromordinal, (work.first, work.last))
            ends = (network.work[activity_id].last + 1, work.last + 1)
            row["shift_days"] = work.timeline.position(ends[1]) - work.timeline.position(ends[0])
        leaves = [x for x in network.outline.leaves(activity_id) if x in passes.total_float]
        if leaves:
            row["float_days"] = min(passes.total_float[leaf] for leaf in leaves)
            row["free_float_days"] = min(passes.free_float[leaf] for leaf in leaves)
            row["critical"] = row["float_days"] == 0
            late = [passes.latest(leaf) for leaf in leaves]
            row["late_start"] = date.fromordinal(min(each.first for each in late))
            row["late_finish"] = date.fromordinal(max(each.last for each in late))
        records.append(row)
    return typed_frame(DELAYED_ACTIVITIES, records)


def _log_result(result: DelayResult, progress: Progress) -> None:
    table = result.activities
    later = (table["start"] > table["old_start"]) | (table["finish"] > table["old_finish"])
    progress.message(f"{later.sum()} of {len(table)} activities move. {result.outcome}")
    progress.message(f"Critical path: {listing(result.critical_path, 30)}.")
