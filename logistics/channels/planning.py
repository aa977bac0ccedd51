"""From the four tables to the cheapest plan."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from sitesupply.logistics.channels.accounts import Accounts
from sitesupply.logistics.channels.assumptions import report_assumptions
from sitesupply.logistics.channels.case import Case, Need
from sitesupply.logistics.channels.flows import flows, places
from sitesupply.logistics.channels.haulage import with_haulage
from sitesupply.logistics.channels.lanes import join_lanes
from sitesupply.logistics.channels.material_units import MaterialUnits
from sitesupply.logistics.channels.needs import lay_out_needs
from sitesupply.logistics.channels.offers import lay_out_offers
from sitesupply.logistics.channels.options import ChannelOptions, StockRule
from sitesupply.logistics.channels.search import search
from sitesupply.logistics.channels.yards import Yards
from sitesupply.logistics.errors import InfeasibleError, InputError, Problems, ProblemsError
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.roads.distances import Distances
from sitesupply.logistics.solver.solution import relative_gap
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class ChannelPlan:
    """The frames are those of `catalog.channel_plan`."""

    plan: pd.DataFrame
    stock: pd.DataFrame
    areas: pd.DataFrame
    costs: pd.DataFrame
    flows: pd.DataFrame
    places: pd.DataFrame
    total_cost: float
    gap: float
    """The share of the cost that a better plan could save at most."""
    unplanned: tuple[str, ...]
    """The materials that are left out, as no channel names them."""


def plan_channels(
    needs: pd.DataFrame,
    channels: pd.DataFrame,
    offers: pd.DataFrame,
    storages: pd.DataFrame,
    options: ChannelOptions | None = None,
    distances: Distances | None = None,
    progress: Progress = SILENT,
) -> ChannelPlan:
    """Takes validated frames of `catalog.channels`. InfeasibleError says what falls short."""
    options = options or ChannelOptions()
    problems = Problems()
    units = MaterialUnits(needs, problems)
    try:
        horizon, all_needs = lay_out_needs(needs, units, options, problems, progress)
    except ProblemsError as error:  # without periods, the other tables cannot be checked
        raise ProblemsError([*problems.found, *error.problems]) from None
    planned, left_out = _split_by_channels(all_needs, channels, progress)
    yards = Yards(storages, list(dict.fromkeys(need.site for need in all_needs)))
    offered = lay_out_offers(offers, horizon, units, problems, progress)
    lanes = join_lanes(channels, horizon, planned, offered, yards, units, problems, progress)
    problems.raise_if_any()
    yards.report_sharing(progress)
    lanes = with_haulage(lanes, distances, Part(progress, 0.02, 0.15))
    pooled = options.stock_rule == StockRule.POOLED
    case = Case(horizon, planned, lanes, options.interest_percent / 100, pooled)
    _check_every_need_has_a_lane(case)
    report_assumptions(case, storages, progress)

    checkpoint(progress, 0.15)
    found = search(case, options, Part(progress, 0.15, 0.9))
    checkpoint(progress, 0.9)
    accounts = Accounts(case, found)
    plan, costs = accounts.plan(), accounts.costs()
    total = round(float(costs["cost"].sum()), 6)
    result = ChannelPlan(
        plan,
        accounts.stock(),
        accounts.areas(),
        costs,
        flows(plan, lanes, progress),
        places(plan, lanes),
        total,
        round(relative_gap(total, found.bound), 7),
        tuple(dict.fromkeys(need.material for need in left_out)),
    )
    _report(result, found.ran_out_of_time, progress)
    return result


def _split_by_channels(
    needs: list[Need], channels: pd.DataFrame, progress: Progress
) -> tuple[list[Need], list[Need]]:
    """A demand layer has many materials that nobody plans by channel. They are no error."""
    if not needs:
        raise InputError("All the needs' quantities are 0, so there is nothing to plan.")
    carried = set(channels["material"].map(name_key))
    planned = [need for need in needs if name_key(need.material) in carried]
    left_out = [need for need in needs if name_key(need.material) not in carried]
    amounts = listing((f"{need} ({need.amount(need.quantity.sum())})" for need in left_out), 30)
    if not planned:
        raise InfeasibleError(
            f"No channel brings any of what is needed: {amounts}. The channels bring "
            f"{listing(channels['material'])}. Use the same names in both tables."
        )
    if left_out:
        progress.warning(f"No channel brings {amounts}. The plan and its cost leave that out.")
    return planned, left_out


def _check_every_need_has_a_lane(case: Case) -> None:
    served = {lane.need for lane in case.lanes}
    lines = [
        f"{need} is short by all its {need.amount(need.quantity.sum())}, from "
        f"{case.horizon.name(int(need.quantity.nonzero()[0][0]))} on: none of its channels has an "
        "offer, a storage that the site can use and a way there."
        for need in case.needs
        if need not in served
    ]
    if lines:
        raise InfeasibleError("\n".join([*lines[:15], "Check the names, or add a channel."]))


def _report(result: ChannelPlan, ran_out_of_time: bool, progress: Progress) -> None:
    parts = ", ".join(f"{row.part} {row.cost:,.2f}" for row in result.costs.itertuples())
    progress.message(f"Total cost {result.total_cost:,.2f}: {parts}.")
    peaks = [
        f"{row.storage}{f' ({row.site})' if row.site else ''} {row.peak_area_m2:,.1f} m²"
        for row in result.areas[result.areas["period"] == 1].itertuples()
    ]
    if peaks:
        progress.message(f"Storage area to provide: {listing(peaks, 20)}.")
    if result.flows["geometry"].isna().all():
        progress.message("The flows have no lines. Give sources, storages and sites positions.")
    saving = f"at most {result.gap * result.total_cost:,.2f} (a gap of {100 * result.gap:.2g}%)"
    if result.gap == 0:
        progress.message("No plan is cheaper.")
    elif ran_out_of_time:
        progress.warning(
            f"The time limit was reached. This is the best plan so far, and a better one could "
            f"save {saving}. Raise TIME_LIMIT to search on."
        )
    else:
        progress.message(f"A better plan could save {saving}. Lower MAX_GAP to search on.")
