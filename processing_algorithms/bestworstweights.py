"""Weights of criteria, from comparisons with the most and the least important one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.tables.catalog import weights
from sitesupply.processing_algorithms.support.algorithm import Algorithm, Topic
from sitesupply.processing_algorithms.support.parameters import TableInput, TableOutput

if TYPE_CHECKING:
    from sitesupply.logistics.progress import Progress
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class BestWorstWeights(Algorithm):
    title = "Weigh criteria (best-worst method)"
    topic = Topic.PROCUREMENT
    summary = (
        "Turns the answers of one or many people into weights for criteria such as cost, carbon "
        "and time, and warns of answers that contradict each other.\n\n"
        "Each respondent picks the most and the least important criterion, and compares every "
        "criterion with those two, from 1 to 9. The weights then pick the recommended design or "
        "plan in the material selection and in the plan across sites."
    )
    keywords = "BWM, weights, priorities, preferences, multi-criteria, experts"
    packages = ("scipy",)
    declarations = (
        TableInput("COMPARISONS", "Comparisons", "Everyone's answers.", weights.COMPARISONS),
        TableOutput("WEIGHTS", "Weights", "The mean of all respondents.", weights.MEAN_WEIGHTS),
        TableOutput(
            "BY_RESPONDENT",
            "Weights by respondent",
            "Each one's own weights and consistency.",
            weights.WEIGHTS_BY_RESPONDENT,
        ),
    )

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        from sitesupply.logistics.pareto.best_worst import best_worst_weights

        result = best_worst_weights(inputs.table("COMPARISONS"), progress)
        outputs.table("WEIGHTS", result.weights)
        outputs.table("BY_RESPONDENT", result.by_respondent)
