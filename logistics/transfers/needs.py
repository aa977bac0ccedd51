"""Needs by numbered period, whether they came so or with dates."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.periods import Periods, check_timing, is_dated, spread
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.transfers import NEEDS
from sitesupply.logistics.tables.row_checks import check_unique
from sitesupply.logistics.transfers.tables import TransferInputs


def check_needs(needs: pd.DataFrame, problems: Problems, progress: Progress) -> None:
    check_timing(needs, problems)
    if not is_dated(needs):
        numbered = needs.dropna(subset=["period"])
        check_unique(numbered, NEEDS.but(unique=("site", "material", "period")), problems, progress)


def by_period(
    needs: pd.DataFrame, inputs: TransferInputs, progress: Progress
) -> tuple[pd.DataFrame, Periods | None]:
    """Checked needs with a whole `period` in every row, and the periods' dates if they have any."""
    if not is_dated(needs):
        count = int(needs["period"].max())
        calendar = inputs.start and Periods.starting(inputs.start, count, inputs.period)
        return needs.astype({"period": int}), calendar or None
    calendar = Periods.covering(needs["start"], needs["finish"], inputs.period, inputs.start)
    noun = inputs.period.noun
    progress.message(
        f"The needs are spread over {calendar.count} {noun}s from {calendar.first_day}. "
        f"Shelf lives, ages, supply limits and holding costs count in {noun}s."
    )
    return spread(needs, calendar, inputs.work_calendar), calendar


def gridded(needs: pd.DataFrame, shape: tuple[int, int, int]) -> tuple[np.ndarray, ...]:
    """Need, safety stock and price (or NaN) by period, place and material.

    Where several activities share a cell, their needs add up, the largest safety stock holds, and
    the price is their mean by quantity.
    """
    cells = (needs["period"].to_numpy() - 1, needs["place"].to_numpy(), needs["kind"].to_numpy())
    need, safety_stock, paid, priced = np.zeros((4, *shape))
    np.add.at(need, cells, needs["quantity"].to_numpy())
    np.maximum.at(safety_stock, cells, needs["safety_stock"].fillna(0).to_numpy())
    weight = np.maximum(needs["quantity"].to_numpy(), 1e-12) * needs["price"].notna().to_numpy()
    np.add.at(priced, cells, weight)
    np.add.at(paid, cells, weight * needs["price"].fillna(0).to_numpy())
    price = np.divide(paid, priced, out=np.full(shape, np.nan), where=priced > 0)
    return need, safety_stock, price.round(12)


def check_size(periods: int, places: int, materials: int) -> None:
    most = limits.TRANSFER_CELLS
    if periods * places * max(places, materials) > most or materials**2 > most:
        raise InputError(
            f"{periods:,} periods, {places - 1:,} sites and {materials:,} materials are past the "
            f"limit of {most:,} combinations. Choose a longer PERIOD, or plan a smaller part."
        )
