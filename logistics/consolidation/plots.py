"""The planner's candidate plots: which may be used, what each costs, and how far it lies."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics import limits
from sitesupply.logistics.consolidation.options import CenterOptions, SearchArea
from sitesupply.logistics.consolidation.shipments import Shipments
from sitesupply.logistics.consolidation.spots import Spots, is_allowed, log_setup, setup_costs
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.roads.distances import Distances, Places
from sitesupply.logistics.wording import listing


def usable_plots(
    candidates: pd.DataFrame, options: CenterOptions, search: SearchArea, progress: Progress
) -> pd.DataFrame:
    """The CANDIDATES that the search area allows, each with a name of its own and a setup cost."""
    plots = candidates.reset_index(drop=True)
    plots["center"] = _distinct_names(plots)
    points = plots["geometry"].to_numpy()
    allowed = is_allowed(shapely.get_x(points), shapely.get_y(points), search, progress)
    if not allowed.any():
        raise InputError("No candidate lies inside AREA and outside EXCLUDE. Check those layers.")
    if not allowed.all():
        progress.warning(
            "These candidates lie outside AREA or inside EXCLUDE, and are not considered: "
            f"{listing(plots['center'][~allowed])}."
        )
    return _priced(plots[allowed].reset_index(drop=True), options, search, progress)


def plot_spots(
    plots: pd.DataFrame, shipments: Shipments, roads: Distances, progress: Progress
) -> Spots:
    most = limits.ORDERS_TIMES_PLOTS // len(shipments.orders)
    if len(plots) > most:
        raise InputError(
            f"With {len(shipments.orders):,} orders the limit is {most:,} candidates, and there "
            f"are {len(plots):,}. Narrow them down with AREA, or search the grid."
        )
    places = Places("candidate", tuple(plots["center"]), plots["geometry"].to_numpy())
    inbound = roads.between(shipments.suppliers, places, Part(progress, 0, 0.5))
    outbound = roads.between(places, shipments.sites, Part(progress, 0.5, 1))
    return Spots(plots["setup_cost"].to_numpy(float), inbound.distance_km, outbound.distance_km.T)


def _distinct_names(plots: pd.DataFrame) -> pd.Series:
    rows = plots["source_row"].astype(str)
    names = plots["center"].where(plots["center"].notna(), "Candidate in row " + rows)
    return names.where(~names.duplicated(keep=False), names + " (row " + rows + ")")


def _priced(
    plots: pd.DataFrame, options: CenterOptions, search: SearchArea, progress: Progress
) -> pd.DataFrame:
    """A plot's own cost is its whole cost: its rent must not be charged again as land."""
    unpriced = plots["setup_cost"].isna()
    if not unpriced.all():
        progress.message("A candidate's own setup_cost replaces SETUP_COST and the land cost.")
    if not unpriced.any():
        return plots
    report = progress.message if unpriced.all() else progress.warning
    report(
        "These candidates have no setup_cost, so SETUP_COST and the land cost apply: "
        f"{listing(plots['center'][unpriced])}."
    )
    log_setup(options, search, progress)
    points = plots["geometry"][unpriced].to_numpy()
    costs = setup_costs(shapely.get_x(points), shapely.get_y(points), options, search)
    plots.loc[unpriced, "setup_cost"] = costs
    problems = Problems()
    for plot in plots[np.isnan(plots["setup_cost"])].itertuples():
        remedy = "Fill in its cost, or give FLAT_LAND_COST."
        problems.at(plot, "setup_cost", f"LAND_COST has no value at {plot.center}. {remedy}")
    problems.raise_if_any()
    return plots
