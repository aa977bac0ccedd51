"""Adding purchases up into the rows of the demand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from sitesupply.logistics.bim.rules import AS_MODELLED
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.frames import typed_frame
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.units import known_unit


def summed_demand(rows: pd.DataFrame) -> list[dict[str, Any]]:
    """A record for each activity, material and unit of dated take-off rows with their Purchase."""
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for row in rows[rows["bought_as"].notna()].itertuples():
        key = (row.activity_id, row.activity, name_key(row.bought_as), row.unit)
        groups.setdefault(key, []).append(row)
    return [_record(group) for group in groups.values()]


def demand_frame(records: Iterable[Mapping[str, Any]], site: str, point: Any) -> pd.DataFrame:
    """A frame like a validated DEMAND, in the order of the work. It may lack dates."""
    listed = [{**record, "site": site} for record in records]
    frame = typed_frame(DEMAND, listed)
    frame = frame.sort_values(["start", "activity", "material"], kind="stable", ignore_index=True)
    frame["source_file"] = pd.Series([f"The demand of {site}"] * len(frame), dtype=object)
    frame["source_row"] = frame.index + 1
    frame["geometry"] = pd.Series([point] * len(frame), dtype=object)
    return frame


def _record(rows: list[Any]) -> dict[str, Any]:
    first = rows[0]
    quantity = sum(row.net_quantity * (1 + row.rule.waste / 100) for row in rows)
    # Limits and rates are per unit of a rule, so they do not hold for rows in another unit.
    rules = {row.rule if row.converted else AS_MODELLED for row in rows}
    weighed = [row for row in rows if not math.isnan(row.tonnes)]
    tonnes_per_unit = None
    if weighed:
        tonnes_per_unit = sum(r.tonnes for r in weighed) / sum(r.net_quantity for r in weighed)
    is_counted = known_unit(first.unit) in ("pcs", None)  # None is a bag, a roll or the like
    return {
        "activity_id": first.activity_id,
        "activity": first.activity,
        "start": first.start,
        "finish": first.finish,
        "material": first.bought_as,
        "unit": first.unit,
        "quantity": math.ceil(round(quantity, 6)) if is_counted else _tidy(quantity),
        "storage": min((rule.storage for rule in rules if rule.storage), default=None),
        "holding_cost": max(
            (rule.holding_cost for rule in rules if rule.holding_cost is not None), default=None
        ),
        "tonnes_per_unit": _tidy(tonnes_per_unit) if tonnes_per_unit else None,
        "direct_only": any(row.rule.direct_only for row in rows),
    }


def _tidy(value: float) -> float:
    """Without the noise of floating-point sums."""
    return float(f"{value:.9g}")
