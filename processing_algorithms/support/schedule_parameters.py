"""A schedule, for every algorithm that reads one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.schedule import SCHEDULE
from sitesupply.processing_algorithms.support.parameters import Text

if TYPE_CHECKING:
    import pandas as pd

    from sitesupply.processing_algorithms.support.inputs import Inputs

SCHEDULE_FILTER = "Schedules (*.xml *.xer *.csv *.txt *.tsv *.xlsx *.xlsm *.ods *.ifc *.ifczip)"
PROJECT = Text(
    "PROJECT",
    "Project in a Primavera file",
    "The id or name of the project to read, if a Primavera file holds several. Empty means all.",
)


def read_schedule_input(inputs: Inputs, name: str, progress: Progress) -> pd.DataFrame | None:
    """The activities of a file or a layer, by PROJECT and the calendar where those are declared."""
    from sitesupply.logistics.schedule.files import read_schedule, read_schedule_tables

    if not inputs.given(name):
        return None
    project = inputs.text("PROJECT") if inputs.declares("PROJECT") else None
    settings = (project, inputs.read_options, progress, read_calendar(inputs))
    if path := inputs.file_behind(name):
        return read_schedule(path, *settings)
    return read_schedule_tables(inputs.raw_tables(name, SCHEDULE), *settings)
