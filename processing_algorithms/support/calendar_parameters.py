"""The working week and the holidays, for every algorithm that counts working days."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.processing_algorithms.support.parameters import Text

if TYPE_CHECKING:
    from sitesupply.logistics.schedule.working_days import WorkCalendar
    from sitesupply.processing_algorithms.support.inputs import Inputs

WORKING_DAYS = Text(
    "WORKING_DAYS",
    "Working days",
    "The days of the week on which the site works, such as Mon-Fri, Mon-Sat or Mon-Sun.",
    "Mon-Fri",
)
HOLIDAYS = Text(
    "HOLIDAYS",
    "Holidays",
    "Days without work, such as 2027-05-01; 2027-12-24..2028-01-02.",
    advanced=True,
)


def read_calendar(inputs: Inputs) -> WorkCalendar:
    from sitesupply.logistics.schedule.working_days import WorkCalendar, parse_holidays, parse_week

    problems = Problems()
    try:
        week = parse_week(inputs.text("WORKING_DAYS") or "Mon-Fri")
    except InputError as error:
        problems.add("WORKING_DAYS", str(error))
    try:
        holidays = parse_holidays(inputs.text("HOLIDAYS") or "")
    except InputError as error:
        problems.add("HOLIDAYS", str(error))
    problems.raise_if_any()
    return WorkCalendar(week, holidays)
