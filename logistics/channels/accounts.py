"""A plan's tables and costs, worked out from its quantities."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Case
from sitesupply.logistics.channels.search import Found, without_noise
from sitesupply.logistics.row_groups import sum_by
from sitesupply.logistics.tables.catalog.channel_plan import COST_PARTS


class Accounts:
    def __init__(self, case: Case, found: Found) -> None:
        self._case, self._found = case, found
        self._need_of = case.index_by_lane("need", case.needs)
        self._on_hand = found.opening_stock + found.delivered

    def plan(self) -> pd.DataFrame:
        case, found = self._case, self._found
        lanes = [
            {name: getattr(lane.row, name) for name in ("channel", "source", "substitute")}
            | {"storage": lane.yard and lane.yard.name}
            | _names(lane.need)
            for lane in case.lanes
        ]
        frame = self._by_period(
            lanes,
            lane=np.arange(len(lanes))[:, None],
            quantity=found.delivered,
            stock=found.stock,
            opening_stock=found.opening_stock,
            used=self._used,
            moved=without_noise(found.stock + self._used - self._on_hand),
            price=case.prices,
            **self._lane_costs,
        )
        active = frame[(self._on_hand + found.stock).ravel() > 0]
        return active.sort_values("period", kind="stable").reset_index(drop=True)

    def stock(self) -> pd.DataFrame:
        case = self._case
        return self._by_period(
            [_names(need) for need in case.needs],
            need=case.by_need("quantity"),
            delivered=self._sum_by_need(self._found.delivered),
            stock=self._sum_by_need(self._found.stock),
            buffer=case.by_need("buffer"),
        )

    def areas(self) -> pd.DataFrame:
        yards = self._case.yards
        limits = np.reshape([yard.max_area_m2 for yard in yards], (-1, 1))
        frame = self._by_period(
            [{"storage": yard.name, "site": yard.owner and yard.owner.name} for yard in yards],
            area_m2=self._area_m2.round(6),
            peak_area_m2=self._area_m2.max(axis=1, keepdims=True).round(6),
            max_area_m2=np.where(np.isinf(limits), np.nan, limits),
        )
        return frame if yards else frame.assign(storage=None, site=None)

    def costs(self) -> pd.DataFrame:
        sums = {name: cost.sum() for name, cost in self._lane_costs.items()}
        rates = np.array([yard.cost_per_m2 for yard in self._case.yards])
        sums["storage_cost"] = self._area_m2.max(axis=1) @ rates
        cost = np.array([sums[part.name] for part in COST_PARTS]).round(6)
        parts = [part.name.removesuffix("_cost") for part in COST_PARTS]
        percent = (100 * cost / (cost.sum() or 1)).round(2)
        return pd.DataFrame({"part": parts, "cost": cost, "percent": percent})

    @cached_property
    def _lane_costs(self) -> dict[str, np.ndarray]:
        case, delivered = self._case, self._found.delivered
        drop_of = case.index_by_lane("drop")
        share = _share(delivered, sum_by(drop_of, delivered, drop_of.max() + 1)[drop_of])
        costs = {name: rate * delivered for name, rate in case.unit_costs().items()}
        return costs | {"delivery_cost": case.by_lane("delivery_cost") * share}

    @cached_property
    def _area_m2(self) -> np.ndarray:
        case = self._case
        taken = self._on_hand * case.by_lane("area_m2")
        return sum_by(case.index_by_lane("yard", case.yards), taken, len(case.yards))

    @cached_property
    def _used(self) -> np.ndarray:
        case = self._case
        if not case.pooled:
            return without_noise(self._on_hand - self._found.stock)
        # Pooled stock does not say which channel's was used, so each gives its share of what is
        # on hand, after the specified material has met what no substitute may.
        specified = self._on_hand * ~case.is_substitute[:, None]
        strict = case.by_need("strict_quantity")
        first = self._shared_out(strict, specified)
        rest = self._shared_out(case.by_need("quantity") - strict, self._on_hand - first)
        return without_noise(first + rest)

    def _shared_out(self, by_need: np.ndarray, weights: np.ndarray) -> np.ndarray:
        return weights * _share(by_need, self._sum_by_need(weights))[self._need_of]

    def _sum_by_need(self, values: np.ndarray) -> np.ndarray:
        return sum_by(self._need_of, values, len(self._case.needs))

    def _by_period(self, things: list[dict[str, Any]], **figures: np.ndarray) -> pd.DataFrame:
        """A row for each thing and period."""
        horizon = self._case.horizon
        rows = np.repeat(np.arange(len(things)), horizon.count)
        frame = pd.DataFrame(things, dtype=object).iloc[rows].reset_index(drop=True)
        columns = {
            "period": np.arange(1, horizon.count + 1),
            "start": horizon.starts,
            "finish": horizon.finishes,
        } | figures
        shape = (len(things), horizon.count)
        return frame.assign(**{k: np.broadcast_to(v, shape).flatten() for k, v in columns.items()})


def _names(need: Any) -> dict[str, Any]:
    return {"site": need.site.name, "material": need.material, "unit": need.unit}


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(part, whole, out=np.zeros(whole.shape), where=whole > 0)
