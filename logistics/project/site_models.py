"""The demand of all of a project's sites, from their models."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.bim.site_demand import (
    DemandOptions,
    DemandTables,
    SiteDemand,
    site_demand,
)
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.schedule.files import read_schedule
from sitesupply.logistics.tables.catalog import schedule
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class SiteModels:
    paths: Sequence[Path]
    tables: DemandTables
    options: DemandOptions
    listed_files: Sequence[Path] = ()
    """The files that a SITES table names for it."""


@dataclass(frozen=True)
class ProjectDemand:
    demand: pd.DataFrame
    model_tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """What else the models gave, by its name in plan.gpkg."""
    listed_files: Sequence[Path] = ()
    """The files that a SITES table names. They are inputs too, which no output may replace."""


def listed_sites(
    sites: pd.DataFrame,
    folder: Path,
    reader: TableReader,
    tables: DemandTables,
    options: DemandOptions,
) -> list[SiteModels]:
    """From a SITES table whose paths start at `folder`. What it leaves empty is as given here."""
    problems, found = Problems(), []
    for _, rows in sites.groupby(sites["site"].map(name_key), sort=False):
        files = {c: _files(rows, c, folder, problems) for c in ("ifc", "schedule", "links")}
        own = {c: _stated(rows, c, problems) for c in ("geometry", "start", "finish")}
        with problems.catching():
            site_options = replace(
                options,
                site_name=rows["site"].iloc[0],
                location=_lonlat(own["geometry"], reader.ground),
                start=own["start"].date() if own["start"] else options.start,
                finish=own["finish"].date() if own["finish"] else options.finish,
                is_only_site=False,
            )
            site_tables = _own_tables(files, reader, tables, options)
            listed = [path for paths in files.values() for path in paths]
            found.append(SiteModels(files["ifc"], site_tables, site_options, listed))
    _check_extras(tables.extra_demand, sites["site"], problems)
    problems.raise_if_any()
    return found


def project_demand(sites: Sequence[SiteModels], ground: Ground, log: Progress) -> ProjectDemand:
    """Takes off every site before it gives up, to report their faults together."""
    problems, results = Problems(), []
    for done, site in enumerate(sites):
        name = site.options.site_name if len(sites) > 1 else None
        step = _OfSite(log, done / len(sites), (done + 1) / len(sites), name)
        with problems.catching():
            results.append(site_demand(site.paths, ground, site.tables, site.options, step))
            _check_can_be_planned(results[-1], site, problems)
    problems.raise_if_any()

    def joined(name: str) -> pd.DataFrame:
        frames = [getattr(result, name) for result in results]
        return pd.concat([f for f in frames if len(f)] or frames[:1], ignore_index=True)

    if joined("demand").empty:
        raise InputError("The models hold nothing to buy. Run 'ifcdemand' and read its notes.")
    activities = pd.concat([r.activities.assign(site=r.site) for r in results], ignore_index=True)
    return ProjectDemand(
        joined("demand"),
        {
            "takeoff": joined("takeoff"),
            "notes": joined("notes"),
            "activities": activities,
            "footprints": joined("footprints"),
        },
        [path for site in sites for path in site.listed_files],
    )


@dataclass
class _OfSite(Part):
    """Says which of several sites a message is about."""

    site: str | None = None

    def message(self, text: str) -> None:
        super().message(f"{self.site}: {text}" if self.site else text)

    def warning(self, text: str) -> None:
        super().warning(f"{self.site}: {text}" if self.site else text)


def _files(rows: pd.DataFrame, column: str, folder: Path, problems: Problems) -> list[Path]:
    paths: list[Path] = []
    for row in rows[rows[column].notna()].itertuples():
        path = folder / getattr(row, column).strip('"').replace("\\", "/")
        if not path.is_file():
            problems.at(row, column, f"there is no file {path}. Correct the path.")
        elif paths and column != "ifc" and path not in paths:
            problems.at(row, column, f"{row.site} has another one already. Keep one for each site.")
        elif path not in paths:
            paths.append(path)
    return paths


def _stated(rows: pd.DataFrame, column: str, problems: Problems) -> Any:
    """The one value that a site's rows give, or None."""
    stating = list(rows[rows[column].notna()].itertuples())
    first = getattr(stating[0], column) if stating else None
    for row in (row for row in stating if getattr(row, column) != first):
        what = "position" if column == "geometry" else column
        problems.at(row, None, f"an earlier row gives {row.site} another {what}. Make them agree.")
    return first


def _lonlat(point: Any, ground: Ground | None) -> tuple[float, float] | None:
    if point is None or ground is None:
        return None
    lonlat = ground.unproject(point)
    return lonlat.x, lonlat.y


def _own_tables(
    files: dict[str, list[Path]], reader: TableReader, tables: DemandTables, options: DemandOptions
) -> DemandTables:
    for path in files["schedule"]:
        activities = read_schedule(path, None, reader.options, reader.progress, options.calendar)
        tables = replace(tables, schedule=activities)
    for path in files["links"]:
        tables = replace(tables, links=reader.file(path, schedule.LINKS))
    return tables


def _check_extras(extras: pd.DataFrame | None, sites: pd.Series, problems: Problems) -> None:
    known = set(sites.map(name_key))
    for row in () if extras is None else extras[extras["site"].notna()].itertuples():
        if name_key(row.site) not in known:
            problems.at(row, "site", f"there is no site '{row.site}'. Use one of {listing(sites)}.")


def _check_can_be_planned(result: SiteDemand, site: SiteModels, problems: Problems) -> None:
    demand, file, listed = result.demand, site.paths[0].name, not site.options.is_only_site
    if demand["geometry"].isna().any():
        remedy = "Give its lon and lat in SITES." if listed else "Set LOCATION."
        problems.add(file, f"{result.site} has no position, so no route can reach it. {remedy}")
    undated = demand[demand["start"].isna() | demand["finish"].isna()]
    if len(undated):
        problems.add(
            file,
            f"no activity dates {listing(undated['material'])} at {result.site}, so no deliveries "
            "can be planned. Set START and FINISH, or give a SCHEDULE with LINKS.",
        )
