"""The dated demand of one site, from its models."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from sitesupply.logistics.bim import dating
from sitesupply.logistics.bim.demand_rows import demand_frame, summed_demand
from sitesupply.logistics.bim.footprints import element_footprints
from sitesupply.logistics.bim.notes import element_notes
from sitesupply.logistics.bim.opening import Model, open_models
from sitesupply.logistics.bim.placing import place_site
from sitesupply.logistics.bim.purchase_log import log_idle_rules, log_purchases, starter_rules
from sitesupply.logistics.bim.purchases import purchases_of
from sitesupply.logistics.bim.rules import checked_rules
from sitesupply.logistics.bim.takeoff import take_off
from sitesupply.logistics.errors import Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.option_checks import OptionChecks
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.logistics.schedule.assignment import assign_activities
from sitesupply.logistics.schedule.ifc_tasks import ModelSchedule, join_schedules, read_ifc_schedule
from sitesupply.logistics.schedule.working_days import FIVE_DAY_WEEK, WorkCalendar
from sitesupply.logistics.tables.catalog.bim import FOOTPRINTS, TAKEOFF
from sitesupply.logistics.tables.frames import empty_frame
from sitesupply.logistics.wording import count_of

_TEMPLATE_WORDS = {
    "my", "default", "new", "unnamed", "undefined", "name", "number", "nummer", "nombre", "project",
    "projekt", "proyecto", "projet", "building", "gebäude", "gebouw", "edificio", "bâtiment",
    "site", "gelände", "surface",
}  # fmt: skip


@dataclass(frozen=True)
class DemandOptions:
    site_name: str | None = None
    """Without it, the name in the model, or else that of its file."""
    location: tuple[float, float] | None = None
    """Longitude and latitude. It overrides the model's position."""
    start: date | None = None
    finish: date | None = None
    """With `start`, the dates of all that no activity dates."""
    calendar: WorkCalendar = FIVE_DAY_WEEK
    """For tasks that have a duration, no finish and no calendar in the model."""
    footprints: bool = False
    is_only_site: bool = True
    """False if other sites share the tables, whose rows for them are then passed over."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.in_order(self.start, self.finish)
        if self.location is not None:
            lon, lat = self.location
            if not (abs(lon) <= 180 and abs(lat) < 90) or lon == lat == 0:
                checks.add(
                    "LOCATION",
                    f"({lon:.10g}, {lat:.10g}) is not a site's longitude and latitude. Pick it on "
                    "the map, or write it with its CRS, like -8.61,41.15 [EPSG:4326].",
                )
        checks.raise_if_any()


@dataclass(frozen=True)
class DemandTables:
    """Validated frames, each of which may be absent."""

    schedule: pd.DataFrame | None = None
    links: pd.DataFrame | None = None
    rules: pd.DataFrame | None = None
    extra_demand: pd.DataFrame | None = None


@dataclass(frozen=True)
class SiteDemand:
    site: str
    demand: pd.DataFrame
    """Like a validated DEMAND, but with NaT or None where a warning named a parameter to set."""
    takeoff: pd.DataFrame
    activities: pd.DataFrame
    notes: pd.DataFrame
    starter_rules: pd.DataFrame
    footprints: pd.DataFrame
    """Empty unless they were asked for."""


DEFAULT_OPTIONS, NO_TABLES = DemandOptions(), DemandTables()


def site_demand(
    paths: Sequence[Path | str],
    ground: Ground,
    tables: DemandTables = NO_TABLES,
    options: DemandOptions = DEFAULT_OPTIONS,
    progress: Progress = SILENT,
) -> SiteDemand:
    """`paths` are the discipline models of one site. Several sites may share one `ground`."""
    problems = Problems()
    with problems.catching():
        rules = checked_rules(tables.rules, progress)
    with problems.catching():
        models = open_models([Path(path) for path in paths], Part(progress, 0, 0.1))
    problems.raise_if_any()
    site = options.site_name or _site_name(models[0])
    tasks = _tasks(models, options.calendar, progress)
    measured_at = 0.5 if options.footprints else 0.85
    takeoff = take_off(models, Part(progress, 0.1, measured_at))
    if takeoff.rows.empty:
        progress.warning(f"{models[0].name} has no elements to take off, so it gives no demand.")
    placement = place_site(takeoff, ground, options.location, progress)

    rows = takeoff.rows.join(purchases_of(takeoff.rows, rules, progress)).assign(site=site)
    log_idle_rules(rows, rules, progress.warning if options.is_only_site else progress.message)
    assignment = assign_activities(rows, tasks, tables.schedule, tables.links, progress)
    rows = _with_activities(rows, assignment.rows)
    log_purchases(rows, progress)
    span = dating.fallback_span(assignment.activities, options.start, options.finish)
    if undated := rows.loc[rows["undated"], "element"].nunique():
        span.report(count_of(undated), progress)
    elif (options.start or options.finish) and len(rows):
        progress.message("START and FINISH date no element, as each has an activity with dates.")
    dated = span.fill(rows)
    records = summed_demand(dated)
    if tables.extra_demand is not None:
        extras = dating.extras_of_site(
            tables.extra_demand, site, options.is_only_site, bool(options.site_name), progress
        )
        records += dating.extra_records(extras, assignment.activities, span, progress)
    checkpoint(progress, measured_at + 0.05)

    footprints = empty_frame(FOOTPRINTS)
    if options.footprints and placement is None:
        progress.warning("FOOTPRINTS is empty, as the model has no position. Set LOCATION.")
    elif options.footprints and placement is not None:
        drawing = Part(progress, measured_at + 0.05, 0.95)
        footprints = element_footprints(takeoff, dated[dated["bought"]], placement, ground, drawing)
    return SiteDemand(
        site,
        demand_frame(records, site, placement and placement.point),
        dated[list(TAKEOFF.names)],
        assignment.activities,
        element_notes(takeoff.elements, rows, site, progress),
        starter_rules(rows, rules),
        footprints[[*FOOTPRINTS.names, "geometry"]],
    )


def _with_activities(rows: pd.DataFrame, assigned: pd.DataFrame) -> pd.DataFrame:
    rows = rows.join(assigned)
    rows["bought"] &= pd.Series([not e.standing for e in rows["element"]], rows.index, bool)
    rows.loc[~rows["bought"], "bought_as"] = None
    rows["undated"] = rows["bought_as"].notna() & (rows["start"].isna() | rows["finish"].isna())
    return rows


def _tasks(models: Sequence[Model], calendar: WorkCalendar, progress: Progress) -> ModelSchedule:
    schedules = []
    for model in models:
        with model.reading():
            schedules.append(read_ifc_schedule(model.file, model.name, progress, calendar))
    return join_schedules(schedules, progress)


def _site_name(model: Model) -> str:
    """The first name in the model that is not a template's, else that of its file."""
    buildings = model.all("IfcBuilding")
    named = (*(buildings if len(buildings) == 1 else ()), *model.all("IfcProject"))
    with model.reading():
        names = [(each.Name or "").strip() for each in (*named, *model.all("IfcSite"))]
    return next((name for name in names if not _is_template(name)), model.path.stem)


def _is_template(name: str) -> bool:
    return _TEMPLATE_WORDS.issuperset(re.findall(r"[^\W\d_]+", name.lower().removeprefix("ifc")))
