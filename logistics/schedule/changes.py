"""What a revised model or schedule changes in the demand."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.tables.catalog.schedule import CHANGES
from sitesupply.logistics.tables.frames import typed_frame
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.units import conversion_factor, known_unit
from sitesupply.logistics.wording import listing

_KINDS = ("added", "removed", "quantity", "moved", "quantity and moved")


@dataclass
class _Total:
    """The rows of one demand that share site, activity and material, in the first one's unit."""

    first: Any
    quantity: float = 0.0
    days: list[Any] = field(default_factory=list)

    @property
    def dates(self) -> tuple[Any, Any]:
        return min(self.days, default=None), max(self.days, default=None)


def compare_demand(
    earlier: pd.DataFrame, revised: pd.DataFrame, progress: Progress = SILENT
) -> pd.DataFrame:
    """A row of CHANGES for each site, activity and material whose quantity or dates differ.

    Activities are matched by id where both demands have ids, and otherwise by name.
    """
    old_sites, new_sites = (set(map(name_key, each["site"])) for each in (earlier, revised))
    # The site is named after the model's file unless it is set, and a revision has a new name.
    renamed = len(old_sites) == len(new_sites) == 1 and old_sites != new_sites
    if renamed:
        progress.message(
            f"The site '{revised['site'].iloc[0]}' is compared with '{earlier['site'].iloc[0]}'."
        )
    elif new_sites and (others := old_sites - new_sites):
        left_out = earlier["site"].map(name_key).isin(others)
        progress.message(f"Sites not compared: {listing(earlier['site'][left_out])}.")
        earlier = earlier[~left_out]
    by_id = all("activity_id" in x and x["activity_id"].notna().any() for x in (earlier, revised))
    old, new = (_totals(each, not renamed, by_id, progress) for each in (earlier, revised))
    changes = [row for key in new | old if (row := _change(old.get(key), new.get(key)))]
    counts = [(sum(row["change"] == kind for row in changes), kind) for kind in _KINDS]
    summary = "; ".join(f"{kind}: {count}" for count, kind in counts if count)
    progress.message(f"Changes against the earlier demand: {summary or 'none'}.")
    return typed_frame(CHANGES, changes)


def _totals(
    demand: pd.DataFrame, by_site: bool, by_id: bool, progress: Progress
) -> dict[tuple[str, ...], _Total]:
    totals: dict[tuple[str, ...], _Total] = {}
    for row in demand.itertuples():
        checkpoint(progress)
        activity = row.activity_id if by_id and pd.notna(row.activity_id) else row.activity
        names = (row.site if by_site else "", activity, row.material, _measure(row.unit))
        total = totals.setdefault(tuple(map(name_key, names)), _Total(row))
        total.quantity += row.quantity * (conversion_factor(row.unit, total.first.unit) or 1)
        total.days += [pd.Timestamp(day) for day in (row.start, row.finish) if pd.notna(day)]
    return totals


def _measure(unit: str) -> str:
    """One name for all the units that convert into each other."""
    convertible = (each for each in ("t", "m3", "m2", "m", "pcs") if conversion_factor(unit, each))
    return next(convertible, known_unit(unit) or unit)


def _change(old: _Total | None, new: _Total | None) -> dict[str, Any] | None:
    row = next(total.first for total in (new, old) if total)
    before = old.quantity * (conversion_factor(old.first.unit, row.unit) or 1) if old else 0.0
    after = new.quantity if new else 0.0
    old_start, old_finish = old.dates if old else (None, None)
    start, finish = new.dates if new else (None, None)
    if old and new:
        # A demand that was saved and read again may have lost its last digits.
        same_amount = math.isclose(before, after, rel_tol=1e-6, abs_tol=1e-6)
        kinds = ["quantity"] * (not same_amount) + ["moved"] * (old.dates != new.dates)
    else:
        kinds = ["added" if new else "removed"]
    if not kinds:
        return None
    return {
        "site": row.site,
        "activity": row.activity,
        "activity_id": getattr(row, "activity_id", None),
        "material": row.material,
        "unit": row.unit,
        "change": " and ".join(kinds),
        "old_quantity": before,
        "quantity": after,
        "quantity_change": after - before,
        "old_start": old_start,
        "old_finish": old_finish,
        "start": start,
        "finish": finish,
        "moved_days": (start - old_start).days if start and old_start else None,
    }
