"""The day of every truck, and the day on which to order it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.sourcing.leg_cost import duration_days


def check_delivery_count(orders: pd.DataFrame) -> None:
    """A schedule that could not be read back comes from a limit in the wrong unit."""
    if orders["deliveries"].sum() > limits.TABLE_ROWS:
        worst = orders.loc[orders["deliveries"].idxmax()]
        raise InputError(
            f"The plan has {orders['deliveries'].sum():,.0f} deliveries, and the limit is "
            f"{limits.TABLE_ROWS:,}. {worst['source_file']}, row {worst['source_row']} alone has "
            f"{worst['deliveries']:,.0f}. Check the unit of its storage and of the capacity of "
            f"{worst['supplier']}, or plan fewer sites at a time."
        )


def delivery_schedule(
    orders: pd.DataFrame, site_points: np.ndarray, calendar: WorkCalendar
) -> pd.DataFrame:
    """As catalog.sourcing.DELIVERIES. Dates are rounded down, so that stock never runs out."""
    counts = orders["deliveries"].fillna(0).to_numpy(np.int64)
    order, earlier = ragged(counts)
    start = orders["start"].to_numpy("datetime64[D]")[order]
    days = duration_days(orders).astype(np.int64)[order]
    date = calendar.on_or_before(start + earlier * days // counts[order])
    order_date = date - np.ceil(orders["lead_days"].to_numpy(float)[order]).astype(np.int64)

    copied = ["order_id", "site", "material", "unit", "supplier", "vehicle_class"]
    schedule = orders[copied].iloc[order].reset_index(drop=True)
    schedule["delivery"] = earlier + 1
    dates = {"order_date": order_date, "order_by": calendar.on_or_before(order_date), "date": date}
    for name, values in dates.items():
        schedule[name] = values.astype("datetime64[ns]")
    for name in ("quantity", "load_t"):
        schedule[name] = orders[name].to_numpy(float)[order] / counts[order]
    schedule["geometry"] = site_points[order]
    return schedule.sort_values("date", kind="stable", ignore_index=True)
