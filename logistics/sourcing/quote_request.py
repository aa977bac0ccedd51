"""What to ask suppliers to quote."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import shapely

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.sourcing.locations import locate
from sitesupply.logistics.sourcing.matching import unit_families
from sitesupply.logistics.tables.spellings import first_spellings, name_keys
from sitesupply.logistics.tables.units import conversion_factor
from sitesupply.logistics.wording import listing

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


@dataclass(frozen=True)
class QuoteRequest:
    lines: pd.DataFrame
    """A row for each price that is asked: supplier, lon and lat where they are known, material,
    quantity, unit, start, finish and sites."""
    needs: pd.DataFrame
    """The demand behind the lines, in their units, with each site's lon and lat."""

    def by_supplier(self) -> Iterator[tuple[str, QuoteRequest]]:
        """A file name and a request for each named supplier, who sees nothing of the others."""
        taken: set[str] = set()
        for supplier, lines in self.lines.groupby("supplier", sort=False):
            name = stem = f"Quote - {_NOT_IN_FILE_NAMES.sub('_', supplier)[:60]}"
            copy = 1
            while name.casefold() in taken:
                copy += 1
                name = f"{stem} ({copy})"
            taken.add(name.casefold())
            needs = self.needs[self.needs["material"].isin(lines["material"])]
            yield f"{name}.xlsx", QuoteRequest(lines, needs)


def request_quotes(
    demand: pd.DataFrame, bidders: pd.DataFrame | None, ground: Ground, progress: Progress = SILENT
) -> QuoteRequest:
    """`demand` and `bidders` are validated DEMAND and BIDDERS tables."""
    needs = _needs(demand, ground, progress)
    lines = needs.groupby(["material", "unit"], sort=False, as_index=False).agg(
        quantity=("quantity", "sum"),
        start=("start", "min"),
        finish=("finish", "max"),
        sites=("site", listing),
    )
    progress.message(f"Materials to quote: {len(lines)}. Sites: {needs['site'].nunique()}.")
    if bidders is None:
        return QuoteRequest(lines.assign(supplier=None, lon=None, lat=None), needs)
    return QuoteRequest(_addressed(lines, bidders, ground, progress), needs)


def _needs(demand: pd.DataFrame, ground: Ground, progress: Progress) -> pd.DataFrame:
    needs = _with_lonlat(demand, "site", ground)
    needs = needs[needs["quantity"] > 0].reset_index(drop=True)
    if needs.empty:
        raise InputError(f"{demand['source_file'].iloc[0]}: every quantity is 0. Fill them in.")
    if nothing := len(demand) - len(needs):
        progress.message(f"Demand rows left out, as their quantity is 0: {nothing}.")
    if needs["lon"].isna().any():
        progress.warning(
            f"There is no position for {listing(needs.loc[needs['lon'].isna(), 'site'])}, so "
            "suppliers see only the name. Give the demand lon and lat, or tell them the address."
        )
    needs["material"] = first_spellings(needs["material"])
    asked_in = needs.groupby("material")["unit"].transform(unit_families)
    factors = list(map(conversion_factor, needs["unit"], asked_in))
    needs = needs.assign(
        quantity=needs["quantity"] * factors, storage=needs["storage"] * factors, unit=asked_in
    )
    return needs.sort_values(["material", "start"], kind="stable", ignore_index=True)


def _addressed(
    lines: pd.DataFrame, bidders: pd.DataFrame, ground: Ground, progress: Progress
) -> pd.DataFrame:
    """Each line for each depot that sells it, and without a name if none does."""
    bidders = _with_lonlat(bidders, "supplier", ground)
    asked = bidders.assign(key=name_keys(bidders["material"].fillna("")))
    keys = name_keys(lines["material"])
    asked["key"] = [[key] if key else list(dict.fromkeys(keys)) for key in asked["key"]]
    asked = asked.explode("key")[["supplier", "lon", "lat", "key"]].drop_duplicates()
    addressed = lines.assign(key=keys).merge(asked, "left", on="key")
    if len(nobody := addressed.loc[addressed["supplier"].isna(), "material"]):
        progress.warning(f"No listed supplier sells {listing(nobody)}. Find someone to ask.")
    if len(idle := asked.loc[~asked["supplier"].isin(addressed["supplier"]), "supplier"]):
        progress.message(f"Not asked, as they sell nothing that is needed: {listing(idle)}.")
    return addressed.sort_values("supplier", kind="stable", ignore_index=True)


def _with_lonlat(table: pd.DataFrame, kind: str, ground: Ground) -> pd.DataFrame:
    located = locate(table, kind)
    lonlat = ground.unproject(located.places.points)[located.of_row]
    return table.assign(
        **{kind: first_spellings(table[kind])},
        lon=shapely.get_x(lonlat).round(6),
        lat=shapely.get_y(lonlat).round(6),
    )
