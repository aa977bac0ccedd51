"""Apply delays to a schedule."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.schedule import (
    ACTIVITIES,
    DELAYED_ACTIVITIES,
    DELAYS,
    DEMAND_TO_MOVE,
)
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.calendar_parameters import (
    HOLIDAYS,
    WORKING_DAYS,
)
from sitesupply.processing_algorithms.support.parameters import (
    FileOutput,
    TableInput,
    TableOutput,
    Text,
    ValueOutput,
)
from sitesupply.ui.styles.schedule import style_critical_rows

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class ApplyDelays(Algorithm):
    title = "Apply delays to a schedule"
    topic = Topic.DEMAND
    summary = (
        "Pushes delays through the links of a schedule, and gives the new dates, the float, the "
        "critical path, the slip of the finish and the moved demand.\n\n"
        "A delay is in working days, counted from the planned dates. Time to spare between two "
        "activities absorbs it, nothing moves earlier, and with no delay no date changes. An "
        "activity's own working week, as imported, comes before the one set here."
    )
    keywords = "critical path, cpm, float, slack, slip, late, reschedule, gantt, what if"
    packages = ("networkx",)
    declarations = (
        TableInput("ACTIVITIES", "Activities", "The schedule as planned.", ACTIVITIES),
        TableInput("DELAYS", "Delays", "Which activities are late, and by how much.", DELAYS),
        TableInput(
            "DEMAND",
            "Demand",
            "Each row moves with its activity, found by id or else by name.",
            DEMAND_TO_MOVE,
            optional=True,
        ),
        WORKING_DAYS,
        HOLIDAYS,
        Text(
            "SITE_NAME",
            "Site name",
            "The site that the activities belong to, if the demand holds several.",
            advanced=True,
        ),
        TableOutput(
            "NEW_ACTIVITIES",
            "Delayed activities",
            "The new and old dates, the float, and which activities are critical.",
            DELAYED_ACTIVITIES,
            style_critical_rows,
        ),
        TableOutput("NEW_DEMAND", "Moved demand", "The demand with its new dates.", DEMAND_TO_MOVE),
        FileOutput("CHART", "Bar chart", "The schedule before and after.", on_request=True),
        ValueOutput("FINISH_DELAY_DAYS", "Slip of the finish (working days)", "Zero if it holds."),
        ValueOutput(
            "FINISH_DELAY_CALENDAR_DAYS", "Slip of the finish (calendar days)", "With days off."
        ),
        ValueOutput("NEW_FINISH", "New finish", "The last day of work, like 2027-03-24.", str),
        ValueOutput("CRITICAL_PATH", "Critical path", "Ids in order, separated by ;.", str),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.schedule.delays import DelayOptions, apply_delays

        result = apply_delays(
            inputs.table("ACTIVITIES"),
            inputs.table("DELAYS"),
            inputs.optional_table("DEMAND"),
            DelayOptions(read_calendar(inputs), inputs.text("SITE_NAME")),
            progress,
        )
        outputs.table("NEW_ACTIVITIES", result.activities)
        if result.demand is not None:
            outputs.table("NEW_DEMAND", result.demand)
        if outputs.wants("CHART"):
            from sitesupply.logistics.schedule.delay_chart import delay_chart

            outputs.chart("CHART", lambda: delay_chart(result))
        outputs.value("FINISH_DELAY_DAYS", result.finish_delay_days)
        outputs.value("FINISH_DELAY_CALENDAR_DAYS", result.finish_delay_calendar_days)
        outputs.value("NEW_FINISH", result.finish.isoformat())
        outputs.value("CRITICAL_PATH", "; ".join(result.critical_path))
