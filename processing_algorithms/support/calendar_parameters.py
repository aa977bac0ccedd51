"""The working week and the holidays, for every algorithm that counts working days."""

from sitesupply.processing_algorithms.support.parameters import Text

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
