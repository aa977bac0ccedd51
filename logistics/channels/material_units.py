"""The one unit in which each material is planned."""

from __future__ import annotations

from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.units import conversion_factor


class MaterialUnits:
    """It is the first that the needs state. A row without a unit is in that of the needs."""

    def __init__(self, needs: pd.DataFrame, problems: Problems) -> None:
        self._problems = problems
        self._needed = set(needs["material"].map(name_key))
        self._of_needs: dict[str, list[str]] = {}
        self._elsewhere: dict[str, str] = {}
        stated = needs[["material", "unit"]].dropna().drop_duplicates()
        for material, unit in stated.itertuples(index=False):
            known = self._of_needs.setdefault(name_key(material), [])
            if all(conversion_factor(unit, other) != 1 for other in known):
                known.append(unit)

    def is_needed(self, material: str) -> bool:
        return name_key(material) in self._needed

    def of(self, material: str) -> str | None:
        return self._of_needs.get(name_key(material), [None])[0]

    def factor(self, row: Any) -> float:
        """How many of the planned unit make one of the row's."""
        key = name_key(row.material)
        units = self._of_needs.get(key, [])
        if row.unit is None:
            if len(units) > 1:
                self._fault(
                    row, f"is needed in {' and in '.join(units)}. Say which this row is in."
                )
            return 1.0
        if not units:
            first = self._elsewhere.setdefault(key, row.unit)
            if conversion_factor(row.unit, first) != 1:
                self._fault(
                    row, f"is in {row.unit} here and in {first} elsewhere. Give the needs a unit."
                )
            return 1.0
        factor = conversion_factor(row.unit, units[0])
        if factor is None:
            self._fault(
                row,
                f"is needed in {units[0]}, and {row.unit} does not convert. Use {units[0]}.",
            )
        return factor or 1.0

    def _fault(self, row: Any, text: str) -> None:
        self._problems.at(row, "unit", f"{row.material} {text}")
