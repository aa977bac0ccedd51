"""When the solver may stop, for every algorithm that optimizes."""

from sitesupply.logistics.solver.options import DEFAULT_TIME_LIMIT_S
from sitesupply.processing_algorithms.support.parameters import Number

TIME_LIMIT = Number(
    "TIME_LIMIT",
    "Time limit (s)",
    "After this long, the solver returns the best plan so far and says how much a better one "
    "could save at most. 0 means no limit.",
    DEFAULT_TIME_LIMIT_S,
    advanced=True,
)
MAX_GAP = Number(
    "MAX_GAP",
    "Accepted gap (%)",
    "The solver stops once no plan can be cheaper by more than this. 0 asks for the very best.",
    0,
    maximum=100,
    advanced=True,
)
