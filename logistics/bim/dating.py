"""Dates for the rows that no activity dates, and for demand that no model holds."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.schedule.lookup import ActivityLookup
from sitesupply.logistics.tables.catalog.bim import EXTRA_DEMAND
from sitesupply.logistics.tables.frames import plain_values
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing

UNSCHEDULED = "Unscheduled work"


@dataclass(frozen=True)
class Span:
    """The dates of work that has none of its own. Either may be NaT."""

    start: pd.Timestamp
    finish: pd.Timestamp
    unset: tuple[str, ...]
    """Those of START and FINISH that were not given."""

    def fill(self, rows: pd.DataFrame) -> pd.DataFrame:
        """`rows` with an activity and dates. A filled date never crosses the row's own."""
        start, finish = rows["start"].fillna(self.start), rows["finish"].fillna(self.finish)
        crossed = finish < start
        return rows.assign(
            activity=pd.Series(
                [name or UNSCHEDULED for name in rows["activity"]], rows.index, object
            ),
            start=start.mask(crossed & rows["start"].isna() & rows["finish"].notna(), finish),
            finish=finish.mask(crossed & rows["finish"].isna(), start),
        )

    def report(self, what: str, progress: Progress) -> None:
        """Say what became of something that had no dates."""
        remedy = " and ".join(self.unset)
        if pd.isna(self.start) or pd.isna(self.finish):
            progress.warning(
                f"Without dates, so that the demand cannot be planned yet: {what}. Set {remedy}, "
                "or SCHEDULE and LINKS."
            )
            return
        dates = f"{self.start:%Y-%m-%d} to {self.finish:%Y-%m-%d}"
        if self.unset:
            progress.warning(
                f"Without dates, and spread over the schedule ({dates}): {what}. For other dates, "
                f"set {remedy}, or LINKS."
            )
        else:
            progress.message(f"Dated by START and FINISH ({dates}): {what}.")


def fallback_span(activities: pd.DataFrame, start: date | None, finish: date | None) -> Span:
    """START and FINISH, and for one that is not given, that end of the schedule."""
    first = activities["start"].min() if start is None else pd.Timestamp(start)
    last = activities["finish"].max() if finish is None else pd.Timestamp(finish)
    if last < first:  # the schedule is no guide to a date outside it
        first, last = (pd.NaT, last) if start is None else (first, pd.NaT)
    unset = tuple(name for name, day in (("START", start), ("FINISH", finish)) if day is None)
    return Span(first, last, unset)


def extra_records(
    extras: pd.DataFrame, activities: pd.DataFrame, span: Span, progress: Progress
) -> list[dict[str, Any]]:
    """Validated EXTRA_DEMAND as records of the demand."""
    extras = extras.reset_index(drop=True)
    lookup, problems = ActivityLookup(activities), Problems()
    for row in extras.itertuples():
        if pd.notna(row.start) and pd.notna(row.finish):
            continue
        found = lookup.candidates(row.activity_id, row.activity, row.start, row.finish)
        if len(found) > 1:
            problems.at(row, "activity", "several activities have this name. Give activity_id.")
        elif found:
            for name in ("activity_id", "activity", "start", "finish"):
                if pd.isna(getattr(row, name)):
                    extras.loc[row.Index, name] = getattr(found[0], name)
        elif row.activity_id:
            text = (
                f"there is no activity '{row.activity_id}'. Correct it, or give start and finish."
            )
            problems.at(row, "activity_id", text)
    problems.raise_if_any()
    undated = extras[extras["start"].isna() | extras["finish"].isna()]
    if len(undated):
        span.report(f"{listing(undated['material'])} of EXTRA_DEMAND", progress)
    filled = span.fill(extras)
    columns = {name: plain_values(filled[name]) for name in EXTRA_DEMAND.names}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def extras_of_site(
    extras: pd.DataFrame, site: str, alone: bool, is_named: bool, progress: Progress
) -> pd.DataFrame:
    """The rows that name this site or none. `alone`: the run has no other site.

    `is_named`: the planner chose the site's name, so another name cannot be meant for it.
    """
    named = [name for name in extras["site"] if name]
    others = [name for name in named if name_key(name) != name_key(site)]
    if alone and not is_named and others and len({name_key(name) for name in named}) == 1:
        progress.warning(
            f"EXTRA_DEMAND is for '{others[0]}', and was added to '{site}'. If that is another "
            "site, set SITE_NAME."
        )
        return extras
    if others and alone:
        progress.warning(f"EXTRA_DEMAND's rows for {listing(others)} are not added to '{site}'.")
    return extras[~extras["site"].isin(others)]
