"""The exact front of the example's materials against harmony search, and at ten times the size."""

from __future__ import annotations

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sitesupply.benchmarks.measuring import Measured, Targets, in_new_process, measure, start_qgis
from sitesupply.logistics.materials.combinations import combine
from sitesupply.logistics.materials.harmony import harmony_front
from sitesupply.logistics.materials.options import MaterialOptions, Scenario
from sitesupply.logistics.materials.rating import rate
from sitesupply.logistics.materials.selection import Case, gather_offers, select_materials
from sitesupply.logistics.pareto.dominance import dominated
from sitesupply.logistics.pareto.quality import hypervolume_share
from sitesupply.logistics.pareto.sums import front_of_sums
from sitesupply.logistics.progress import SILENT

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "riverton" / "materials"
RADIUS_KM = 4.5
"""So small that the regional credit is hard to earn."""


def example_case() -> Case:
    from qgis.core import QgsCoordinateTransformContext

    from sitesupply.logistics.ground import Ground
    from sitesupply.logistics.tables.catalog import materials
    from sitesupply.logistics.tables.reading import TableReader
    from sitesupply.processing_algorithms.support.projection import QgisTransform

    reader = TableReader(Ground(QgisTransform(QgsCoordinateTransformContext())))
    return Case(
        reader.file(EXAMPLE / "components.csv", materials.COMPONENTS),
        reader.file(EXAMPLE / "alternatives.csv", materials.ALTERNATIVES),
        reader.file(EXAMPLE / "suppliers.csv", materials.RATED_SUPPLIERS),
    )


def against_harmony(targets: Targets) -> None:
    case = example_case()
    whole = measure(lambda: select_materials(case))
    targets.at_most("Example, from tables to all results, s", whole.seconds, 1)
    _, offers, _ = gather_offers(case, MaterialOptions())
    groups = combine(rate(offers, Scenario.UNRATED), 0, SILENT).values
    exact = min((measure(lambda: front_of_sums(groups)) for _ in range(3)), key=lambda m: m.seconds)
    points = exact.value.points
    print(f"{sum(map(len, groups)):,} options, {len(points):,} designs, {exact.seconds:.4f} s")
    for seed in (1, 2, 3):
        search = measure(partial(harmony_front, groups, [], seed))
        found = search.value.points
        share = hypervolume_share(found, points)
        print(
            f"Harmony search, seed {seed}: {search.seconds:.2f} s, {share:.1%} of the hypervolume"
        )
        targets.at_least("Times as fast as harmony search", search.seconds / exact.seconds, 20)
        targets.at_most("Exact designs that it beats", dominated(points, found, 1e-12).sum(), 0)


def whole_run(copies: int, leed_points: int) -> Measured:
    """`selectmaterials` with all its usual outputs. Each copy has amounts of its own."""
    start_qgis()
    import processing

    random = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder:
        call: dict[str, Any] = {"SUPPLIERS": str(EXAMPLE / "suppliers.csv")}
        for name, column in (("components", "quantity"), ("alternatives", "amount")):
            table = pd.read_csv(EXAMPLE / f"{name}.csv")
            parts = [table.assign(component=table["component"] + f" {n}") for n in range(copies)]
            for each in parts[1:]:
                each[column] = each[column] * random.uniform(0.8, 1.25, len(each))
            call[name.upper()] = f"{folder}/{name}.csv"
            pd.concat(parts).to_csv(call[name.upper()], index=False)
        call |= {
            "MIN_LEED_POINTS": leed_points,
            "RADIUS_KM": RADIUS_KM,
            "FRONT": "TEMPORARY_OUTPUT",
        }
        run = measure(lambda: processing.run("sitesupply:selectmaterials", call))
    designs = run.value["FRONT"].featureCount()
    errors = (
        run.value["COST_ERROR"] / run.value["TOTAL_COST"],
        run.value["CARBON_ERROR"] / run.value["CARBON_KG"],
    )
    print(
        f"{9 * copies} components, {leed_points} LEED points: {run.seconds:.1f} s, "
        f"{run.peak_mb:.0f} MB, {designs:,} designs, error at most {errors[0]:.3%} of the "
        f"recommended cost and {errors[1]:.3%} of its carbon",
        flush=True,
    )
    return Measured(run.seconds, run.peak_mb, run.added_mb, None)


def main() -> None:
    start_qgis()
    targets = Targets()
    against_harmony(targets)
    in_new_process(whole_run, 1, 3)
    for leed_points in (0, 3):
        run = in_new_process(whole_run, 10, leed_points)
        targets.at_most("Ten times the components, s", run.seconds, 10)
        targets.at_most("Ten times the components, MB with QGIS", run.peak_mb, 500)
    targets.finish()


if __name__ == "__main__":
    main()
