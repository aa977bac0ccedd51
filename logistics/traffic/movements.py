"""Counting a plan's trucks: on each road, in each period, and in carbon."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.periods import Period, Periods
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.roads.distances import Distances, route_ends
from sitesupply.logistics.roads.loads import sum_loads
from sitesupply.logistics.tables.catalog.traffic import BY_PERIOD, BY_SITE, ROAD_LOADS
from sitesupply.logistics.tables.frames import empty_frame
from sitesupply.logistics.traffic.trips import order_of_each, trip_rows, ways
from sitesupply.logistics.traffic.vehicles import carbon_kg, vehicle_table, vehicles_for
from sitesupply.logistics.wording import count_of


@dataclass(frozen=True)
class Traffic:
    road_loads: pd.DataFrame
    by_period: pd.DataFrame
    by_site: pd.DataFrame
    vehicles: pd.DataFrame
    """The whole vehicle table, with `used` for the rows that the plan needs."""
    period: Period
    trips: int = 0
    carbon_kg: float = 0.0
    peak_day: date | None = None
    peak_day_trips: int = 0
    """Of all sites together."""

    @property
    def movements(self) -> int:
        return 2 * self.trips


def truck_movements(
    orders: pd.DataFrame,
    deliveries: pd.DataFrame,
    period: Period = Period.WEEK,
    vehicles: pd.DataFrame | None = None,
    roads: Distances | None = None,
    progress: Progress = SILENT,
) -> Traffic:
    """Each row of `deliveries` is one truck, which goes back empty: over `roads`, if given."""
    table = vehicle_table(vehicles)
    used, order = np.unique(order_of_each(deliveries, orders, progress), return_inverse=True)
    if deliveries.empty:
        progress.warning("There are no deliveries, so there is no traffic.")
        road_loads, by_period, by_site = map(empty_frame, (ROAD_LOADS, BY_PERIOD, BY_SITE))
        return Traffic(road_loads, by_period, by_site, table.assign(used=False), period)

    checkpoint(progress, 0.1)
    orders = orders.iloc[used].reset_index(drop=True)
    orders = orders.join(ways(orders, roads, Part(progress, 0.1, 0.5))).assign(order=orders.index)
    trips = trip_rows(deliveries, orders.iloc[order])
    factors = vehicles_for(trips["vehicle_class"], table, progress)
    trips["carbon_kg"] = carbon_kg(trips, factors)
    by_day = trips.groupby("date").size()
    traffic = Traffic(
        _road_loads(trips, orders, Part(progress, 0.5, 0.9)),
        _by_period(trips, period),
        _by_site(trips, orders),
        table.assign(used=table["vehicle_class"].isin(factors["vehicle_class"])),
        period,
        len(trips),
        float(trips["carbon_kg"].sum()),
        by_day.idxmax().date(),
        int(by_day.max()),
    )
    checkpoint(progress, 0.95)
    progress.message(
        f"The {traffic.movements:,} one-way movements of {count_of(traffic.trips, 'trip')} emit "
        f"{traffic.carbon_kg:,.0f} kg CO2e, empty returns included. The peak day is "
        f"{traffic.peak_day}, with {count_of(traffic.peak_day_trips, 'trip')}."
    )
    return traffic


def _totals(trips: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    groups = trips.groupby(keys)
    totals = groups[["load_t", "loaded_km", "empty_km", "carbon_kg"]].sum()
    totals["trips"] = groups.size()
    totals["load_t"] = totals["load_t"].where(groups["load_t"].count() == totals["trips"])
    days = trips.groupby([*keys, "date"]).size().rename("peak_day_trips").reset_index()
    peaks = days.loc[days.groupby(keys)["peak_day_trips"].idxmax()]
    totals = totals.reset_index().merge(peaks.rename(columns={"date": "peak_day"}), on=keys)
    return totals.assign(
        movements=2 * totals["trips"], peak_day_movements=2 * totals["peak_day_trips"]
    )


def _by_period(trips: pd.DataFrame, length: Period) -> pd.DataFrame:
    periods = Periods.covering(trips["date"], trips["date"], length)
    numbered = trips.assign(period=periods.number_of(trips["date"]))
    totals = _totals(numbered, ["period", "site", "vehicle_class"])
    return totals.assign(
        start=periods.start_of(totals["period"]).astype("datetime64[ns]"),
        finish=periods.finish_of(totals["period"]).astype("datetime64[ns]"),
    )


def _by_site(trips: pd.DataFrame, orders: pd.DataFrame) -> pd.DataFrame:
    gates = pd.Series(route_ends(orders["way_out"].to_numpy())[1][trips["order"]], trips["site"])
    gates = gates.dropna()
    positions = gates[~gates.index.duplicated()].to_dict()
    totals = _totals(trips, ["site"])
    return totals.assign(geometry=[positions.get(site) for site in totals["site"]])


def _road_loads(trips: pd.DataFrame, orders: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    groups = trips.groupby("order")
    count = groups.size()
    unweighed = count - groups["load_t"].count()
    out = pd.DataFrame({"trips": count, "load_t": groups["load_t"].sum(), "unweighed": unweighed})
    loads = pd.concat([out, count.to_frame("empty_returns")], ignore_index=True).fillna(0)
    lines = np.concatenate([orders["way_out"].to_numpy(), orders["way_back"].to_numpy()])
    stretches = sum_loads(lines, loads, progress)
    return stretches.assign(
        movements=stretches["trips"] + stretches["empty_returns"],
        load_t=stretches["load_t"].where(stretches["unweighed"] < 0.5),
        length_km=shapely.length(stretches["geometry"].to_numpy()) / 1000,
    ).sort_values("movements", kind="stable", ignore_index=True)
