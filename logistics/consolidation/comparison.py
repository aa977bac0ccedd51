"""Each site's cost with one center and without."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.consolidation.shipments import Shipments


def compare_sites(
    shipments: Shipments,
    direct_cost: np.ndarray,
    cost: np.ndarray,
    goes_via: np.ndarray,
    setup_cost: float,
    pays: bool,
) -> pd.DataFrame:
    """The COMPARISON table, from each order's cost. Its columns add up to the plan's totals."""
    sites = (
        pd.DataFrame(
            {
                "site": shipments.orders["site"],
                "cost_without_center": direct_cost,
                "cost_with_center": cost,
                "orders": 1,
                "orders_via": goes_via.astype(int),
            }
        )
        .groupby("site", sort=False)
        .sum()
    )
    gains = (sites["cost_without_center"] - sites["cost_with_center"]).clip(lower=0)
    sites["setup_share"] = setup_cost * (gains / gains.sum() if gains.any() else 1 / len(sites))
    sites["cost_with_center"] += sites["setup_share"]
    sites["saving"] = sites["cost_without_center"] - sites["cost_with_center"]
    sites["saving_percent"] = saving_percent(sites["saving"], sites["cost_without_center"])

    left_out = shipments.left_out["site"].value_counts(sort=False)
    sites = sites.reindex(list(dict.fromkeys([*sites.index, *left_out.index])))
    sites["orders_left_out"] = left_out
    counts = ["orders", "orders_via", "orders_left_out"]
    sites[counts] = sites[counts].fillna(0).astype(int)
    sites["verdict"] = [_verdict(site, pays) for site in sites.itertuples()]
    points = dict(zip(shipments.sites.names, shipments.sites.points, strict=True))
    sites["geometry"] = [points.get(name) for name in sites.index]
    return sites.rename_axis("site").reset_index()


def saving_percent(saving: np.ndarray | float, direct_cost: np.ndarray | float) -> np.ndarray:
    """NaN where going direct costs nothing."""
    return 100 * saving / np.where(direct_cost > 0, direct_cost, np.nan)


def _verdict(site: pd.Series, pays: bool) -> str:
    if not site.orders:
        return "Not compared: none of its orders has a supplier and a route."
    if not pays:
        text = "No center pays: deliver direct."
    elif site.saving > 0:
        text = f"The center saves {site.saving:,.2f}."
    elif site.saving < 0:
        text = f"The center pays overall, but costs this site {-site.saving:,.2f} more."
    else:
        text = "The center pays overall, but saves this site nothing."
    return f"{text} Some orders are left out." if site.orders_left_out else text
