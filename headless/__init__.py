"""SiteSupply without QGIS: the `sitesupply` command, and a Python API on GeoDataFrames.

Each function is one of the plugin's algorithms, and takes that algorithm's parameters in lower
case. The names in `__all__` are the public ones.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sitesupply.logistics.errors import (
    CancelledError,
    InfeasibleError,
    InputError,
    OutputError,
    SiteSupplyError,
)
from sitesupply.logistics.progress import Progress

if TYPE_CHECKING:
    from sitesupply.headless.api.centers import cost_surface, locate_centers
    from sitesupply.headless.api.channels import plan_channels
    from sitesupply.headless.api.demand import apply_delays, ifc_demand, import_schedule
    from sitesupply.headless.api.project import plan_project
    from sitesupply.headless.api.roads import road_distances, truck_movements
    from sitesupply.headless.api.sourcing import select_suppliers, supplier_risk
    from sitesupply.headless.api.weights import best_worst_weights

__all__ = [
    "CancelledError",
    "InfeasibleError",
    "InputError",
    "OutputError",
    "Progress",
    "SiteSupplyError",
    "apply_delays",
    "best_worst_weights",
    "cost_surface",
    "ifc_demand",
    "import_schedule",
    "locate_centers",
    "plan_channels",
    "plan_project",
    "road_distances",
    "select_suppliers",
    "supplier_risk",
    "truck_movements",
]

_TOPICS = {
    "centers": ("cost_surface", "locate_centers"),
    "channels": ("plan_channels",),
    "demand": ("apply_delays", "ifc_demand", "import_schedule"),
    "project": ("plan_project",),
    "roads": ("road_distances", "truck_movements"),
    "sourcing": ("select_suppliers", "supplier_risk"),
    "weights": ("best_worst_weights",),
}


def __getattr__(name: str) -> Any:
    """The functions load on first use, so that `sitesupply --help` answers at once."""
    for topic, functions in _TOPICS.items():
        if name in functions:
            return getattr(import_module(f"{__name__}.api.{topic}"), name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
