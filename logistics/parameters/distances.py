"""Whether a run measures on ROADS or in a table of DISTANCES."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.parameters.values import Values
from sitesupply.logistics.progress import Progress

if TYPE_CHECKING:
    from sitesupply.logistics.roads.distances import Distances


def given_distances(
    values: Values, read_network: Callable[[], Distances], progress: Progress
) -> Distances | None:
    """The table wins, and the roads are then not read."""
    from sitesupply.logistics.roads.table_distances import TableDistances

    if not (values.declares("DISTANCES") and values.given("DISTANCES")):
        return read_network() if values.given("ROADS") else None
    if values.given("ROADS"):
        progress.warning("DISTANCES is given, so no distance is measured on ROADS.")
    return TableDistances(values.optional_table("DISTANCES"))


def needed_distances(distances: Distances | None) -> Distances:
    if distances is None:
        raise InputError("Distances are needed. Give ROADS, or a table of DISTANCES.")
    return distances
