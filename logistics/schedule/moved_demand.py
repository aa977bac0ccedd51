"""Moving each demand with its activity."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.lookup import ActivityLookup
from sitesupply.logistics.schedule.timeline import Work
from sitesupply.logistics.tables.catalog.demand import FINISH, START
from sitesupply.logistics.tables.frames import typed_column
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import count_of, listing

_Match = tuple[Any, Any]
"""A row of the demand and its activity."""


def move_demand(
    demand: pd.DataFrame,
    activities: pd.DataFrame,
    planned: Mapping[str, Work],
    moved: Mapping[str, Work],
    site: str | None,
    progress: Progress,
) -> pd.DataFrame:
    """The demand with new dates, and nothing else changed."""
    demand = demand.reset_index(drop=True)
    changed = {each for each, work in planned.items() if moved[each] != work}
    matches = _matches(_rows_of(demand, site), ActivityLookup(activities), changed, progress)
    if not site:
        matches = _of_fitting_sites(matches, changed, progress)
    starts, finishes = list(demand["start"]), list(demand["finish"])
    moving = [(row, each) for row, each in matches if each.activity_id in changed]
    for row, activity in moving:
        checkpoint(progress)
        if pd.notna(row.start) and pd.notna(row.finish):
            old, new = planned[activity.activity_id], moved[activity.activity_id]
            starts[row.Index], finishes[row.Index] = _new_dates(row, old, new)
    if outside := [each.activity_id for row, each in moving if not _lies_within(row, each)]:
        progress.warning(
            f"The demand of {listing(outside)} lies outside the activity's dates, and moved by as "
            "many working days. Check that DEMAND has not been delayed already."
        )
    progress.message(f"{len(moving)} of {len(demand)} rows of the demand move.")
    return demand.assign(start=typed_column(START, starts), finish=typed_column(FINISH, finishes))


def _rows_of(demand: pd.DataFrame, site: str | None) -> list[Any]:
    rows = [row for row in demand.itertuples() if not site or name_key(row.site) == name_key(site)]
    if site and not rows:
        raise InputError(
            f"SITE_NAME: the demand has no site '{site}', only {listing(demand['site'])}."
        )
    return rows


def _matches(
    rows: list[Any], lookup: ActivityLookup, changed: set[str], progress: Progress
) -> list[_Match]:
    problems = Problems()
    matches, lost = [], []
    for row in rows:
        checkpoint(progress)
        found = lookup.candidates(row.activity_id, row.activity, row.start, row.finish)
        if found := found or lookup.candidates(row.activity, None):
            matches.append((row, found[0]))
        else:
            lost.append(row.activity_id or row.activity)
        if len(found) > 1 and any(each.activity_id in changed for each in found):
            ids = listing(each.activity_id for each in found)
            text = f"several activities are named '{row.activity}'. Give one id of: {ids}."
            problems.at(row, "activity_id", text)
    problems.raise_if_any()
    if lost:
        progress.warning(
            f"The dates are kept for {count_of(len(lost), 'row')} of the demand with no activity "
            f"in ACTIVITIES: {listing(lost)}."
        )
    return matches


def _of_fitting_sites(matches: list[_Match], changed: set[str], progress: Progress) -> list[_Match]:
    """Every site may have an A10. The schedule is that of the sites whose dates agree with it."""
    users: dict[str, set[str]] = {}
    for row, activity in matches:
        if activity.activity_id in changed:
            users.setdefault(activity.activity_id, set()).add(name_key(row.site))
    sharing = set().union(*(sites for sites in users.values() if len(sites) > 1))
    if not sharing:
        return matches
    names = {name_key(row.site): row.site for row, _ in matches}
    misfits = sharing & {name_key(row.site) for row, each in matches if not _lies_within(row, each)}
    if misfits == sharing:
        raise InputError(
            f"The sites {listing(sorted(names[each] for each in sharing))} of DEMAND use the same "
            "activities. Set SITE_NAME to the one that ACTIVITIES belongs to."
        )
    progress.warning(
        "Several sites of DEMAND use the same activities. By its dates the schedule is that of "
        f"{listing(sorted(names[each] for each in sharing - misfits))}. If not, set SITE_NAME."
    )
    return [(row, each) for row, each in matches if name_key(row.site) not in misfits]


def _lies_within(row: Any, activity: Any) -> bool:
    return not (row.start < activity.start or row.finish > activity.finish)


def _new_dates(row: Any, old: Work, new: Work) -> tuple[date, date]:
    """A demand for part of an activity's time keeps its place in it."""
    own = Work(old.timeline, row.start.toordinal(), row.finish.toordinal())
    if (own.first, own.last) != (old.first, old.last):
        new = own.moved(*(new.position(end) - old.position(end) for end in "SF"))
    return date.fromordinal(new.first), date.fromordinal(new.last)
