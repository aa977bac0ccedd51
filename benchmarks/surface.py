"""The whole `costsurface` algorithm beside other ways to its distances alone.

Each contender runs in a process of its own, with its libraries already imported.
"""

from __future__ import annotations

import importlib
import multiprocessing
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measuring import Measured, Targets, in_new_process, measure, start_qgis
from surface_baselines import bare_scipy, qgis_engine, with_networkx
from surface_cases import PORTO, SAN_FRANCISCO, Case, City, make_case, run_algorithm

TIME_CAP_S = 60
_LOADED_ON_FIRST_USE = (
    "logistics.consolidation.surface",
    "processing_algorithms.support.inputs",
    "processing_algorithms.support.outputs",
    "processing_algorithms.support.road_reading",
)


def time_algorithm(case: Case, roads: Path) -> Measured:
    for module in _LOADED_ON_FIRST_USE:
        importlib.import_module(f"sitesupply.{module}")
    return run_algorithm("costsurface", {"ORDERS": case.orders, "ROADS": roads, "SETUP_COST": 5000})


def time_baseline(baseline: Callable[..., tuple], case: Case) -> Measured:
    """Its value is the seconds that it spent reading."""
    start_qgis()
    return measure(lambda: baseline(case.roads, case.suppliers, case.sites)[1])


def capped(baseline: Callable[..., tuple], case: Case) -> Measured | None:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(warm_up)
        try:
            return pool.apply_async(time_baseline, (baseline, case)).get(TIME_CAP_S)
        except multiprocessing.TimeoutError:
            return None


def warm_up() -> None:
    start_qgis()


def compare(city: City, folder: Path, repeats: int) -> dict[str, Measured | None]:
    case = make_case(city, folder, suppliers=15, sites=5, orders=60)
    contenders = {
        "costsurface": partial(in_new_process, time_algorithm, case, case.roads),
        "costsurface, original file": partial(in_new_process, time_algorithm, case, city.original),
        "bare SciPy": partial(capped, bare_scipy, case),
        "networkx": partial(capped, with_networkx, case),
        "QGIS's engine": partial(capped, qgis_engine, case),
    }
    print(f"{city.name}: 20 endpoints, 60 orders, 100 m cells, best of {repeats}")
    # They take turns, so that a busy spell of the machine slows all of them alike.
    rounds = [{name: run() for name, run in contenders.items()} for _ in range(repeats)]
    results = {}
    for name in contenders:
        finished = [each[name] for each in rounds if each[name]]
        run = results[name] = min(finished, key=lambda each: each.seconds, default=None)
        figures = f"{run.seconds:6.2f} s {run.peak_mb:6.0f} MB" if run else f"over {TIME_CAP_S} s"
        print(f"  {name:28}{figures}", flush=True)
    return results


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = compare(SAN_FRANCISCO, Path(folder), 5), compare(PORTO, Path(folder), 1)
    targets = Targets()
    engine_s = small["QGIS's engine"].seconds if small["QGIS's engine"] else TIME_CAP_S
    original, bare = small["costsurface, original file"], large["bare SciPy"]
    targets.at_least(
        "San Francisco, QGIS's engine over costsurface", engine_s / small["costsurface"].seconds, 5
    )
    targets.at_most("San Francisco, peak MB", original.peak_mb, 500)
    targets.at_most(
        "Porto, costsurface over the bare script less its reading",
        large["costsurface"].seconds / (bare.seconds - bare.value),
        1,
    )
    targets.finish()


if __name__ == "__main__":
    main()
