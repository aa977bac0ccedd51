"""Import a schedule."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.calendar_parameters import HOLIDAYS, WORKING_DAYS
from sitesupply.processing_algorithms.support.parameters import READ_OPTIONS, FileInput, TableOutput
from sitesupply.processing_algorithms.support.schedule_parameters import (
    PROJECT,
    SCHEDULE_FILTER,
    read_schedule_input,
)

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class ImportSchedule(Algorithm):
    title = "Import a schedule"
    topic = Topic.DEMAND
    summary = (
        "Reads the activities of a schedule, with their dates, links and calendars.\n\n"
        "It reads Microsoft Project XML, Primavera XER and P6 XML, the tasks of an IFC model, and "
        "CSV, XLSX or ODS tables, plain or in Navisworks TimeLiner's layout. A plain table needs "
        "the columns activity, start, and finish or duration, and may have activity_id and "
        "predecessors.\n\n"
        "Stated dates are never recalculated. The working days and holidays below only turn "
        "durations into dates, where the file has no calendar."
    )
    keywords = "programme, gantt, tasks, ms project, primavera, p6, xer, navisworks, timeliner, 4d"
    declarations = (
        FileInput("FILE", "Schedule", "The file that the scheduler exported.", SCHEDULE_FILTER),
        PROJECT,
        WORKING_DAYS,
        HOLIDAYS,
        *READ_OPTIONS,
        TableOutput("ACTIVITIES", "Activities", "A row for each activity.", ACTIVITIES),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        activities = read_schedule_input(inputs, "FILE", progress)
        if activities is None:
            raise InputError("FILE is empty. Choose a schedule.")
        outputs.table("ACTIVITIES", activities)
