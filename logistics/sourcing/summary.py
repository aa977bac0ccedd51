"""What the log says of a choice of suppliers."""

from __future__ import annotations

import difflib

import pandas as pd

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.sourcing.choice import Choice
from sitesupply.logistics.sourcing.market import Market
from sitesupply.logistics.sourcing.orders import COST_PARTS, UNSUPPLIED, pays_for_surplus
from sitesupply.logistics.tables.catalog.sourcing import (
    NO_QUOTE,
    NO_ROUTE,
    NOT_NEEDED,
    ORDERED,
    OVER_LIMIT,
)
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing

_CLOSE_CALL_PERCENT = 1
_MOST_NAMED = 8


def report_choice(orders: pd.DataFrame, market: Market, choice: Choice, progress: Progress) -> None:
    _report_unsupplied(orders, market, progress)
    _report_solver(orders, choice, progress)
    surplus = orders.loc[pays_for_surplus(orders), "order_id"]
    if len(surplus):
        progress.warning(
            f"Below the supplier's minimum order, and billed as that minimum: {listing(surplus)}. "
            "That is still the cheapest way. Joining such demand rows may save more."
        )
    for rows, text in (
        (orders["status"] == NOT_NEEDED, "Nothing is ordered for a quantity of 0"),
        (
            orders["margin_percent"] < _CLOSE_CALL_PERCENT,
            f"The runner-up is within {_CLOSE_CALL_PERCENT}% for",
        ),
        (
            orders["storage"] < orders["critical_storage"],
            "Storage is below the critical level, so a consolidation center may pay, for",
        ),
    ):
        if rows.any():
            progress.message(f"{text}: {listing(orders.loc[rows, 'order_id'], 5)}.")
    _report_total(orders, progress)


def _report_total(orders: pd.DataFrame, progress: Progress) -> None:
    placed = orders[orders["status"] == ORDERED]
    parts = ", ".join(f"{n.removesuffix('_cost')} {placed[n].sum():,.2f}" for n in COST_PARTS)
    progress.message(
        f"Orders: {len(placed):,}. Suppliers: {placed['supplier'].nunique():,}. "
        f"Deliveries: {placed['deliveries'].sum():,.0f}."
    )
    total = f"{placed['total_cost'].sum():,.2f} ({parts})"
    if missing := int(orders["status"].isin(list(UNSUPPLIED)).sum()):
        progress.warning(
            f"The total cost is incomplete: {total} leaves out {missing:,} of {len(orders):,} "
            "demand rows, which nobody supplies. The orders' status column marks them."
        )
    else:
        progress.message(f"Total cost: {total}.")


def _report_unsupplied(orders: pd.DataFrame, market: Market, progress: Progress) -> None:
    unquoted = orders.loc[orders["status"] == NO_QUOTE, "material"].unique()
    if len(unquoted):
        hints = _similar_names(list(unquoted[:_MOST_NAMED]), market)
        progress.warning(f"Nobody quotes {listing(unquoted)}. Add a quote for each.{hints}")
    cut_off = orders[orders["status"] == NO_ROUTE]
    if len(cut_off):
        needs = listing(cut_off["material"] + " at " + cut_off["site"])
        progress.warning(
            f"No supplier has a route or a distance for {needs}. Check the roads and the vehicle's "
            "limits, or the names in the table of distances."
        )
    short = orders[orders["status"] == OVER_LIMIT]
    for (material, unit), rows in short.groupby(["material", "unit"]):
        progress.warning(
            f"The supply limits leave {rows['quantity'].sum():,.10g} {unit} of {material} "
            f"unsupplied: {listing(rows['order_id'])}. Add a quote or raise a supply_limit. An "
            "order goes to one supplier, so to share it among several, split its demand row."
        )


def _similar_names(unquoted: list[str], market: Market) -> str:
    needed = set(map(name_key, market.demand["material"].unique()))
    spare = {name_key(name): name for name in market.quotes["material"]}
    spare = {key: name for key, name in spare.items() if key not in needed}
    return "".join(
        f" If '{spare[key]}' is meant as '{name}', spell them alike."
        for name in unquoted
        for key in difflib.get_close_matches(name_key(name), spare, 1, 0.7)
    )


def _report_solver(orders: pd.DataFrame, choice: Choice, progress: Progress) -> None:
    moved = (choice.quote >= 0) & (choice.quote != choice.cheapest)
    if moved.any():
        progress.message(
            "Supply limits keep these orders from their cheapest quote: "
            f"{listing(orders.loc[moved, 'order_id'], 5)}."
        )
    if choice.possible_saving > 0:
        progress.warning(
            "The plan keeps every supply limit, but is not proven the cheapest: another could save "
            f"at most {choice.possible_saving:,.2f}. Raise TIME_LIMIT or lower MAX_GAP to find out."
        )
    if choice.unproven_shortages:
        materials = listing(orders["material"].iloc[choice.unproven_shortages])
        progress.warning(
            f"Time ran out before it was proven that no more {materials} fits within the supply "
            "limits. Raise TIME_LIMIT."
        )
