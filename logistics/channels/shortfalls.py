"""Why no plan exists: which need is short, when, by how much, and which limit binds."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.channels.case import NOISE, Case
from sitesupply.logistics.channels.formulation import Formulation
from sitesupply.logistics.progress import Progress, nth_part
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.wording import listing

_MOST_SHOWN = 15
_BINDS = 1e-9


def explain_shortfalls(case: Case, progress: Progress) -> str:
    """Meets as much need as can be, then as much buffer. A limit binds if its dual is not 0."""
    formulation = Formulation(case)
    model, count = formulation.model, case.horizon.count
    # Shortfalls are put as late as they can be: that is when the site would really run out.
    weights = 1 + 0.01 * np.arange(count, 0, -1) / count
    model.set_bounds(formulation.short, upper=case.by_need("quantity"))
    model.set_bounds(formulation.buffer_short, upper=case.by_need("buffer"))
    found: list[tuple[int, int, str, float, float, np.ndarray]] = []
    for step, (what, missing, wanted) in enumerate(
        (
            ("need", formulation.short, case.by_need("quantity")),
            ("buffer", formulation.buffer_short, case.by_need("buffer")),
        )
    ):
        model.set_objective(missing, weights)
        least = model.solve(SolveOptions(None), nth_part(progress, step, 2))
        if not least.feasible:
            break
        amounts, binds = least[missing], np.abs(least.duals) > _BINDS
        found += [
            (period, need, what, amounts[need, period], wanted[need, period], binds)
            for period, need in np.argwhere(amounts.T > NOISE / 10)
        ]
        model.set_bounds(missing, upper=amounts)

    lines = ["No plan meets all needs. At best, these fall short:"]
    for period, index, what, amount, whole, binds in found[:_MOST_SHOWN]:
        need = case.needs[index]
        lines.append(
            f"- {need}, {case.horizon.name(period)}: the {what} of {need.amount(whole)} is short "
            f"by {need.amount(amount)}. Limited by {_causes(formulation, binds, index, period)}."
        )
    if len(found) > _MOST_SHOWN:
        lines.append(f"... and {len(found) - _MOST_SHOWN} more.")
    lines.append("Raise those limits, add a channel, or lower or move the need.")
    return "\n".join(lines)


def _causes(formulation: Formulation, binds: np.ndarray, index: int, period: int) -> str:
    case = formulation.case
    need, lanes = case.needs[index], np.flatnonzero(formulation.need_of == index)
    can_stock = any(case.lanes[lane].holds_stock for lane in lanes)
    periods = np.arange(0 if can_stock else period, period + 1)
    causes, unoffered = [], []
    for number in np.unique(formulation.offer_of[lanes]):
        offer = case.offers[number]
        bound = periods[binds[formulation.capacity_rows[number, periods]]]
        if (offered := bound[offer.capacity[bound] > 0]).size:
            amounts = listing(map(need.amount, offer.capacity[offered]), 3)
            causes.append(f"the capacity of {offer.source} ({amounts} in {_span(offered)})")
        elif bound.size:
            unoffered.append(f"{offer.source} in {_span(bound)}")
    for number in np.unique(formulation.yard_of[lanes]):
        if number >= 0 and (full := periods[binds[formulation.area_rows[number, periods]]]).size:
            yard = case.yards[number]
            area = f"max_area_m2 {yard.max_area_m2:,g}, full in {_span(full)}"
            causes.append(f"the area of storage {yard} ({area})")
    if unoffered:
        causes.append(f"the lack of an offer from {listing(unoffered, 4)}")
    closed = np.any([binds[rows[index]] for rows in formulation.strict_rows], axis=0)
    if closed.any() and case.is_substitute[lanes].any():
        causes.append(
            f"allow_substitute, which bars substitutes in {_span(np.flatnonzero(closed))}"
        )
    if not can_stock:
        causes.append("the lack of stock, as it is direct_only or its channels have no storage")
    return "; ".join(causes) or "the sources and storages that it shares with other needs"


def _span(indices: np.ndarray) -> str:
    """Such as "periods 1-3, 7"."""
    runs = np.split(indices + 1, np.flatnonzero(np.diff(indices) > 1) + 1)
    texts = (f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
    return f"period{'s' * (len(indices) > 1)} {listing(texts, 5)}"
