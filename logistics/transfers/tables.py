"""The validated tables that a case is made from, and the names that tie them together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.periods import Period
from sitesupply.logistics.roads.distances import Distances
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.units import conversion_factor
from sitesupply.logistics.transfers.options import Vehicle


@dataclass(frozen=True, eq=False)
class TransferInputs:
    """The frames are those of `catalog.transfers`. Give `links`, or `distances` and a center."""

    needs: pd.DataFrame
    sites: pd.DataFrame
    links: pd.DataFrame | None = None
    center: pd.DataFrame | None = None
    materials: pd.DataFrame | None = None
    substitutes: pd.DataFrame | None = None
    stock: pd.DataFrame | None = None
    distances: Distances | None = None
    vehicle: Vehicle = Vehicle()  # noqa: RUF009 (it is frozen)
    longest_transfer_km: float | None = None
    center_name: str | None = None
    center_storage: float | None = None
    period: Period = Period.WEEK
    start: date | None = None
    work_calendar: WorkCalendar | None = None


def common_unit(frames: Sequence[pd.DataFrame], problems: Problems) -> str | None:
    """The one unit that some tables' rows name, if any does."""
    stated = [
        row
        for frame in frames
        for row in frame.dropna(subset=["unit"]).drop_duplicates("unit").itertuples()
    ]
    for row in stated[1:]:
        if conversion_factor(row.unit, stated[0].unit) != 1:
            text = f"this is in {row.unit}, and others in {stated[0].unit}. Give all in one unit."
            problems.at(row, "unit", text)
    return stated[0].unit if stated else None


class Names:
    """Distinct names, numbered in the order and spelling in which they first come."""

    def __init__(self, names: Iterable[str]) -> None:
        first: dict[str, str] = {}
        for name in dict.fromkeys(names):
            first.setdefault(name_key(name), name)
        self.spelled = tuple(first.values())
        self._numbers = {key: number for number, key in enumerate(first)}

    def __len__(self) -> int:
        return len(self.spelled)

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._numbers

    def also(self, alias: str, number: int) -> None:
        self._numbers.setdefault(name_key(alias), number)

    def numbers(self, names: pd.Series | list[str]) -> np.ndarray:
        """-1 for a name that is not among them."""
        known = {name: self._numbers.get(name_key(name), -1) for name in set(names)}
        return np.array([known[name] for name in names], dtype=int)

    def hint(self, name: str) -> str:
        near = get_close_matches(name_key(name), self._numbers, 1, 0.75)
        return f" Is it '{self.spelled[self._numbers[near[0]]]}'?" if near else ""
