"""What is contradictory, doubtful or left open in the quotes and the demand."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.quotes import DISCOUNT_STEPS
from sitesupply.logistics.wording import listing

_FAR_BELOW_THE_REST = 5


def check_discounts(quotes: pd.DataFrame, problems: Problems, progress: Progress) -> None:
    for threshold, percent in DISCOUNT_STEPS:
        for given, empty in ((threshold, percent), (percent, threshold)):
            for _, quote in quotes[(quotes[given.name] > 0) & quotes[empty.name].isna()].iterrows():
                problems.at(
                    quote,
                    empty.name,
                    f"the cell is empty, but {given.name} is filled in. Fill in both, or neither.",
                )
        tiny = quotes[(quotes[percent.name] > 0) & (quotes[percent.name] < 0.25)]
        if len(tiny):
            progress.warning(
                f"{percent.name} is below 0.25% for {_named(tiny)}. If 0.05 is meant as five "
                "percent, write 5."
            )


def report_quote_gaps(quotes: pd.DataFrame, progress: Progress) -> None:
    """Say what each empty cell was taken to mean."""
    for column, say, meaning in (
        ("fee_per_km", progress.warning, "delivery is taken to be free"),
        ("capacity", progress.warning, "one truck is taken to carry any amount"),
        ("order_cost", progress.message, "ordering is taken to be free"),
        ("lead_days", progress.message, "they are taken to deliver on the day of the order"),
        ("unit", progress.message, "they are taken to be in the demand's unit"),
    ):
        empty = quotes[quotes[column].isna()]
        if len(empty):
            which = "all quotes" if len(empty) == len(quotes) else f"the quotes of {_named(empty)}"
            say(f"There is no {column} in {which}: {meaning}.")
    free = quotes[quotes["price"] == 0]
    if len(free):
        progress.warning(
            f"The price is 0 for {_named(free)}, so it is taken to be free. If it is not on "
            "offer, delete the row."
        )


def report_stray_prices(quotes: pd.DataFrame, prices: np.ndarray, progress: Progress) -> None:
    """A price per kg that is labelled per t wins every order. `prices` are in one unit."""
    paid = np.sort(prices[prices > 0])
    if len(paid) > 1 and paid[0] * _FAR_BELOW_THE_REST < paid[1]:
        progress.warning(
            f"The price of {_named(quotes[prices == paid[0]])} is {paid[1] / paid[0]:,.0f} times "
            "lower than the next. Check its unit and its decimal mark."
        )


def report_demand_gaps(demand: pd.DataFrame, holding_cost: float, progress: Progress) -> None:
    if unstated := int(demand["holding_cost"].isna().sum()):
        meaning = (
            f"HOLDING_COST is used, {holding_cost:g} per unit and day"
            if holding_cost
            else "holding stock is taken to be free, so loads are as large as the limits allow"
        )
        progress.message(
            f"{unstated} of {len(demand)} demand rows have no holding_cost: {meaning}."
        )
    if unlimited := int(demand["storage"].isna().sum()):
        progress.message(
            f"{unlimited} of {len(demand)} demand rows have no storage: the site is taken to hold "
            "any amount."
        )


def _named(quotes: pd.DataFrame) -> str:
    pairs = zip(quotes["supplier"], quotes["material"], strict=True)
    return listing(f"{supplier} ({material})" for supplier, material in pairs)
