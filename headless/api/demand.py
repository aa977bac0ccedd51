"""What a site needs, and when."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Any

import geopandas as gpd
import pandas as pd

from sitesupply.headless.support import model_inputs as models
from sitesupply.headless.support.inputs import Data, File, Inputs
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.logistics.bim.site_demand import site_demand
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.parameters.parameter import with_pickers
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.schedule import delays as delaying
from sitesupply.logistics.schedule.changes import compare_demand
from sitesupply.logistics.tables.catalog import bim, schedule
from sitesupply.logistics.tables.catalog.demand import DEMAND

_SHARED = (*catalog.CALENDAR_PARAMETERS, *catalog.TABLE_PARAMETERS)
_PROJECT = catalog.text("PROJECT", "the project to read, if a Primavera file holds several")
IFC_PARAMETERS = with_pickers(
    catalog.IFC,
    *catalog.MODEL_PARAMETERS,
    catalog.DRAW_FOOTPRINTS,
    catalog.file("EARLIER_DEMAND", table=bim.EARLIER_DEMAND),
    _PROJECT,
    *_SHARED,
)
SCHEDULE_PARAMETERS = with_pickers(catalog.file("FILE"), _PROJECT, *_SHARED)
DELAY_PARAMETERS = with_pickers(
    catalog.file("ACTIVITIES", table=schedule.ACTIVITIES),
    catalog.file("DELAYS", table=schedule.DELAYS),
    catalog.file("DEMAND", table=schedule.DEMAND_TO_MOVE),
    catalog.text("SITE_NAME", "the site of the activities, if the demand holds several"),
    *_SHARED,
)


@dataclass(frozen=True, repr=False, eq=False)
class Demand(Result):
    demand: gpd.GeoDataFrame
    takeoff: pd.DataFrame
    activities: pd.DataFrame
    notes: pd.DataFrame
    starter_rules: pd.DataFrame
    footprints: gpd.GeoDataFrame
    """Empty without `draw_footprints=True`."""
    changes: pd.DataFrame | None
    """None without `earlier_demand`."""


@dataclass(frozen=True, repr=False, eq=False)
class Schedule(Result):
    activities: pd.DataFrame


@dataclass(frozen=True, repr=False, eq=False)
class Delays(Result):
    new_activities: pd.DataFrame
    new_demand: gpd.GeoDataFrame | None
    finish_delay_days: int
    """In working days."""
    new_finish: date
    critical_path: tuple[str, ...]


def ifc_demand(ifc: File, *, progress: Progress | None = None, **options: Any) -> Demand:
    """Take off an IFC model, and give what to buy for each activity. Options: `ifcdemand`'s."""
    inputs = Inputs(IFC_PARAMETERS, progress, ifc=ifc, **options)
    log, ground = inputs.log, inputs.ground
    settings = models.read_demand_options(inputs)
    tables = models.read_demand_tables(inputs, Part(log, 0, 0.05))
    site = site_demand(models.read_model_paths(inputs), ground, tables, settings, Part(log, 0.05))
    changes = None
    if (earlier := inputs.optional_table("EARLIER_DEMAND")) is not None:
        changes = output_frame(compare_demand(earlier, site.demand, log), schedule.CHANGES, ground)
    return Demand(
        output_frame(site.demand, DEMAND, ground),
        output_frame(site.takeoff, bim.TAKEOFF, ground),
        output_frame(site.activities, schedule.ACTIVITIES, ground),
        output_frame(site.notes, bim.NOTES, ground),
        output_frame(site.starter_rules, bim.RULES, ground),
        output_frame(site.footprints, bim.FOOTPRINTS, ground),
        changes,
        **said(inputs),
    )


def import_schedule(file: File, *, progress: Progress | None = None, **options: Any) -> Schedule:
    """Read MS Project XML, Primavera, IFC tasks or a table. Options: `importschedule`'s."""
    inputs = Inputs(SCHEDULE_PARAMETERS, progress, file=file, **options)
    activities = models.read_activities(inputs, "FILE", inputs.log)
    return Schedule(output_frame(activities, schedule.ACTIVITIES, inputs.ground), **said(inputs))


def apply_delays(
    activities: Data, delays: Data, *, progress: Progress | None = None, **options: Any
) -> Delays:
    """Push delays through a schedule's links, and move any `demand`. Options: `applydelays`'s."""
    inputs = Inputs(DELAY_PARAMETERS, progress, activities=activities, delays=delays, **options)
    result = delaying.apply_delays(
        inputs.table("ACTIVITIES"),
        inputs.table("DELAYS"),
        inputs.optional_table("DEMAND"),
        delaying.DelayOptions(read_calendar(inputs), inputs.text("SITE_NAME")),
        inputs.log,
    )
    moved = result.demand
    return Delays(
        output_frame(result.activities, schedule.DELAYED_ACTIVITIES, inputs.ground),
        None if moved is None else output_frame(moved, schedule.DEMAND_TO_MOVE, inputs.ground),
        result.finish_delay_days,
        result.finish,
        result.critical_path,
        **said(inputs),
    )
