"""Weights of criteria, by the best-worst method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd

from sitesupply.headless.support.inputs import Data, Inputs
from sitesupply.headless.support.results import Result, output_frame, said
from sitesupply.logistics.parameters import catalog
from sitesupply.logistics.parameters.parameter import with_pickers
from sitesupply.logistics.pareto import best_worst
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog import weights as tables

WEIGHT_PARAMETERS = with_pickers(
    catalog.file("COMPARISONS", table=tables.COMPARISONS), *catalog.TABLE_PARAMETERS
)


@dataclass(frozen=True, repr=False, eq=False)
class Weights(Result):
    weights: pd.DataFrame
    by_respondent: pd.DataFrame


def best_worst_weights(
    comparisons: Data, *, progress: Progress | None = None, **options: Any
) -> Weights:
    """Weights from comparisons with the best and worst criterion. Options: `bestworstweights`'s."""
    inputs = Inputs(WEIGHT_PARAMETERS, progress, comparisons=comparisons, **options)
    result = best_worst.best_worst_weights(inputs.table("COMPARISONS"), inputs.log)
    return Weights(
        output_frame(result.weights, tables.MEAN_WEIGHTS, inputs.ground),
        output_frame(result.by_respondent, tables.WEIGHTS_BY_RESPONDENT, inputs.ground),
        **said(inputs),
    )
