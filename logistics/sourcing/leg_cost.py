"""What it costs to move an order over one leg in whole trips, and to hold it at the leg's end.

    cost(deliveries) = deliveries * trip_cost + quantity * days * holding_cost / (2 * deliveries)

Arguments are numbers or arrays that broadcast. A limit of NaN or infinity is no limit, and a trip
cost of NaN (no route) gives NaN.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
import pandas as pd

Numbers: TypeAlias = np.ndarray | float

ROUNDING = 1e-9
"""The share by which a limit may seem exceeded: 2.1 t fill three 0.7 t trucks, not four."""


def duration_days(rows: pd.DataFrame) -> np.ndarray:
    """The days from start to finish of each demand or order, and at least one."""
    return np.maximum((rows["finish"] - rows["start"]).dt.days.to_numpy(float), 1.0)


def fewest_deliveries(quantity: Numbers, load_limit: Numbers) -> np.ndarray:
    """How many loads it takes. It is 0 only for a quantity of 0."""
    loads = np.ceil(np.divide(quantity, load_limit) * (1 - ROUNDING))
    return np.fmax(loads, np.greater(quantity, 0))


def best_deliveries(
    quantity: Numbers, days: Numbers, holding_cost: Numbers, trip_cost: Numbers, load_limit: Numbers
) -> np.ndarray:
    """The cheapest number of deliveries, as floats. Of two that cost the same, the smaller.

    There is at most one a day, unless the load limit needs more.
    """
    stock_cost = np.multiply(quantity, days) * holding_cost / 2
    # The cost is convex, and one more delivery than n pays while n * (n + 1) < this ratio.
    with np.errstate(over="ignore"):
        ratio = stock_cost / np.maximum(trip_cost, np.finfo(float).tiny)
    unlimited = np.ceil(np.sqrt(ratio + 0.25) - 0.5)
    return np.maximum(np.minimum(unlimited, days), fewest_deliveries(quantity, load_limit))


def inventory_cost(
    quantity: Numbers, days: Numbers, holding_cost: Numbers, deliveries: Numbers
) -> np.ndarray:
    """Stock runs down evenly between deliveries, so on average half a load is held."""
    return np.multiply(quantity, days) * holding_cost / (2 * np.maximum(deliveries, 1))


def critical_storage(
    quantity: Numbers, days: Numbers, holding_cost: Numbers, trip_cost: Numbers
) -> np.ndarray:
    """The load at which trips and stock cost least together. NaN where stock costs nothing."""
    daily = np.multiply(days, holding_cost)
    return np.sqrt(2 * np.multiply(quantity, trip_cost) / np.where(daily > 0, daily, np.nan))
