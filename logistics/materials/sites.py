"""Which site each component is at, and where that is."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.spellings import first_spellings
from sitesupply.logistics.wording import listing

_UNNAMED = "Site"


def at_sites(
    components: pd.DataFrame, sites: pd.DataFrame | None, only: str | None, progress: Progress
) -> pd.DataFrame:
    """The components with one spelling and one position (or None) for each site.

    `sites` beats the components' own positions. `only` names their site, or picks one of several.
    """
    rows = _named(components, only or _single_name(sites), only, progress)
    keys = rows["site"].map(name_key)
    placed = rows.dropna(subset="geometry")
    positions = dict(zip(keys[placed.index][::-1], placed["geometry"][::-1], strict=True))
    if sites is not None:
        positions |= _positions(sites, dict(zip(keys, rows["site"], strict=True)), positions)
    return rows.assign(
        site=first_spellings(rows["site"]),
        geometry=pd.Series([positions.get(key) for key in keys], rows.index, dtype=object),
    )


def site_in_distances(components: pd.DataFrame, distances: pd.DataFrame | None) -> str | None:
    """Components that name no site are at the one destination of a table of distances."""
    if distances is None or components["site"].notna().any():
        return None
    ends = distances["destination"]
    return ends.iloc[0] if ends.map(name_key).nunique() == 1 else None


def _single_name(sites: pd.DataFrame | None) -> str:
    return (sites["site"].iloc[0] if sites is not None and len(sites) == 1 else None) or _UNNAMED


def _named(rows: pd.DataFrame, default: str, only: str | None, progress: Progress) -> pd.DataFrame:
    unnamed = rows["site"].isna()
    if unnamed.all():
        return rows.assign(site=default)
    if unnamed.any():
        raise InputError(
            f"{rows['source_file'].iloc[0]}, row {listing(rows['source_row'][unnamed])}, column "
            "'site': the cell is empty, though other rows name a site. Fill it in."
        )
    if only is None:
        return rows
    there = rows["site"].map(name_key) == name_key(only)
    if not there.any():
        raise InputError(f"SITE_NAME: no component is at '{only}'. Use: {listing(rows['site'])}.")
    if not there.all():
        progress.message(f"Only {only} is planned, not {listing(rows['site'][~there])}.")
    return rows[there]


def _positions(
    sites: pd.DataFrame, names: dict[str, str], known: dict[str, object]
) -> dict[str, object]:
    if len(sites) == len(names) == 1:
        return dict.fromkeys(names, sites["geometry"].iloc[0])
    given = dict(zip(sites["site"].map(name_key), sites["geometry"], strict=True))
    absent = [name for key, name in names.items() if key not in given and key not in known]
    if absent or not given.keys() & names.keys():
        raise InputError(
            f"SITE does not say where {listing(absent or names.values())} is. For several sites, "
            "give a layer that names each, or pick one with SITE_NAME."
        )
    return given
