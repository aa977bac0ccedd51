"""One design as demand, and as a map."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import pandas as pd
import shapely

from sitesupply.logistics.materials.haulage import Haulage
from sitesupply.logistics.materials.options import MaterialOptions
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.designs import (
    DESIGN_PLACES,
    DISTANT,
    REGION,
    REGIONAL,
    SITE_ROLE,
)
from sitesupply.logistics.wording import listing

_USUAL_DURATION = pd.Timedelta(days=30)


@dataclass(frozen=True)
class DesignMap:
    routes: pd.DataFrame
    places: pd.DataFrame
    region: pd.DataFrame


def design_demand(
    chosen: pd.DataFrame, components: pd.DataFrame, options: MaterialOptions, progress: Progress
) -> pd.DataFrame:
    """A row for each chosen offer in each stage of its component."""
    stages = components.drop(columns=["material", "unit"])
    rows = stages.merge(chosen[["decision", "material", "amount", "unit"]], on="decision")
    start = rows["start"].fillna(pd.Timestamp(options.start)) if options.start else rows["start"]
    finish = (
        rows["finish"].fillna(pd.Timestamp(options.finish)) if options.finish else rows["finish"]
    )
    if (undated := start.isna() | finish.isna()).any():
        progress.warning(
            f"The dates of {listing(rows['component'][undated])} are not given, so the demand "
            "assumes 30 days, from today if neither is known. Give START and FINISH before you "
            "order from it."
        )
    start = start.fillna(finish - _USUAL_DURATION).fillna(pd.Timestamp(date.today()))
    finish = finish.fillna(start + _USUAL_DURATION)
    # A component's own date beats the general one.
    start = start.where(rows["start"].notna() | (start <= finish), finish)
    demand = rows.assign(
        activity=rows["activity"].where(rows["activity"].notna(), rows["component"]),
        quantity=rows["quantity"] * rows["amount"],
        start=start,
        finish=finish.where(finish >= start, start),
        direct_only=False,
    )
    return demand.reindex(columns=[*DEMAND.names, "geometry", "source_file", "source_row"])


def design_map(
    chosen: pd.DataFrame, design: int, haulage: Haulage, radius_km: float, progress: Progress
) -> DesignMap:
    depots = haulage.depots[chosen["quote"]]
    chosen = chosen.assign(depot=[str(point) for point in depots], design=design)
    routes = _totals(chosen, ["supplier", "depot", "site", "distance_km"])
    lines = []
    for quote, site in zip(routes["quote"], routes["site_index"], strict=True):
        checkpoint(progress)
        lines.append(haulage.route(quote, site))
    routes["geometry"] = pd.Series(lines, dtype=object)
    if 0 < (unplaced := routes["geometry"].isna()).sum() < len(routes):
        progress.message(
            f"Not on the map, without a position: {listing(routes['supplier'][unplaced])}."
        )

    suppliers, sites = _totals(chosen, ["supplier", "depot"]), _totals(chosen, ["site"])
    suppliers = suppliers.assign(
        name=suppliers["supplier"],
        role=suppliers["regional"].map({True: REGIONAL, False: DISTANT}),
        geometry=haulage.depots[suppliers["quote"]],
    )
    sites = sites.assign(
        name=sites["site"],
        role=SITE_ROLE,
        materials=None,
        geometry=haulage.sites.points[sites["site_index"]],
    )
    places = pd.concat([suppliers, sites], ignore_index=True)[[*DESIGN_PLACES.names, "geometry"]]
    circles = shapely.buffer(sites["geometry"].to_numpy(), radius_km * 1000, quad_segs=90)
    region = sites.assign(radius_km=radius_km, geometry=circles)[[*REGION.names, "geometry"]]
    return DesignMap(routes, places, region.dropna(subset="geometry"))


def _totals(chosen: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    firsts = ("design", "quote", "site_index")
    return (
        chosen.groupby(keys, sort=False, dropna=False)
        .agg(
            materials=("material", lambda names: ", ".join(dict.fromkeys(names))),
            cost=("cost", "sum"),
            carbon=("carbon", "sum"),
            regional=("regional", "all"),
            **{name: (name, "first") for name in firsts},
        )
        .reset_index()
    )
