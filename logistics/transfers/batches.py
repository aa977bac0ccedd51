"""The stock that can exist in each period, grouped by when it expires.

All that outlasts the plan is one batch, so a material without a shelf life costs no more to plan
than a model without ages.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.transfers.case import Case


@dataclass(frozen=True)
class Batches:
    """A row for each period, material and last usable period, in that order."""

    period: np.ndarray
    material: np.ndarray
    last: np.ndarray
    earlier: np.ndarray
    """The same batch's row in the period before, or -1."""
    fresh: np.ndarray
    """[period, material]: the row that a purchase enters, or -1 if none is on sale."""
    of_lot: np.ndarray
    """The row that each of the case's lots enters."""
    codes: np.ndarray
    """The three as one rising number, to search by."""
    code_shape: tuple[int, int, int]

    def __len__(self) -> int:
        return len(self.period)

    @property
    def expires(self) -> np.ndarray:
        """Whether what is left at the period's end is lost rather than held."""
        return self.last == self.period

    def later(self, rows: np.ndarray, periods: np.ndarray) -> np.ndarray:
        """The rows of the same batches, so many periods on."""
        return self.find(self.period[rows] + periods, self.material[rows], self.last[rows])

    def find(self, period: np.ndarray, material: np.ndarray, last: np.ndarray) -> np.ndarray:
        codes = np.ravel_multi_index((period, material, last), self.code_shape)
        return np.searchsorted(self.codes, codes)


def find_batches(case: Case) -> Batches:
    periods, places, materials = case.need.shape
    bought_in, bought = np.nonzero(np.tile(case.materials.supply_limit > 0, (periods, 1)))
    lots = case.lots
    enters = np.r_[bought_in, lots["period"]]
    entering = np.r_[bought, lots["material"]]
    until = case.last_period(entering, np.r_[bought_in, lots["born"]])

    first = np.full((materials, periods + 1), periods)
    np.minimum.at(first, (entering, until), enters)
    material, last = np.nonzero(first < periods)
    begins = first[material, last]
    lives = np.minimum(last, periods - 1) - begins + 1
    if lives.sum() * places > limits.STOCK_CELLS:
        raise InputError(
            f"Stock by place, material, period and age has more than {limits.STOCK_CELLS:,} cells, "
            "which is the limit. Choose a longer PERIOD, or plan fewer materials at once."
        )
    owner, step = ragged(lives)
    shape = (periods, materials, periods + 1)
    codes = np.sort(
        np.ravel_multi_index((begins[owner] + step, material[owner], last[owner]), shape)
    )
    period, material, last = np.unravel_index(codes, shape)

    earlier = np.searchsorted(codes, codes - materials * (periods + 1))
    earlier[period == first[material, last]] = -1
    entered = np.searchsorted(codes, np.ravel_multi_index((enters, entering, until), shape))
    fresh = np.full((periods, materials), -1)
    fresh[bought_in, bought] = entered[: len(bought)]
    return Batches(period, material, last, earlier, fresh, entered[len(bought) :], codes, shape)


def suitable_batches(
    case: Case, batches: Batches, period: np.ndarray, needed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Every pair of a need and a batch of its material or a substitute, in the order of needs."""
    need, given = np.nonzero(~np.isnan(case.materials.rank)[needed])
    count = len(case.materials.names)
    cells, wanted = batches.period * count + batches.material, period[need] * count + given
    first = np.searchsorted(cells, wanted)
    pair, step = ragged(np.searchsorted(cells, wanted, side="right") - first)
    return need[pair], first[pair] + step
