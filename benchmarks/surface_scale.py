"""Both center algorithms on Porto, up to 200 endpoints and 2,000 orders."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from measuring import Measured, Targets, in_new_process
from surface_cases import PORTO, Case, make_case, run_algorithm


def timed(title: str, name: str, case: Case, **options: Any) -> Measured:
    call = {"ORDERS": case.orders, "ROADS": PORTO.original, "SETUP_COST": 50_000} | options
    run = in_new_process(run_algorithm, name, call)
    gap = f"  gap {run.value['GAP']:.3%}" if "GAP" in run.value else ""
    print(f"{name:14}{title:42}{run.seconds:6.1f} s {run.peak_mb:6.0f} MB{gap}", flush=True)
    return run


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        quarter = make_case(PORTO, Path(folder), suppliers=37, sites=13, orders=500)
        whole = make_case(PORTO, Path(folder), suppliers=150, sites=50, orders=2000)
        fewer = timed("50 endpoints, 500 orders, 100 m", "costsurface", quarter)
        coarser = timed("200 endpoints, 2,000 orders, 200 m", "costsurface", whole, CELL_SIZE=200)
        surface = timed("200 endpoints, 2,000 orders, 100 m", "costsurface", whole)
        three = timed("the same, 3 centers", "locatecenters", whole, COUNT=3)
        free = timed("the same, as many as pay", "locatecenters", whole)
    targets = Targets()
    for name, run in (("costsurface", surface), ("3 centers", three), ("as many as pay", free)):
        targets.at_most(f"{name}, seconds", run.seconds, 60)
        targets.at_most(f"{name}, peak MB", run.peak_mb, 1500)
    targets.at_most("time for 4 times the orders and endpoints", surface.seconds / fewer.seconds, 4)
    targets.at_most("time for 4 times the cells", surface.seconds / coarser.seconds, 4)
    targets.finish()


if __name__ == "__main__":
    main()
