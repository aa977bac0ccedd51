"""The four methods of `plantransfers` at equal time, on the paper's case and two synthetic ones.

Name some of small, medium and large to run only those. All three take about a quarter of an hour.
"""

from __future__ import annotations

import sys

import numpy as np
from measuring import Measured, Targets, in_new_process, measure

from sitesupply.logistics.pareto import quality
from sitesupply.logistics.pareto.dominance import dominated, non_dominated
from sitesupply.logistics.transfers.options import OBJECTIVES, Budgets, Method, TransferOptions
from sitesupply.logistics.transfers.planning import plan_transfers
from sitesupply.tests.logistics.transfers.cases import inputs_of, paper_case, paper_like_case

# Sites, materials and periods, then the seconds that each method gets.
CASES = {"small": (None, 10), "medium": ((10, 10, 12), 40), "large": ((20, 20, 26), 120)}


def planned(size: tuple[int, int, int] | None, method: Method, seconds: float) -> Measured:
    inputs = inputs_of(paper_like_case(*size) if size else paper_case())
    options = TransferOptions(
        method,
        budgets=Budgets(2, 5, 10),
        time_limit_s=seconds,
        evaluations=10**9,
        price_robustness=False,
    )
    return measure(lambda: plan_transfers(inputs, options).front)


def compare(name: str, targets: Targets) -> None:
    size, seconds = CASES[name]
    runs = {method: in_new_process(planned, size, method, seconds) for method in Method}
    fronts = {method: run.value[list(OBJECTIVES)].to_numpy() for method, run in runs.items()}
    exact = runs[Method.EPSILON_CONSTRAINT]
    proven = fronts[Method.EPSILON_CONSTRAINT][exact.value["proven"].to_numpy()]
    # Where the exact method does not finish, the best of all four fronts sets the scale.
    together = np.vstack(list(fronts.values()))
    best = proven if exact.value["proven"].all() else together[non_dominated(together)]

    print(f"\n{name}, {seconds} s each")
    print("| Method | Plans | Proven | Hypervolume | MID | SNS | MS | Time (s) | Peak (MB) |")
    volume = {method: quality.scaled_hypervolume(front, best) for method, front in fronts.items()}
    for method, front in fronts.items():
        run = runs[method]
        measures = (
            quality.mean_ideal_distance,
            quality.spread_of_solutions,
            quality.maximum_spread,
        )
        figures = " | ".join(f"{each(front, best):.3f}" for each in measures)
        print(
            f"| {method.label} | {len(front)} | {run.value['proven'].sum()} | {volume[method]:.3f} "
            f"| {figures} | {run.seconds:.1f} | {run.peak_mb:,.0f} |",
            flush=True,
        )

    beaten = dominated(proven, together, 1e-7).sum() if len(proven) else 0
    targets.at_most(f"{name}: proven plans that another beats", beaten, 0)
    if name == "small":
        targets.at_least("plans on the exact front", len(proven), 10)
        targets.at_most("seconds for the exact front", exact.seconds, 20)
        for method in list(Method)[1:]:
            share = volume[method] / volume[Method.EPSILON_CONSTRAINT]
            targets.at_least(f"{method.label}, share of the exact hypervolume", share, 0.9)
    if name == "large":
        winner = max(volume, key=volume.__getitem__)
        targets.at_most(f"{winner.label}, seconds", runs[winner].seconds, 300)
        targets.at_most(f"{winner.label}, peak MB", runs[winner].peak_mb, 2000)
        targets.at_most(f"{winner.label}, shortage", runs[winner].value["shortage"].max(), 0)


if __name__ == "__main__":
    verdicts = Targets()
    for case in sys.argv[1:] or CASES:
        compare(case, verdicts)
    verdicts.finish()
