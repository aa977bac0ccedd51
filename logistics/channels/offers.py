"""What each source can supply, and at what price, period by period."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Horizon, Offer
from sitesupply.logistics.channels.material_units import MaterialUnits
from sitesupply.logistics.channels.positions import first_position
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress, checkpoint, paced
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


def offer_key(row: Any) -> tuple[str, str]:
    return name_key(row.source), name_key(row.material)


def lay_out_offers(
    table: pd.DataFrame,
    horizon: Horizon,
    units: MaterialUnits,
    problems: Problems,
    progress: Progress,
) -> dict[tuple[str, str], Offer]:
    groups: dict[tuple[str, str], list[Any]] = {}
    depots: dict[str, Any] = {}
    for row in paced(table.itertuples(), progress):
        if units.is_needed(row.material):
            groups.setdefault(offer_key(row), []).append(row)
        if row.geometry is not None:
            depots.setdefault(name_key(row.source), row.geometry)
    horizon.check_size(len(groups), "offers")
    offers, outside = {}, []
    for key, rows in groups.items():
        checkpoint(progress)
        covered = [(row, _periods(row, horizon, problems)) for row in rows]
        outside += [row.source_row for row, periods in covered if not periods.any()]
        capacity, price = _terms(covered, horizon, units, problems)
        point = first_position((row.geometry for row in rows), rows[0].source, progress)
        point = depots.get(key[0]) if point is None else point
        offers[key] = Offer(rows[0].source, point, capacity, price)
    if outside:
        progress.warning(
            f"{table['source_file'].iloc[0]}: the offer in row {listing(sorted(outside))} is not "
            f"used, as it holds for none of the plan's {horizon.count} periods."
        )
    return offers


def _precedence(row: Any) -> int:
    """A period overrides dates, and dates override an offer for all periods."""
    return 2 if pd.notna(row.period) else int(_has_dates(row))


def _has_dates(row: Any) -> bool:
    return pd.notna(row.start) or pd.notna(row.finish)


def _periods(row: Any, horizon: Horizon, problems: Problems) -> np.ndarray:
    if pd.notna(row.period):
        if _has_dates(row):
            problems.at(row, "period", "the offer has both a period and dates. Keep one of them.")
        return np.arange(1, horizon.count + 1) == row.period
    if _has_dates(row) and not horizon.is_dated:
        problems.at(row, "start", "the offer has dates, and the periods have none. Set START.")
    holds = np.ones(horizon.count, dtype=bool)
    if pd.notna(row.start):
        holds &= horizon.starts >= row.start.to_datetime64()
    if pd.notna(row.finish):
        holds &= horizon.starts <= row.finish.to_datetime64()
    return holds


def _terms(
    covered: list[tuple[Any, np.ndarray]],
    horizon: Horizon,
    units: MaterialUnits,
    problems: Problems,
) -> tuple[np.ndarray, np.ndarray]:
    capacity, price = np.full(horizon.count, np.inf), np.full(horizon.count, np.nan)
    set_by = np.full(horizon.count, -1)
    for row, periods in sorted(covered, key=lambda pair: _precedence(pair[0])):
        if (twice := np.flatnonzero(periods & (set_by == _precedence(row)))).size:
            text = f"another offer of {row.source} also holds for {horizon.name(twice[0])}."
            problems.at(row, "start", f"{text} Change the dates of one.")
        set_by[periods] = _precedence(row)
        factor = units.factor(row)
        if pd.notna(row.capacity):
            capacity[periods] = row.capacity * factor
        if pd.notna(row.price):
            price[periods] = row.price / factor
    for row, periods in covered:
        applies = periods & (set_by == _precedence(row))
        if (applies & np.isnan(price) & (capacity > 0)).any():
            problems.at(row, "price", "there is no price. Give one, or 0 if the material is free.")
    return np.where(set_by >= 0, capacity, 0.0), price
