"""Selecting suppliers for 10,000 demand rows from 500 quotes, and 10,000 draws over 200 orders.

The tables are synthetic, and lie on the example's roads.
"""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Measured, Targets, in_new_process, measure, start_qgis

ROADS = Path(__file__).resolve().parents[1] / "examples" / "riverton" / "roads.geojson"
SITES, SUPPLIERS = 50, 100


def positions(random: np.random.Generator, count: int) -> np.ndarray:
    return random.uniform((2.97, 54.605), (3.02, 54.62), (count, 2))


def write_case(folder: Path, rows: int, quotes: int, materials: int, limited: bool) -> None:
    """With `limited`, each quote can supply 1.5 times an even share of its material."""
    random = np.random.default_rng(1)
    site = random.integers(SITES, size=rows)
    start = np.datetime64("2027-03-01") + random.integers(300, size=rows)
    demand = pd.DataFrame(positions(random, SITES)[site], columns=["lon", "lat"]).assign(
        site=[f"Site {number}" for number in site],
        activity=[f"Activity {number}" for number in range(rows)],
        material=[f"Material {number % materials}" for number in range(rows)],
        quantity=random.uniform(5, 100, rows).round(2),
        unit="t",
        start=start,
        finish=start + random.integers(5, 30, rows),
        storage=random.integers(15, 60, rows),
        holding_cost=0.1,
    )
    supplier = np.arange(quotes) * SUPPLIERS // quotes
    offers = pd.DataFrame(positions(random, SUPPLIERS)[supplier], columns=["lon", "lat"]).assign(
        supplier=[f"Supplier {number}" for number in supplier],
        material=[f"Material {number % materials}" for number in range(quotes)],
        unit="t",
        price=random.uniform(95, 105, quotes).round(2),
        fee_per_km=random.uniform(3, 6, quotes).round(2),
        capacity=20 + np.arange(quotes) % 5,
        discount_from=60,
        discount_percent=random.integers(1, 5, quotes),
        supply_limit=round(1.5 * demand["quantity"].sum() / quotes) if limited else None,
    )
    demand.to_csv(folder / "demand.csv", index=False)
    offers.to_csv(folder / "quotes.csv", index=False)


def run(algorithm: str, case: tuple[int, int, int, bool], **parameters: object) -> Measured:
    """From the CSV files and the roads to styled layers. A small run loads the libraries first."""
    start_qgis()
    import processing

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {
            "DEMAND": folder / "demand.csv",
            "SUPPLIERS": folder / "quotes.csv",
            "ROADS": ROADS,
        }
        call = {key: str(path) for key, path in files.items()} | parameters
        write_case(folder, 10, 10, 5, limited=False)
        processing.run(f"sitesupply:{algorithm}", call)
        write_case(folder, *case)
        began = time.process_time()
        measured = measure(lambda: processing.run(f"sitesupply:{algorithm}", call).get("GAP"))
        print(f"{algorithm} {case}: {time.process_time() - began:.2f} s of processor time")
        return measured


def select(rows: int, quotes: int, materials: int) -> Measured:
    return run("selectsuppliers", (rows, quotes, materials, False))


def select_within_limits(rows: int, quotes: int, materials: int) -> Measured:
    return run("selectsuppliers", (rows, quotes, materials, True), TIME_LIMIT=10)


def risk(rows: int, quotes: int, materials: int) -> Measured:
    return run("supplierrisk", (rows, quotes, materials, False), DRAWS=10_000)


def main() -> None:
    targets = Targets()
    usual, quarter = in_new_process(select, 10_000, 500, 50), in_new_process(select, 2_500, 500, 50)
    targets.at_most("10,000 rows, 500 quotes, 50 materials (s)", usual.seconds, 5)
    targets.at_most("  peak memory with QGIS (MB)", usual.peak_mb, 500)
    targets.at_most("  time against a quarter of the rows", usual.seconds / quarter.seconds, 5)
    dense = in_new_process(select, 10_000, 500, 1)
    targets.at_most("the same of one material: 5 million pairs (s)", dense.seconds, 5)
    targets.at_most("  peak memory with QGIS (MB)", dense.peak_mb, 500)
    limited = in_new_process(select_within_limits, 1_000, 100, 10)
    targets.at_most("1,000 rows, 100 limited quotes: gap after 10 s (%)", 100 * limited.value, 1)
    drawn = in_new_process(risk, 200, 100, 10)
    targets.at_most("10,000 draws, 200 orders with 10 quotes each (s)", drawn.seconds, 10)
    targets.at_most("  peak memory with QGIS (MB)", drawn.peak_mb, 500)
    targets.finish()


if __name__ == "__main__":
    main()
