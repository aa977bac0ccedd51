"""What supply would cost with one center, for every cell of a grid (Deng et al. 2019)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.cells import Cells, blocks, search_grid, usable_cells
from sitesupply.logistics.consolidation.comparison import compare_sites, saving_percent
from sitesupply.logistics.consolidation.costs import OrderCosts, log_assumptions
from sitesupply.logistics.consolidation.grid import Grid
from sitesupply.logistics.consolidation.options import (
    ANYWHERE,
    USUAL_CENTER,
    CenterOptions,
    SearchArea,
)
from sitesupply.logistics.consolidation.shipments import Shipments, find_shipments
from sitesupply.logistics.consolidation.spots import log_setup
from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.progress import SILENT, Part, Progress
from sitesupply.logistics.sourcing.leg_cost import ROUNDING
from sitesupply.logistics.tables.catalog.centers import BEST_CENTER, NEAR_BEST
from sitesupply.logistics.tables.frames import empty_frame

if TYPE_CHECKING:
    from sitesupply.logistics.roads.network import RoadNetwork

_SQUARE_METRES_PER_HA = 10_000


@dataclass(frozen=True)
class CostSurface:
    """Costs are those of delivery, stock and the center. Materials cost the same either way."""

    grid: Grid
    costs: np.ndarray
    """Rows from the north, and NaN where no center can stand."""
    best_cost: float
    """The lowest of `costs`, whether or not a center pays."""
    direct_cost: float
    pays: bool
    best: pd.DataFrame
    """The BEST_CENTER table: one row, or none if no center pays."""
    comparison: pd.DataFrame
    near_best: pd.DataFrame
    verdict: str
    """The outcome in a sentence or two."""

    @property
    def saving(self) -> float:
        """What the planner gains by following the verdict, so 0 if no center pays."""
        return self.direct_cost - self.best_cost if self.pays else 0.0


def cost_surface(
    orders: pd.DataFrame,
    network: RoadNetwork,
    options: CenterOptions = USUAL_CENTER,
    search: SearchArea = ANYWHERE,
    progress: Progress = SILENT,
) -> CostSurface:
    """`orders` is an ORDERS frame, whose lines run from supplier to site."""
    grid = search_grid(network, options, search)
    shipments = find_shipments(orders, network, Part(progress, 0, 0.15))
    costs = OrderCosts(shipments, options)
    log_assumptions(shipments, options, progress)
    log_setup(options, search, progress)
    cells = usable_cells(grid, shipments, network, options, search, Part(progress, 0.15, 0.55))
    totals = _cell_totals(cells, costs, shipments, Part(progress, 0.55, 1))

    cheapest = np.array([np.nanargmin(totals)])
    best_cost, direct_cost = float(totals[cheapest[0]]), float(costs.direct.sum())
    pays = best_cost < direct_cost * (1 - ROUNDING)
    setup_cost = float(cells.setup_cost[cheapest[0]])
    via = np.full(len(costs.direct), np.inf)
    via[costs.movable] = costs.via(cells.spots(cheapest))[:, 0]
    goes_via = np.isfinite(via)
    best = pd.DataFrame(
        {
            "center": "Best center",
            "cost_with_center": best_cost,
            "cost_without_center": direct_cost,
            "saving": direct_cost - best_cost,
            "saving_percent": saving_percent(direct_cost - best_cost, direct_cost),
            "setup_cost": setup_cost,
            "orders_via": goes_via.sum(),
            "load_t": shipments.column("load_t")[goes_via].sum(),
            "geometry": cells.points(cheapest),
        }
    )
    verdict = _verdict(best.iloc[0], pays, len(via)) + shipments.caveat
    (progress.message if pays else progress.warning)(verdict)
    raster = grid.raster(cells.numbers, totals)
    paid = np.where(goes_via, via, costs.direct)
    return CostSurface(
        grid,
        raster,
        best_cost,
        direct_cost,
        pays,
        best if pays else empty_frame(BEST_CENTER),
        compare_sites(shipments, costs.direct, paid, goes_via, setup_cost, pays),
        _near_best(grid, raster, options, direct_cost if pays else np.inf)
        if pays or costs.all_via
        else empty_frame(NEAR_BEST),
        verdict,
    )


def _cell_totals(
    cells: Cells, costs: OrderCosts, shipments: Shipments, progress: Progress
) -> np.ndarray:
    """NaN where an order that must use the center cannot."""
    totals = cells.setup_cost + costs.fixed
    rows = max(len(costs.movable), len(shipments.suppliers) + len(shipments.sites))
    for block in blocks(len(cells), rows, progress):
        via = costs.via(cells.spots(block))
        totals[block] += np.minimum(via, costs.bypass[:, None], out=via).sum(axis=0)
    if np.isinf(totals).all():
        raise InfeasibleError(
            "No cell can be reached from every supplier and can reach every site, which METHOD 1 "
            "needs. Choose METHOD 0, or check that the roads are connected."
        )
    return np.where(np.isinf(totals), np.nan, totals)


def _near_best(
    grid: Grid, raster: np.ndarray, options: CenterOptions, direct_cost: float
) -> pd.DataFrame:
    """Where the saving is smaller than the margin, the zone ends where a center stops paying."""
    most = np.nanmin(raster) * (1 + options.near_best_percent / 100)
    chosen = (raster <= most) & (raster < direct_cost * (1 - ROUNDING))
    zone = {
        "within_percent": options.near_best_percent,
        "highest_cost": raster[chosen].max(),
        "area_ha": chosen.sum() * grid.cell_size_m**2 / _SQUARE_METRES_PER_HA,
        "geometry": grid.outline(chosen),
    }
    return pd.DataFrame([zone])


def _verdict(best: pd.Series, pays: bool, orders: int) -> str:
    with_center, direct = best["cost_with_center"], best["cost_without_center"]
    if pays:
        return (
            f"A center in the best cell saves {best['saving']:,.2f} "
            f"({best['saving_percent']:.1f}%): delivery, stock and the center cost "
            f"{with_center:,.2f}, against {direct:,.2f} without it. It serves "
            f"{best['orders_via']} of {orders} orders."
        )
    text = (
        f"No center pays. Going direct costs {direct:,.2f} in delivery and stock, and with a "
        f"center in the cheapest cell it costs {with_center:,.2f}."
    )
    if not best["orders_via"]:
        return f"{text} No order would gain by going through it."
    if (break_even := best["saving"] + best["setup_cost"]) > 0:
        return f"{text} It would pay there if setup and land cost less than {break_even:,.2f}."
    return text
