"""The money figures of a case, and what is assumed where they are missing."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.periods import Periods
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.transfers.case import CENTER, KEEPS_FOR_EVER, Materials, Rates
from sitesupply.logistics.transfers.materials import MaterialList


def find_rates(
    listed: MaterialList,
    materials: Materials,
    site_price: np.ndarray,
    holding_in_needs: np.ndarray,
    progress: Progress,
) -> Rates:
    """`site_price` is [period, place, material], `holding_in_needs` [place, material]; or NaN."""
    places = site_price.shape[1]

    def by_place(general: str, at_center: str, at_site: str | None = None) -> np.ndarray:
        rates = np.tile(listed.figures(at_site or general), (places, 1))
        rates[CENTER] = listed.figures(at_center)
        return np.where(np.isnan(rates), listed.figures(general), rates)

    price = listed.figures("price")
    on_dispatch = ~np.isnan(site_price).all(axis=(0, 1))
    holding = by_place("holding_cost", "center_holding_cost")
    holding = np.where(np.isnan(holding), holding_in_needs, holding)
    loss = by_place("loss_cost", "center_loss_cost", "site_loss_cost")
    shortage = listed.figures("shortage_cost")
    can_expire = materials.shelf_life < KEEPS_FOR_EVER
    unpriced = np.isnan(price) & ~on_dispatch & (materials.supply_limit > 0)
    missing = {
        "price": unpriced,
        "holding cost": np.isnan(holding).any(axis=0),
        "loss cost at the center": np.isnan(loss[CENTER]) & can_expire,
        "loss cost at sites": np.isnan(loss[1:]).any(axis=0) & can_expire,
        "shortage cost": np.isnan(shortage),
    }
    for what, which in missing.items():
        if which.any():
            progress.message(f"There is no {what} for {listed.named(which)}, so it is zero.")
    replaces_priced = (materials.rank[~unpriced] > 0).any(axis=0)
    if free := listed.named(unpriced & replaces_priced):
        progress.warning(f"{free} has no price, so it is a free substitute. Give it one.")
    if on_dispatch.any():
        progress.message(
            f"NEEDS gives prices for {listed.named(on_dispatch)}. They are charged on dispatch to "
            "the site, and the center pays nothing on buying."
        )
    return Rates(
        on_dispatch,
        np.nan_to_num(price) * ~on_dispatch,
        _dispatch_prices(site_price, price) * on_dispatch,
        np.nan_to_num(listed.figures("price_deviation")),
        np.nan_to_num(holding),
        np.nan_to_num(loss),
        np.nan_to_num(by_place("loss_deviation", "center_loss_deviation", "site_loss_deviation")),
        np.nan_to_num(shortage),
        np.nan_to_num(listed.figures("safety_stock_cost")),
    )


def holding_of_needs(
    needs: pd.DataFrame, shape: tuple[int, int], calendar: Periods | None
) -> np.ndarray:
    """A demand layer's daily holding costs, per period. Other places take the material's mean."""
    holding = np.full(shape, np.nan)
    stated = needs.dropna(subset=["holding_cost"])
    if calendar is None or stated.empty:
        return holding
    days = ((calendar.finishes - calendar.starts).astype(int) + 1).mean()
    for material, cost in stated.groupby("kind")["holding_cost"].mean().items():
        holding[:, material] = cost * days
    for cell, cost in stated.groupby(["place", "kind"])["holding_cost"].mean().items():
        holding[cell] = cost * days
    return holding


def _dispatch_prices(site_price: np.ndarray, center_price: np.ndarray) -> np.ndarray:
    """A gap must not be a way to get a material for nothing.

    It takes the site's last or else next price, else the material's own, else the highest anywhere.
    """
    flat = pd.DataFrame(site_price.reshape(len(site_price), -1))
    prices = flat.ffill().bfill().to_numpy().reshape(site_price.shape)
    highest = np.nan_to_num(site_price).max(axis=(0, 1))
    prices = np.where(
        np.isnan(prices), np.where(np.isnan(center_price), highest, center_price), prices
    )
    prices[:, CENTER] = 0
    return prices
