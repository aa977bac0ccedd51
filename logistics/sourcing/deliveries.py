"""The day of every truck, and the day on which to order it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.row_groups import ragged
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.sourcing.leg_cost import duration_days
from sitesupply.logistics.tables.units import known_unit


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
    quantity = orders["quantity"].to_numpy(float)[order]
    loads = quantity / counts[order]
    # Rounding up what has arrived so far keeps the site from running short.
    arrived, before = (np.ceil(quantity * n / counts[order]) for n in (earlier + 1, earlier))
    schedule["quantity"] = np.where(_in_whole_pieces(orders)[order], arrived - before, loads)
    schedule["load_t"] = orders["load_t"].to_numpy(float)[order] * schedule["quantity"] / quantity
    schedule["geometry"] = site_points[order]
    return schedule.sort_values("date", kind="stable", ignore_index=True)


def _in_whole_pieces(orders: pd.DataFrame) -> np.ndarray:
    """Which orders are pieces, with at least one for each truck, and room to round a load up."""
    quantity, loads = orders["quantity"], orders["quantity"] / orders["deliveries"]
    room = orders[["storage", "capacity"]].astype(float).min(axis=1).fillna(np.inf)
    pieces = [unit for unit in orders["unit"].unique() if known_unit(unit) == "pcs"]
    whole = orders["unit"].isin(pieces) & (quantity % 1 == 0) & (loads >= 1)
    return (whole & (np.ceil(loads) <= room)).to_numpy(bool, na_value=False)
