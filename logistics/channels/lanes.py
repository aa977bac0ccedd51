"""Joining each channel to the needs that it can meet, its offer and its storage."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Horizon, Lane, Need, Offer, Yard
from sitesupply.logistics.channels.material_units import MaterialUnits
from sitesupply.logistics.channels.offers import offer_key
from sitesupply.logistics.channels.yards import Yards
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


def join_lanes(
    channels: pd.DataFrame,
    horizon: Horizon,
    needs: list[Need],
    offers: dict[tuple[str, str], Offer],
    yards: Yards,
    units: MaterialUnits,
    problems: Problems,
    progress: Progress,
) -> list[Lane]:
    by_material: dict[str, list[Need]] = {}
    for need in needs:
        by_material.setdefault(name_key(need.material), []).append(need)
    lanes: dict[tuple[str, Need], Lane] = {}
    idle, unoffered = [], []
    for row in channels.itertuples():
        checkpoint(progress)
        if row.storage and not yards.has(row.storage):
            text = f"'{row.storage}' is not among the storages ({listing(yards.names)})."
            problems.at(row, "storage", f"{text} Correct it, or add it there.")
            continue
        served = _served(row, by_material.get(name_key(row.material), []), yards)
        if not served:
            idle.append(row.channel)
        elif offer_key(row) not in offers:
            unoffered.append(f"{row.channel} ({row.material} from {row.source})")
        else:
            factor = units.factor(row)
            for need, yard in served:
                key = (name_key(row.channel), need)
                if row.site or key not in lanes:  # a site's own row overrides one for all sites
                    lanes[key] = _lane(row, need, offers[offer_key(row)], yard, factor)
            horizon.check_size(len(lanes), "channels to sites")
    for names, reason in (
        (idle, "no site that it and its storage serve needs its material"),
        (unoffered, "the offers have no row for its source and material"),
    ):
        if names:
            progress.warning(f"Channel {listing(names)} is not used: {reason}. Check the names.")
    return list(lanes.values())


def _served(row: Any, needs: list[Need], yards: Yards) -> list[tuple[Need, Yard | None]]:
    if row.site:
        needs = [need for need in needs if name_key(need.site.name) == name_key(row.site)]
    if row.storage is None:
        return [(need, None) for need in needs]
    return [(need, yard) for need in needs if (yard := yards.of(row.storage, need.site))]


def _lane(row: Any, need: Need, offer: Offer, yard: Yard | None, factor: float) -> Lane:
    def per_unit(rate: float) -> float:
        return float(np.nan_to_num(rate)) / factor

    onward = row.onward_cost_per_unit_km
    return Lane(
        row,
        need,
        offer,
        yard,
        source_point=offer.point if row.geometry is None else row.geometry,
        delivery_cost=float(np.nan_to_num(row.delivery_cost)),
        transport_cost=per_unit(row.transport_cost),
        handling_cost=per_unit(row.handling_cost),
        cost_per_km=per_unit(row.cost_per_unit_km),
        onward_cost_per_km=per_unit(row.cost_per_unit_km if pd.isna(onward) else onward),
        area_m2=per_unit(row.area_factor / row.units_per_m2) if yard else 0.0,
    )
