"""The settings behind a plan, in words."""

from __future__ import annotations

import math

from sitesupply.logistics.consolidation.options import Method
from sitesupply.logistics.project.planning import ProjectPlan
from sitesupply.logistics.wording import listing


def settings(plan: ProjectPlan) -> list[tuple[str, str]]:
    sourcing, center, roads = plan.options.sourcing, plan.options.center, plan.network.options
    calendar = sourcing.calendar
    all_via = center.method == Method.ALL_VIA_CENTER
    return [
        ("Input files", listing(plan.files, 40) or "Tables in memory"),
        ("Routes", "The fastest" if roads.fastest else "The shortest"),
        ("Vehicle weight", _limit(roads.vehicle_weight_t, "t", "weight limits are not applied")),
        ("Vehicle height", _limit(roads.vehicle_height_m, "m", "height limits are not applied")),
        ("Farthest from a road", f"{roads.max_snap_m:g} m"),
        ("Working days", calendar.week_text),
        ("Holidays", listing(calendar.holidays, 12) or "None"),
        ("Ordering is charged", sourcing.order_cost_basis.name.replace("_", " ").capitalize()),
        ("Holding cost where a row has none", f"{sourcing.holding_cost:g} per unit and day"),
        ("Orders through a center", "All that can" if all_via else "Those that gain by it"),
        ("Setup cost of a center", f"{center.setup_cost:,.2f}"),
        ("Handling cost", "Not charged" if all_via else f"{center.handling_cost_per_t:,.2f} per t"),
        ("Center's stock for one order", _limit(center.center_capacity, "units", "no limit")),
        ("Cell size", f"{center.cell_size_m:g} m"),
    ]


def _limit(value: float | None, unit: str, otherwise: str) -> str:
    stated = value is not None and 0 < value < math.inf
    return f"{value:g} {unit}" if stated else f"Not given: {otherwise}"
