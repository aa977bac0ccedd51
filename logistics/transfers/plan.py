"""A plan: every movement of stock, with its age."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sitesupply.logistics.transfers.case import Case

MOVED, USED, HELD, LOST = range(4)

ENTRY = np.dtype(
    [
        ("kind", np.int8),
        ("period", np.int32),
        ("material", np.int32),
        ("place", np.int32),
        ("target", np.int32),
        ("born", np.int64),
        ("quantity", float),
    ]
)
"""`target` is the place that a move goes to, or the material whose need a use meets."""


@dataclass(frozen=True, eq=False)
class Plan:
    case: Case
    bought: np.ndarray
    """[period, material]"""
    entries: np.ndarray
    oldest_first: bool
    """Whether no place is left with older stock than any that it issued in the period."""

    def of_kind(self, kind: int) -> np.ndarray:
        return self.entries[self.entries["kind"] == kind]

    def total(self, kind: int) -> np.ndarray:
        """[period, place, material]"""
        rows = self.of_kind(kind)
        return self.summed(rows["period"], rows["place"], rows["material"], rows["quantity"])

    @cached_property
    def short(self) -> np.ndarray:
        """[period, site, material]: the need that is not met."""
        used = self.of_kind(USED)
        amount = used["quantity"] / self.case.materials.ratio[used["target"], used["material"]]
        met = self.summed(used["period"], used["place"], used["target"], amount)
        return self._beyond_rounding(self.case.need - met)

    @property
    def safety_gap(self) -> np.ndarray:
        """[period, site, material]: how far the stock stays below its target."""
        return self._beyond_rounding(self.case.safety_stock - self.total(HELD))

    @property
    def overflow(self) -> np.ndarray:
        """[period, place]: the space taken beyond the storage."""
        space = self.case.materials.space
        excess = self.total(HELD) @ space - self.case.storage
        return np.where(excess > 10 * self.case.negligible @ space, excess, 0.0)

    def below_service(self, service_level: float) -> np.ndarray:
        """The part of `short` that the service level does not allow."""
        return self._beyond_rounding(self.short - (1 - service_level) * self.case.need)

    def summed(
        self, period: np.ndarray, place: np.ndarray, material: np.ndarray, amount: np.ndarray
    ) -> np.ndarray:
        shape = self.case.need.shape
        cells = np.ravel_multi_index((period, place, material), shape)
        return np.bincount(cells, amount, self.case.need.size).reshape(shape).astype(float)

    def _beyond_rounding(self, amounts: np.ndarray) -> np.ndarray:
        return np.where(amounts > 10 * self.case.negligible, amounts, 0.0)
