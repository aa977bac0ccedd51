"""Why the centers that were asked for cannot be opened."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.location.problem import Layout, LocationProblem
from sitesupply.logistics.consolidation.shipments import order_names
from sitesupply.logistics.errors import InfeasibleError, Problems, SiteSupplyError
from sitesupply.logistics.solver.solution import NoPlanInTimeError


def check_weights(movable: pd.DataFrame, plots: pd.DataFrame) -> None:
    """A throughput cannot be kept if it is unknown what passes through."""
    if plots["throughput_t"].isna().all():
        return
    problems = Problems()
    for order in movable[movable["load_t"].isna()].itertuples():
        problems.at(
            order,
            "tonnes_per_unit",
            f"the weight of {order.material} in {order.unit} is unknown, and candidates limit "
            "their throughput in tonnes. Fill it in, or mark the order direct_only.",
        )
    problems.raise_if_any()


def check_room(problem: LocationProblem, movable: pd.DataFrame, count: int | None) -> None:
    """The plain reasons why orders that must use a center find none."""
    bound = np.isinf(problem.direct_cost)
    reached = np.isfinite(problem.via_cost)
    if (stranded := bound & ~reached.any(axis=1)).any():
        raise _infeasible(f"no road leads through any center for {order_names(movable[stranded])}")
    load_t, room_t = problem.load_t[bound].sum(), np.sort(problem.throughput_t)[::-1][:count].sum()
    if load_t > room_t + 1e-6:
        raise _infeasible(
            f"they weigh {load_t:,.1f} t and the centers can take {room_t:,.1f} t, which is "
            f"{load_t - room_t:,.1f} t short",
            "Raise COUNT or throughput_t",
        )
    fits = reached & (problem.load_t[:, None] <= problem.throughput_t + 1e-6)
    if not problem.allow_split and (heavy := bound & ~fits.any(axis=1)).any():
        raise _infeasible(
            f"no center can take the whole of {order_names(movable[heavy])}", "Turn on ALLOW_SPLIT"
        )


def no_layout_error(layout: Layout) -> SiteSupplyError:
    if math.isfinite(layout.bound):
        return NoPlanInTimeError()
    return _infeasible(
        "no choice of centers has both roads and room for all of them",
        "Raise COUNT or throughput_t, turn on ALLOW_SPLIT",
    )


def _infeasible(reason: str, remedy: str = "Check the roads") -> InfeasibleError:
    return InfeasibleError(
        f"METHOD 1 sends all orders through a center, but {reason}. {remedy}, or choose METHOD 0, "
        "which lets orders go direct."
    )
