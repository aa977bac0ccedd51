"""What the rows of a demand or of orders weigh. NaN is a weight that nothing in the row tells."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.tables.units import conversion_factor


def tonnes_per_unit(rows: pd.DataFrame) -> np.ndarray:
    """From the unit if that is a mass, else as the row states it."""
    codes, units = pd.factorize(rows["unit"])
    by_unit = np.array([conversion_factor(unit, "t") for unit in units], dtype=float)[codes]
    return np.where(np.isnan(by_unit), rows["tonnes_per_unit"].to_numpy(float), by_unit)


def order_loads_t(orders: pd.DataFrame) -> np.ndarray:
    """An order's stated `load_t` counts only where its quantity cannot be weighed."""
    weighed_t = orders["quantity"].to_numpy(float) * tonnes_per_unit(orders)
    return np.where(np.isnan(weighed_t), orders["load_t"].to_numpy(float), weighed_t)
