"""The plan's periods, from numbered needs or from dated ones."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Horizon
from sitesupply.logistics.channels.options import ChannelOptions
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.periods import Periods, check_timing, is_dated, spread
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.channels import NEEDS
from sitesupply.logistics.tables.row_checks import check_unique, note_repeats


def needs_by_period(
    needs: pd.DataFrame, options: ChannelOptions, progress: Progress
) -> tuple[Horizon, pd.DataFrame]:
    """The periods, and the needs' rows with a whole `period` each."""
    if not is_dated(needs):
        return _numbered(needs, options, progress), needs.astype({"period": int})
    _check_dates(needs, progress)
    periods = Periods.covering(needs["start"], needs["finish"], options.period, options.start)
    rows = spread(needs, periods, options.calendar)
    is_open = options.calendar.count(periods.starts, periods.finishes) > 0
    is_open[rows["period"].to_numpy() - 1] = True
    progress.message(
        f"The needs are spread evenly over their working days ({options.calendar}), into "
        f"{periods.count} {options.period.noun}s. Period 1 begins on {periods.first_day}. The "
        f"offers' capacities and INTEREST count per {options.period.noun}."
    )
    if needs["period_length"].notna().any():
        progress.warning("period_length is not used, as the needs have dates and no periods.")
    return Horizon(np.ones(periods.count), periods.starts, periods.finishes, is_open), rows


def _check_dates(needs: pd.DataFrame, progress: Progress) -> None:
    problems = Problems()
    check_timing(needs, problems)
    note_repeats(needs, NEEDS.but(warn_of_repeats=True), problems, progress)
    problems.raise_if_any()


def _numbered(needs: pd.DataFrame, options: ChannelOptions, progress: Progress) -> Horizon:
    _check_numbers(needs, progress)
    count = int(needs["period"].max())
    stated = needs.groupby("period")["period_length"].first()
    lengths = stated.reindex(np.arange(1.0, count + 1)).fillna(1).to_numpy()
    if needs["start"].notna().any():
        progress.warning("The needs have both periods and dates. Only the periods are used.")
    starts = finishes = np.full(count, "NaT", dtype="datetime64[D]")
    if options.start is not None:
        edges = np.concatenate([[0], lengths.cumsum()])
        steps = Periods.starting(options.start, np.ceil(edges[-1]), options.period)
        whole = np.arange(steps.count + 1)
        days = np.interp(edges, whole, steps.start_of(whole + 1).astype(int))
        dates = days.round().astype(int).astype("datetime64[D]")
        starts, finishes = dates[:-1], np.maximum(dates[1:] - 1, dates[:-1])
    return Horizon(lengths, starts, finishes, np.ones(count, dtype=bool))


def _check_numbers(needs: pd.DataFrame, progress: Progress) -> None:
    problems = Problems()
    check_timing(needs, problems)
    numbered = needs.dropna(subset=["period"])
    one_row_each = NEEDS.but(unique=("site", "material", "period", "activity"))
    check_unique(numbered, one_row_each, problems, progress)
    stated = numbered.dropna(subset=["period_length"])
    first = stated.groupby("period")["period_length"].transform("first")
    for row in stated[stated["period_length"] != first].itertuples():
        text = f"an earlier row gives period {row.period:g} another length. Make them equal."
        problems.at(row, "period_length", text)
    problems.raise_if_any()
