"""Where to open several centers, and which orders go through each."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from sitesupply.logistics.consolidation import shortfalls
from sitesupply.logistics.consolidation.allocations import (
    allocation_table,
    describe_centers,
    flows_via,
)
from sitesupply.logistics.consolidation.cells import search_grid, usable_cells
from sitesupply.logistics.consolidation.choices import CellChoices, Choices, PlotChoices
from sitesupply.logistics.consolidation.costs import OrderCosts, log_assumptions
from sitesupply.logistics.consolidation.counts import cost_by_count, search_counts, whole_gap
from sitesupply.logistics.consolidation.location.clock import Clock, TimeSpent
from sitesupply.logistics.consolidation.options import (
    ANYWHERE,
    AS_MANY_AS_PAY,
    USUAL_CENTER,
    CenterOptions,
    LocationOptions,
    SearchArea,
)
from sitesupply.logistics.consolidation.plots import plot_spots, usable_plots
from sitesupply.logistics.consolidation.shipments import find_shipments
from sitesupply.logistics.consolidation.spots import log_setup
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT, Part, Progress
from sitesupply.logistics.wording import count_of, listing

if TYPE_CHECKING:
    from sitesupply.logistics.roads.network import RoadNetwork

_GAP_WORTH_A_WARNING = 0.01


@dataclass(frozen=True)
class CenterPlan:
    """Costs are those of delivery, stock and the centers. Materials cost the same either way."""

    centers: pd.DataFrame
    allocations: pd.DataFrame
    places: pd.DataFrame
    cost_by_count: pd.DataFrame
    total_cost: float
    direct_cost: float
    gap: float
    """At most this share of `total_cost` could still be saved. 0 means proven best."""
    caveat: str = ""

    @property
    def saving(self) -> float:
        return self.direct_cost - self.total_cost

    @property
    def verdict(self) -> str:
        """The outcome in a few sentences."""
        count = len(self.centers)
        if count:
            change = "less" if self.saving >= 0 else "more"
            outcome = (
                f"With {count} center{'s' * (count > 1)}, delivery, stock and setup cost "
                f"{self.total_cost:,.2f}, which is {abs(self.saving):,.2f} {change} than going "
                "direct."
            )
        else:
            outcome = f"No center pays. Going direct costs {self.direct_cost:,.2f}."
        proof = (
            f"The gap is {self.gap:.3%}: another plan could save at most "
            f"{self.gap * self.total_cost:,.2f}."
            if self.gap
            else "The gap is 0: this is proven best."
        )
        return f"{outcome} {proof}{self.caveat}"


def locate_centers(
    orders: pd.DataFrame,
    network: RoadNetwork,
    options: CenterOptions = USUAL_CENTER,
    search: SearchArea = ANYWHERE,
    location: LocationOptions = AS_MANY_AS_PAY,
    candidates: pd.DataFrame | None = None,
    progress: Progress = SILENT,
) -> CenterPlan:
    """Choose among `candidates` (a CANDIDATES frame) or, without them, among the grid's cells."""
    grid = search_grid(network, options, search) if candidates is None else None
    shipments = find_shipments(orders, network, Part(progress, 0, 0.1))
    costs = OrderCosts(shipments, options)
    movable = shipments.orders.iloc[costs.movable]
    log_assumptions(shipments, options, progress)
    choices: Choices
    if grid is not None:
        log_setup(options, search, progress)
        cells = usable_cells(grid, shipments, network, options, search, Part(progress, 0.1, 0.3))
        choices = CellChoices(cells, costs, Part(progress, 0.3, 0.4))
    else:
        plots = usable_plots(candidates, options, search, progress)
        shortfalls.check_weights(movable, plots)
        spots = plot_spots(plots, shipments, network, Part(progress, 0.1, 0.3))
        choices = PlotChoices(plots, spots, costs, location.allow_split, Part(progress, 0.3, 0.4))
    if (location.count or 0) > len(choices):
        raise InputError(
            f"COUNT is {location.count}, but only {count_of(len(choices), 'place')} can take a "
            "center. Lower COUNT, or offer more."
        )
    shortfalls.check_room(choices.optimistic, movable, location.count)

    clock = Clock.of(location.time_limit_s, TimeSpent(progress, 0.4, 0.9))
    layout, layouts = search_counts(choices, costs, location.count, clock)
    if math.isinf(layout.cost):
        raise shortfalls.no_layout_error(layout)
    via = flows_via(layout, choices.spots(layout.centers), shipments, costs)
    centers = describe_centers(choices.describe(layout.centers), via)
    plan = CenterPlan(
        centers.reset_index(drop=True),
        allocation_table(layout, via, centers, shipments, costs, network, Part(progress, 0.9, 1)),
        shipments.places(),
        cost_by_count(layouts, layout, costs),
        layout.cost + costs.fixed,
        float(costs.direct.sum()),
        whole_gap(layout, costs),
        shipments.caveat,
    )
    _log_plan(plan, progress)
    return plan


def _log_plan(plan: CenterPlan, progress: Progress) -> None:
    totals = [
        f"{row.centers}: {'no plan' if math.isnan(row.total_cost) else f'{row.total_cost:,.2f}'}"
        for row in plan.cost_by_count.itertuples()
    ]
    progress.message(f"Total cost by number of centers: {'; '.join(totals)}.")
    (progress.message if plan.saving > 0 and len(plan.centers) else progress.warning)(plan.verdict)
    if len(idle := plan.centers["center"][plan.centers["orders_via"] == 0]):
        progress.warning(f"No order gains by {listing(idle)}: open only because COUNT asks for it.")
    if plan.gap > _GAP_WORTH_A_WARNING:
        progress.warning(
            f"The gap is {plan.gap:.1%}. To narrow it, raise TIME_LIMIT, or offer fewer places "
            "to choose from."
        )
