"""What each site needs of each material, period by period."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import NOISE, Horizon, Need, Site, still_to_come
from sitesupply.logistics.channels.horizon import needs_by_period
from sitesupply.logistics.channels.material_units import MaterialUnits
from sitesupply.logistics.channels.options import ChannelOptions
from sitesupply.logistics.channels.positions import first_position
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress, checkpoint, paced
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.spellings import first_spellings
from sitesupply.logistics.wording import listing


def lay_out_needs(
    table: pd.DataFrame,
    units: MaterialUnits,
    options: ChannelOptions,
    problems: Problems,
    progress: Progress,
) -> tuple[Horizon, list[Need]]:
    if table["site"].notna().any():
        for row in table[table["site"].isna()].itertuples():
            problems.at(row, "site", "the cell is empty, and other rows name a site. Fill it in.")
    factor = np.array([units.factor(row) for row in paced(table.itertuples(), progress)])
    table = table.assign(
        quantity=table["quantity"] * factor,
        buffer=table["buffer"] * factor,
        site_key=table["site"].map(name_key),
        material=first_spellings(table["material"]),
    )
    sites = {key: _site(rows, progress) for key, rows in table.groupby("site_key")}
    horizon, rows = needs_by_period(table, options, progress)
    groups = rows.groupby(["site_key", "material"], sort=False)
    horizon.check_size(groups.ngroups, "needs")
    needs, lowered = [], []
    for (site_key, material), group in groups:
        checkpoint(progress)
        need, was_lowered = _need(group, sites[site_key], units.of(material), horizon, options)
        needs += [need] if need.quantity.any() else []
        lowered += [need] if was_lowered else []
    if lowered:
        progress.warning(
            f"The buffer of {listing(lowered)} is lowered where it could not be used up: nothing "
            "is left at the end, and what is direct_only is never stocked."
        )
    return horizon, needs


def _site(rows: pd.DataFrame, progress: Progress) -> Site:
    name = rows["site"].iloc[0]
    return Site(name, first_position(rows["geometry"], name or "the site", progress))


def _need(
    rows: pd.DataFrame, site: Site, unit: str | None, horizon: Horizon, options: ChannelOptions
) -> tuple[Need, bool]:
    """Also whether a buffer that the planner stated had to be lowered."""

    def by_period(values: np.ndarray) -> np.ndarray:
        return np.bincount(rows["period"].to_numpy() - 1, values, horizon.count)

    used, stated = rows["quantity"].to_numpy(), rows["buffer"].to_numpy()
    buffers = np.where(np.isnan(stated), used * options.buffer_percent / 100, stated)
    strict = ~rows["allow_substitute"].to_numpy()
    quantity = by_period(used)
    can_be_stocked = not rows["direct_only"].any()
    usable_later = np.append(still_to_come(quantity)[1:], 0) * can_be_stocked
    need = Need(
        site,
        rows["material"].iloc[0],
        unit,
        quantity,
        np.minimum(by_period(buffers), usable_later),
        by_period(used * strict),
        np.minimum(by_period(buffers * strict), usable_later),
        can_be_stocked,
    )
    return need, bool((by_period(np.nan_to_num(stated)) > usable_later + NOISE).any())
