"""What the log says of a selection of materials."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from sitesupply.logistics.materials.combinations import count_options
from sitesupply.logistics.materials.options import (
    OBJECTIVES,
    PUBLISHED,
    MaterialOptions,
    Scenario,
)
from sitesupply.logistics.pareto.weights import shares, weights_text
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.materials import SUPPLIER_CRITERIA

MARKS = {"cheapest": "Cheapest", "recommended": "Recommended", "lowest_carbon": "Lowest carbon"}


def report_case(offers: pd.DataFrame, options: MaterialOptions, progress: Progress) -> None:
    counts = count_options(offers)
    power = sum(map(math.log10, counts))
    designs = f"{math.prod(counts):,}" if power < 9 else f"about 10^{power:.0f}"
    progress.message(f"Components: {len(counts)}. Options: {sum(counts):,}. Designs: {designs}.")
    if (sites := offers["site"].nunique()) > 1:
        progress.warning(
            f"The LEED shares are those of all {sites} sites together. To certify one building, "
            "pick it with SITE_NAME."
        )
    if options.scenario is Scenario.OWN:
        weights = shares(options.supplier_weights or (1, 1, 1, 1))
        progress.message(f"Suppliers are rated by: {weights_text(SUPPLIER_CRITERIA, weights)}.")
    elif options.supplier_weights:
        progress.warning("SUPPLIER_WEIGHTS are not used. Set SCENARIO to own weights for that.")
    if options.scenario in PUBLISHED or options.compare:
        progress.warning(
            "In the published weightings a larger weight makes its criterion count less, and the "
            "weight of quality has no effect. To decide by your priorities, use own weights."
        )


def report_front(
    front: pd.DataFrame, offers: pd.DataFrame, options: MaterialOptions, progress: Progress
) -> None:
    weights = weights_text(OBJECTIVES, shares(options.weights or (1, 1)))
    progress.message(f"The recommendation weighs {weights}, each over its range on the front.")
    for column, mark in MARKS.items():
        progress.message(f"{mark}: {_in_words(front[front[column]].iloc[0])}")
    if options.scenario is not Scenario.UNRATED:
        parts = offers.groupby(["decision", "build", "part"])[["cost", "carbon"]].min()
        least = (
            parts.groupby(level=["decision", "build"]).sum().groupby(level="decision").min().sum()
        )
        progress.message(
            "Rated values are neither money nor kilograms. Without rating or a LEED minimum, the "
            f"lowest cost is {least['cost']:,.2f} and the lowest carbon {least['carbon']:,.0f} kg."
        )


def report_comparison(comparison: pd.DataFrame, progress: Progress) -> None:
    for design in comparison[comparison["recommended"]].itertuples():
        progress.message(f"{design.weighting} recommends its {_in_words(design)}")


def _in_words(design: Any) -> str:
    text = (
        f"design {design.design}, cost {design.cost:,.2f}, {design.carbon:,.0f} kg CO2e, "
        f"{design.leed_points} of 4 LEED points"
    )
    if design.carbon_saved > 0:
        text += f", {design.cost_per_tonne_saved:,.2f} per tonne of CO2e saved"
    return f"{text}."
