"""A site's models, and all that completes them."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from sitesupply.headless.support.inputs import Inputs
from sitesupply.headless.support.layer_reading import Source
from sitesupply.logistics.bim.site_demand import DemandOptions, DemandTables
from sitesupply.logistics.parameters.demand_source import demand_options, demand_tables
from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.schedule.files import read_schedule, read_schedule_tables
from sitesupply.logistics.tables.catalog.schedule import SCHEDULE

_LAYER_ENDINGS = (".gpkg", ".shp", ".geojson", ".sqlite", ".fgb")


def read_model_paths(inputs: Inputs) -> list[Path]:
    more = [Source.named(each, "MORE_MODELS") for each in inputs.value("MORE_MODELS") or ()]
    return [source.path for source in (inputs.source("IFC"), *more)]


def read_demand_options(inputs: Inputs) -> DemandOptions:
    location = None
    if inputs.given("LOCATION"):
        x, y, crs = inputs.value("LOCATION")
        lon, lat = inputs.ground.lonlat_of(np.array([x]), np.array([y]), crs)
        location = float(lon[0]), float(lat[0])
    return demand_options(inputs, location, inputs.flag("DRAW_FOOTPRINTS"))


def read_demand_tables(inputs: Inputs, progress: Progress) -> DemandTables:
    schedule = read_activities(inputs, "SCHEDULE", progress) if inputs.given("SCHEDULE") else None
    return demand_tables(inputs, schedule)


def read_activities(inputs: Inputs, name: str, progress: Progress) -> pd.DataFrame:
    project = inputs.text("PROJECT") if inputs.declares("PROJECT") else None
    settings = (project, inputs.reader.options, progress, read_calendar(inputs))
    source = None if inputs.is_frame(name) else inputs.source(name)
    if source and not source.layer and source.path.suffix.lower() not in _LAYER_ENDINGS:
        return read_schedule(source.path, *settings)
    return read_schedule_tables(inputs.raw_tables(name, SCHEDULE), *settings)
