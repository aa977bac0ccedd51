"""Whether one respondent's best-worst answers agree with each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

# The highest acceptable input-based ratio, after Liang, Brunelli and Rezaei (2020). Rows: the best
# criterion over the worst, 3 to 9. Columns: the number of criteria, 3 to 9.
_ACCEPTABLE = (
    (0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667),
    (0.1121, 0.1529, 0.1898, 0.2206, 0.2527, 0.2577, 0.2683),
    (0.1354, 0.1994, 0.2306, 0.2546, 0.2716, 0.2844, 0.2960),
    (0.1330, 0.1990, 0.2643, 0.3044, 0.3144, 0.3221, 0.3262),
    (0.1294, 0.2457, 0.2819, 0.3029, 0.3144, 0.3251, 0.3403),
    (0.1309, 0.2521, 0.2958, 0.3154, 0.3408, 0.3620, 0.3657),
    (0.1359, 0.2681, 0.3062, 0.3337, 0.3517, 0.3620, 0.3662),
)


@dataclass(frozen=True)
class Answers:
    respondent: str
    criteria: tuple[str, ...]
    best_over: np.ndarray
    over_worst: np.ndarray

    @property
    def best(self) -> int:
        """Of several with a 1, the one that is furthest above the worst."""
        return int(np.lexsort((-self.over_worst, self.best_over))[0])

    @property
    def worst(self) -> int:
        return int(np.lexsort((-self.best_over, self.over_worst))[0])

    @property
    def best_over_worst(self) -> float:
        return float(self.best_over[self.worst])

    @property
    def misses(self) -> np.ndarray:
        """Best over a criterion, times that one over the worst, should be best over worst."""
        return np.abs(self.best_over * self.over_worst - self.best_over_worst)


def consistency_ratio(answers: Answers) -> float:
    """The largest miss, as a share of the largest that answers on this scale can have."""
    span = answers.best_over_worst
    return float(answers.misses.max() / max(span * span - span, 1.0))


def contradictions(answers: Answers) -> list[str]:
    """What to ask the respondent about. Empty if the answers are consistent enough."""
    names, span = answers.criteria, answers.best_over_worst
    best, worst = names[answers.best], names[answers.worst]
    faults = []
    if (again := answers.over_worst[answers.best]) != span:
        faults.append(f"{best} over {worst} is {span:g} in one column and {again:g} in the other")
    above = answers.best_over[:, None] < answers.best_over
    below = answers.over_worst[:, None] < answers.over_worst
    for first, second in np.argwhere(above & below)[:3]:
        faults.append(f"{names[first]} ranks both above and below {names[second]}")
    ratio, limit = consistency_ratio(answers), _acceptable_ratio(span, len(names))
    if ratio > limit:
        at = int(answers.misses.argmax())
        faults.append(
            f"the consistency ratio is {ratio:.2f}, above {limit:.2f} (for {names[at]}, "
            f"{answers.best_over[at]:g} times {answers.over_worst[at]:g} should be near {span:g})"
        )
    return faults


def _acceptable_ratio(best_over_worst: float, criteria: int) -> float:
    return _ACCEPTABLE[max(round(best_over_worst), 3) - 3][min(max(criteria, 3), 9) - 3]
