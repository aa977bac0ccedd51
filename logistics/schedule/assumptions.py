"""What a planner should know of a schedule before trusting how its delays spread."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.schedule.network import Network
from sitesupply.logistics.schedule.passes import Passes
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.wording import listing


def log_assumptions(
    activities: pd.DataFrame,
    network: Network,
    passes: Passes,
    calendar: WorkCalendar,
    progress: Progress,
) -> None:
    if activities["working_days"].isna().any():
        progress.message(f"Activities without their own working week are worked {calendar}.")
    if not network.graph.number_of_edges() and len(network.graph) > 1:
        progress.warning(
            "No activity has a predecessor, so a delay moves nothing else. "
            "Fill in the column predecessors, like A10FS+2; A20SS."
        )
    elif len(loose := _open_ends(network)) > max(len(network.graph) / 2, 3):
        progress.warning(
            f"{len(loose)} of {len(network.graph)} activities have no successor, so their delays "
            f"reach nothing else and their float may be too large: {listing(loose)}."
        )
    on_days_off = [
        each
        for each, work in network.work.items()
        if not work.milestone and not all(map(work.timeline.is_worked, (work.first, work.last)))
    ]
    if on_days_off:
        progress.warning(
            f"These activities start or finish on a day off: {listing(on_days_off)}. "
            "If such days are worked, set WORKING_DAYS or the column working_days."
        )
    # An overlap of one day is a handover at midday.
    waits = (wait for each in passes.waits.values() for wait in each if wait.overlap_days > 1)
    if broken := [f"{wait.before} -> {wait.after} ({wait.overlap_days} days)" for wait in waits]:
        progress.warning(
            f"The planned dates already break these links, and the overlap is kept: "
            f"{listing(broken)}."
        )


def _open_ends(network: Network) -> list[str]:
    return [each for each, successors in network.graph.out_degree() if not successors]
