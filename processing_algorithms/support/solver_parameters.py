"""When the solver may stop, for every algorithm that optimizes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.solver.options import DEFAULT_TIME_LIMIT_S, SolveOptions
from sitesupply.processing_algorithms.support.parameters import Number

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs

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


def read_solve_options(inputs: Inputs) -> SolveOptions:
    """An algorithm declares TIME_LIMIT, and MAX_GAP if it has whole-number decisions."""
    gap_percent = inputs.number("MAX_GAP") if inputs.declares("MAX_GAP") else 0.0
    return SolveOptions(inputs.number("TIME_LIMIT") or None, gap_percent / 100)
