"""Checking the planner's options, with one wording for a number that is out of range."""

from __future__ import annotations

import math
from datetime import date

from sitesupply.logistics.errors import Problems


class OptionChecks(Problems):
    """`name` is a parameter's public name. A value of None was left empty, and passes."""

    def within(
        self,
        name: str,
        value: float | None,
        least: float = 0,
        most: float = math.inf,
        unit: str = "",
    ) -> None:
        if value is not None and not (least <= value <= most and math.isfinite(value)):
            unit = f" {unit}" if unit else ""
            allowed = f" to {most:,}{unit}" if math.isfinite(most) else f"{unit} or more"
            self._refuse(name, value, f"Give {least:,}{allowed}.")

    def above_zero(self, name: str, value: float | None, unit: str = "a number") -> None:
        if value is not None and not value > 0:
            self._refuse(name, value, f"Give {unit} above 0.")

    def in_order(self, start: date | None, finish: date | None) -> None:
        if start and finish and finish < start:
            self.add("FINISH", f"{finish} is before START, {start}. Correct one.")

    def _refuse(self, name: str, value: float, remedy: str) -> None:
        self.add("", f"{name} is {value:,.10g}. {remedy}")
