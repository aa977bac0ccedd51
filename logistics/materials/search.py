"""Finding the designs of the front, by either method, and saying how good that front is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.materials.combinations import Combinations, combine
from sitesupply.logistics.materials.harmony import harmony_front
from sitesupply.logistics.materials.leed import ways_to_earn
from sitesupply.logistics.materials.options import MaterialOptions, Method, Scenario
from sitesupply.logistics.pareto.constrained_sums import constrained_front, pick_that_meets
from sitesupply.logistics.pareto.quality import hypervolume_share
from sitesupply.logistics.pareto.sums import Front, front_of_sums
from sitesupply.logistics.progress import Part, Progress
from sitesupply.logistics.wording import count_of

_CHOICE_ROWS = 60_000
_USUAL_DESIGNS = (200, 5_000)


@dataclass(frozen=True)
class Found:
    offers: np.ndarray
    """A row for each design, holding the row numbers of its offers."""
    error: np.ndarray | None
    """The bound on what thinning lost in rated cost and carbon. Harmony search has none."""
    hypervolume_share: float | None = None
    """Of the exact front, for harmony search."""


def find_designs(offers: pd.DataFrame, options: MaterialOptions, progress: Progress) -> Found:
    """`offers` are rated already."""
    combinations = combine(offers, options.min_leed_points, progress)
    rows_per_design = sum(each.shape[1] for each in combinations.offers)
    most = options.max_designs or int(np.clip(_CHOICE_ROWS // rows_per_design, *_USUAL_DESIGNS))
    if options.method is Method.EXACT:
        exact = _exact_front(combinations, most, options, progress)
        _report_error(exact, options, progress)
        return Found(combinations.offers_of(exact.picks), exact.error)

    exact = _exact_front(combinations, _USUAL_DESIGNS[1], options, Part(progress, 0, 0.3))
    ways = ways_to_earn(options.min_leed_points) if options.min_leed_points else []
    front = harmony_front(combinations.values, ways, options.seed, Part(progress, 0.3, 1))
    if len(front.picks) == 0:
        raise InfeasibleError(
            f"Harmony search found no design with {options.min_leed_points} LEED points, though "
            "there is one. Set METHOD to exact."
        )
    front = front.thinned(most, options.weights or (1, 1))
    share = hypervolume_share(front.points, exact.points)
    progress.message(
        f"Harmony search reached {share:.1%} of the exact front's hypervolume, with "
        f"{len(front.points):,} designs against its {len(exact.points):,}."
    )
    return Found(combinations.offers_of(front.picks), None, share)


def _exact_front(
    combinations: Combinations, most: int, options: MaterialOptions, progress: Progress
) -> Front:
    groups, weights, points = (
        combinations.values,
        options.weights or (1, 1),
        options.min_leed_points,
    )
    if not points:
        return front_of_sums(groups, most, weights, progress)
    front = constrained_front(groups, ways_to_earn(points), most, weights, progress)
    if front is None:
        within_reach = _most_points(groups, points, progress)
        raise InfeasibleError(
            f"No design earns {points} LEED points: the most is {within_reach}. "
            "Lower MIN_LEED_POINTS, or add suppliers with a recycled_share or within "
            f"{options.radius_km:,g} km."
        )
    return front


def _most_points(groups: list[np.ndarray], below: int, progress: Progress) -> int:
    for points in range(below - 1, 0, -1):
        if any(len(pick_that_meets(groups, way, progress)) for way in ways_to_earn(points)):
            return points
    return 0


def _report_error(front: Front, options: MaterialOptions, progress: Progress) -> None:
    if not front.error.any():
        progress.message(f"The front is exact, and has {count_of(len(front.points), 'design')}.")
        return
    cost, carbon = np.ceil(front.error * 100) / 100
    shares = front.error / np.maximum(np.abs(front.points).min(axis=0), front.error + 1e-300)
    units = (
        ("cost", "kg CO2e")
        if options.scenario is Scenario.UNRATED
        else ("rated cost", "rated carbon")
    )
    progress.warning(
        f"The front is very large, so it is thinned to {len(front.points):,} designs (see "
        f"MAX_DESIGNS). The error is bounded: for any design left out, one that is listed is worse "
        f"by at most {cost:,.2f} in {units[0]} ({shares[0]:.3%}) and {carbon:,.2f} in {units[1]} "
        f"({shares[1]:.3%})."
    )
