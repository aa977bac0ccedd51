"""The report's three maps. They show the same area, in the colours of the QGIS layers."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from sitesupply.logistics.consolidation.colours import surface_stops
from sitesupply.logistics.consolidation.surface import CostSurface
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.report.map_sheet import MapSheet
from sitesupply.logistics.report.palette import ALERT, GOLD, INK, MUTED, category_colour
from sitesupply.logistics.traffic.load_classes import load_classes

_POINTS_PER_MM = 72 / 25.4
_STAR = {"marker": "*", "markersize": 24, "color": GOLD, "markeredgecolor": INK, "zorder": 5}


def supply_map(plan: ProjectPlan, roads: pd.DataFrame) -> Figure:
    sheet = _sheet(plan, roads)
    colours = supplier_colours(plan)
    routes = (
        plan.supply.orders.groupby(["supplier", "site", "distance_km"], as_index=False)
        .agg(trips=("deliveries", "sum"), geometry=("geometry", "first"))
        .sort_values("trips", ascending=False)
    )
    for route in routes.itertuples():
        width_pt = 0.8 + 4.5 * np.sqrt(route.trips / routes["trips"].max())
        sheet.lines([route.geometry], colours[route.supplier], width_pt)
    _sites_and_center(sheet, plan)
    depots = plan.supply.suppliers.sort_values("total_cost", ascending=False)
    for depot in depots.itertuples():
        dot = _marker("o", colours[depot.supplier], 9) if depot.chosen else _marker("o", MUTED, 6)
        sheet.places([depot.geometry], [depot.supplier], dot, alpha=1 if depot.chosen else 0.65)
    if not depots["chosen"].all():
        sheet.key("Supplier, not chosen", linestyle="", **_marker("o", MUTED, 6))
    for name, colour in colours.items():
        sheet.key(name, color=colour, linewidth=3)
    return sheet.finish()


def center_map(plan: ProjectPlan, surface: CostSurface, roads: pd.DataFrame) -> Figure:
    sheet = _sheet(plan, roads, "#7d8790")
    stops = dict(sorted(surface_stops(surface.costs[np.isfinite(surface.costs)]).items()))
    channels = np.array([to_rgb(colour) for colour in stops.values()]).T
    known = np.isfinite(surface.costs)
    costs = np.where(known, surface.costs, 0)
    image = np.dstack([*(np.interp(costs, list(stops), each) for each in channels), 0.85 * known])
    grid = surface.grid
    east, south = (
        grid.west + grid.columns * grid.cell_size_m,
        grid.north - grid.rows * grid.cell_size_m,
    )
    box = (grid.west, east, south, grid.north)
    sheet.axes.imshow(image, extent=box, interpolation="nearest", aspect="auto", zorder=1)
    _sites_and_center(sheet, plan)
    _chosen_depots(sheet, plan)
    sheet.key("Cost with a center here:", linestyle="")
    for cost, colour in stops.items():
        change = cost / surface.direct_cost - 1 if surface.direct_cost else 0
        text = f"{cost:,.0f} ({change:+.1%})".replace("-", "−")
        sheet.key(text, linestyle="", marker="s", markersize=10, color=colour, mec="#c3c9cf")
    return sheet.finish()


def traffic_map(plan: ProjectPlan, roads: pd.DataFrame) -> Figure:
    sheet = _sheet(plan, roads)
    loads = plan.traffic.road_loads
    _sites_and_center(sheet, plan, center=False)
    _chosen_depots(sheet, plan)
    sheet.key("One-way movements:", linestyle="")
    for each in load_classes(loads["movements"].max()):
        lines = loads.loc[loads["movements"].between(each.fewest, each.most), "geometry"]
        width = 0.7 * each.width_mm * _POINTS_PER_MM
        sheet.lines(lines.to_numpy(), each.colour, width)
        sheet.key(f"{each.fewest:,} to {each.most:,}", color=each.colour, linewidth=width)
    return sheet.finish()


def supplier_colours(plan: ProjectPlan) -> dict[str, str]:
    chosen = sorted(plan.supply.orders["supplier"].dropna().unique())
    return {name: category_colour(index) for index, name in enumerate(chosen)}


def _sheet(plan: ProjectPlan, roads: pd.DataFrame, colour: str = "#c3c9cf") -> MapSheet:
    frames = [plan.supply.sites, plan.supply.orders, *([plan.surface.best] if plan.surface else [])]
    sheet = MapSheet(np.concatenate([frame["geometry"].to_numpy() for frame in frames]))
    sheet.roads(roads, colour)
    return sheet


def _marker(shape: str, colour: str, size: float) -> dict[str, object]:
    return {"marker": shape, "markersize": size, "color": colour, "markeredgecolor": "white"}


def _sites_and_center(sheet: MapSheet, plan: ProjectPlan, center: bool = True) -> None:
    short = plan.supply.sites["unsupplied"] > 0
    for rows, colour, text in ((~short, INK, "Site"), (short, ALERT, "Site, partly unsupplied")):
        if len(sites := plan.supply.sites[rows]):
            square = _marker("s", colour, 9)
            sheet.places(sites["geometry"], sites["site"], square, fontweight="bold", fontsize=8.5)
            sheet.key(text, linestyle="", **square)
    if center and plan.surface and plan.surface.pays:
        sheet.places(plan.surface.best["geometry"], ["Center"], _STAR, fontweight="bold")
        sheet.key("Best place for a center", linestyle="", **_STAR | {"markersize": 13})


def _chosen_depots(sheet: MapSheet, plan: ProjectPlan) -> None:
    depots = plan.supply.suppliers[plan.supply.suppliers["chosen"]]
    dot = _marker("o", "#55616c", 7)
    sheet.places(depots["geometry"], depots["supplier"], dot)
    sheet.key("Supplier", linestyle="", **dot)
