"""The length of a period, for every algorithm that plans or counts by period."""

from sitesupply.processing_algorithms.support.parameters import Choice

PERIOD = Choice(
    "PERIOD",
    "Period",
    "The step in which dates are counted. Weeks run from Monday, and months from the 1st.",
    ("Day", "Week", "Month"),
    1,
)
"""Its numbers are those of `logistics.periods.Period`."""
