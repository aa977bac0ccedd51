"""The LEED 2009 credits for recycled content and for regional materials."""

from __future__ import annotations

import numpy as np
import pandas as pd

CREDITS = ("recycled", "regional")
# 10% and 20% of material cost earn a point each. Rounding must not cost an exact 10% its point.
_THRESHOLDS = (0.1 - 1e-9, 0.2 - 1e-9)
_FIRST_SLACK = 2


def with_points(designs: pd.DataFrame) -> pd.DataFrame:
    """Add each credit's share and leed_points to sums of offers."""
    basis = designs["leed_cost"].where(designs["leed_cost"] > 0)
    shares = {f"{credit}_share": designs[f"{credit}_cost"] / basis for credit in CREDITS}
    points = sum((share >= step).astype(int) for share in shares.values() for step in _THRESHOLDS)
    return designs.assign(**shares, leed_points=points)


def slacks(offers: pd.DataFrame) -> np.ndarray:
    """A column for each credit and threshold. A design reaches it if its sum is 0 or more."""
    basis = offers["leed_cost"]
    # So that materials that cost nothing at all earn no points.
    toll = 1e-18 * (basis.max() or 1.0)
    columns = [offers[f"{c}_cost"] - step * basis - toll for c in CREDITS for step in _THRESHOLDS]
    return np.column_stack(columns)


def ways_to_earn(points: int) -> list[tuple[int, ...]]:
    """Each way to split the points between the credits, as the slack columns that it must keep.

    The columns are counted from those of the two objectives, which come first.
    """
    steps = len(_THRESHOLDS)
    splits = [(first, points - first) for first in range(steps + 1) if 0 <= points - first <= steps]
    return [
        tuple(_FIRST_SLACK + credit * steps + n - 1 for credit, n in enumerate(split) if n)
        for split in splits
    ]
