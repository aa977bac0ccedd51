"""Telling the planner what was taken for granted where the tables are silent."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Case
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.wording import listing


def report_assumptions(case: Case, storages: pd.DataFrame, progress: Progress) -> None:
    rows = [lane.row for lane in case.lanes]
    unstated = {
        "delivery_cost": [row.channel for row in rows if pd.isna(row.delivery_cost)],
        "handling_cost": [row.channel for row in rows if pd.isna(row.handling_cost)],
        "transport_cost or cost_per_unit_km": [
            row.channel for row in rows if pd.isna([row.transport_cost, row.cost_per_unit_km]).all()
        ],
        "cost_per_m2": list(storages["storage"][storages["cost_per_m2"].isna()]),
    }
    for column, names in unstated.items():
        if names:
            progress.message(f"No {column} is given for {listing(names)}, so it counts as zero.")
    unlimited = {
        "capacity": [offer.source for offer in case.offers if np.isinf(offer.capacity).any()],
        "max_area_m2": [yard.name for yard in case.yards if np.isinf(yard.max_area_m2)],
    }
    for column, names in unlimited.items():
        if names:
            progress.message(f"No {column} is given for {listing(names)}, so there is no limit.")
    if not case.interest:
        progress.message("INTEREST is 0, so capital costs nothing.")
    if roomless := [lane.row.channel for lane in case.lanes if lane.yard and not lane.area_m2]:
        progress.warning(
            f"Channel {listing(roomless)} has no units_per_m2, so its stock takes no room and pays "
            "for none."
        )
    if case.pooled:
        progress.message(
            "Stock is pooled, as in the published model: it moves between channels and storages "
            "for free, which it cannot on a real site."
        )
