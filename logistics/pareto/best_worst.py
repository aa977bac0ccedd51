"""Weights by the best-worst method: the linear model of Mirghaderi and Modiri (2021), Eq. 47."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linprog

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.pareto.consistency import Answers, consistency_ratio, contradictions
from sitesupply.logistics.pareto.weights import weights_text
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing


@dataclass(frozen=True)
class BestWorstWeights:
    weights: pd.DataFrame
    by_respondent: pd.DataFrame


def best_worst_weights(comparisons: pd.DataFrame, progress: Progress = SILENT) -> BestWorstWeights:
    """Each respondent's weights, and their mean. Inconsistent answers count, with a warning."""
    everyone = _read_answers(comparisons, progress)
    parts = []
    for done, answers in enumerate(everyone):
        checkpoint(progress, done / len(everyone))
        weights, xi = _solve(answers)
        faults = contradictions(answers)
        if faults:
            progress.warning(
                f"The answers of respondent {answers.respondent} are inconsistent: "
                f"{'; '.join(faults)}. They count in the mean all the same, so ask again."
            )
        columns = {
            "respondent": answers.respondent,
            "criterion": answers.criteria,
            "weight": weights,
            "xi": xi,
            "consistency_ratio": consistency_ratio(answers),
            "consistent": not faults,
        }
        parts.append(pd.DataFrame(columns))
    by_respondent = pd.concat(parts, ignore_index=True)
    mean = by_respondent.groupby("criterion", sort=False)["weight"].mean().reset_index()
    whose = f"Mean weights of {len(everyone)} respondents" if len(everyone) > 1 else "Weights"
    progress.message(f"{whose}: {weights_text(list(mean['criterion']), list(mean['weight']))}.")
    return BestWorstWeights(mean, by_respondent)


def _solve(answers: Answers) -> tuple[np.ndarray, float]:
    """Minimize xi, where |w_best - best_over·w| ≤ xi, |w - over_worst·w_worst| ≤ xi and Σw = 1."""
    count = len(answers.criteria)
    each = np.eye(count)
    misses = np.vstack(
        [
            each[answers.best] - answers.best_over[:, None] * each,
            each - answers.over_worst[:, None] * each[answers.worst],
        ]
    )
    solution = linprog(
        np.r_[np.zeros(count), 1.0],
        A_ub=np.column_stack([np.vstack([misses, -misses]), np.full(4 * count, -1.0)]),
        b_ub=np.zeros(4 * count),
        A_eq=[np.r_[np.ones(count), 0.0]],
        b_eq=[1.0],
    )
    return solution.x[:-1], float(solution.x[-1])


def _read_answers(comparisons: pd.DataFrame, progress: Progress) -> list[Answers]:
    problems = Problems()
    rows = comparisons.assign(key=comparisons["criterion"].map(name_key))
    criteria = rows.drop_duplicates("key").set_index("key")["criterion"]
    nameless = rows["respondent"].isna()
    if nameless.all():
        rows["respondent"] = "1"
    else:
        for row in rows[nameless].itertuples():
            problems.at(row, "respondent", "the cell is empty. Say whose answer this is.")
        rows = rows[~nameless]

    everyone = []
    for _, own in rows.groupby(rows["respondent"].map(name_key), sort=False):
        checkpoint(progress)
        first = own.iloc[0]
        if faults := _gaps(own, criteria):
            for column, text in faults:
                problems.at(first, column, f"respondent {first['respondent']} {text}")
            continue
        ordered = own.set_index("key").loc[criteria.index]
        best_over, over_worst = ordered[["best_over", "over_worst"]].to_numpy(dtype=float).T
        everyone.append(Answers(first["respondent"], tuple(criteria), best_over, over_worst))
    problems.raise_if_any()
    return everyone


def _gaps(own: pd.DataFrame, criteria: pd.Series) -> list[tuple[str, str]]:
    """What keeps one respondent's rows from being solved: the column, and the fault."""
    if absent := criteria[~criteria.index.isin(own["key"])].tolist():
        text = f"has no row for {listing(absent)}. Everyone must compare the same criteria."
        return [("criterion", text)]
    if len(own) < 2:
        return [("criterion", "has only one criterion. Add a row for each of the others.")]
    return [
        (column, f"names no {which} important criterion. Give that one a 1 here.")
        for column, which in (("best_over", "most"), ("over_worst", "least"))
        if not (own[column] == 1).any()
    ]
