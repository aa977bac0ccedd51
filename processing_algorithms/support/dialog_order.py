"""Which inputs a dialog shows first, and which wait under Advanced."""

from __future__ import annotations

from dataclasses import replace

from sitesupply.processing_algorithms.support.parameters import (
    Declaration,
    Output,
    PathOutput,
    ValueOutput,
)


def is_result(declared: Declaration) -> bool:
    return isinstance(declared, Output | ValueOutput | PathOutput)


def arranged(in_view: str, *declarations: Declaration) -> tuple[Declaration, ...]:
    """The inputs named in `in_view`, in that order, then all others as advanced, then the results.

    Algorithms share long lists of parameters, of which each needs other ones at first sight.
    """
    inputs = {each.name: each for each in declarations if not is_result(each)}
    first = [replace(inputs.pop(name), advanced=False) for name in in_view.split()]
    others = [replace(each, advanced=True) for each in inputs.values()]
    return (*first, *others, *filter(is_result, declarations))
