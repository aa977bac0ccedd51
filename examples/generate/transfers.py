"""Writes the example's plan across all five sites. All needs, stock and prices are synthetic."""

from __future__ import annotations

from datetime import date, timedelta

import numpy as np
import pandas as pd
from buildings import BUILDINGS
from city import FOLDER, on_map

CENTER = "Riverton Depot"
FIRST_MONDAY = date(2027, 5, 3)

MATERIALS = pd.DataFrame(
    [
        ("Cement", "t", 6, 90, 128, 14, 1.2, 0.4, 22, 12, 400, 1),
        ("Rapid cement", "t", 4, 30, 139, 16, 1.2, 0.4, 22, 12, 400, 1),
        ("Dry mortar", "t", 5, 70, 96, 8, 1.0, 0.3, 18, 10, 300, 1),
        ("Plaster", "t", 3, 45, 172, 20, 1.5, 0.5, 35, 20, 450, 1),
        ("Sand", "t", None, None, 19, 2, 0.3, 0.1, None, None, 120, 0.6),
    ],
    columns=[
        *("material", "unit", "shelf_life", "supply_limit", "price", "price_deviation"),
        *("holding_cost", "center_holding_cost", "loss_cost", "loss_deviation"),
        *("shortage_cost", "space_per_unit"),
    ],
)
# activity: material, first week, weeks, tonnes a week, safety stock
WORK = {
    "Screed": ("Cement", 0, 5, 12, 3),
    "Blinding": ("Sand", 0, 4, 25, None),
    "Masonry": ("Dry mortar", 0, 6, 10, 2),
    "Plastering": ("Plaster", 2, 4, 7, None),
}
STOCK = [
    ("Market Hall", "Cement", 4, 70, None),
    ("Mill Lofts", "Dry mortar", 3, 60, None),
    ("Station Offices", "Rapid cement", 1, 55, None),
    ("North School", "Sand", 8, 190, None),
    ("Quayside Flats", "Plaster", 0, 40, 3),
    (CENTER, "Cement", 2, 30, None),
]


def _needs(random: np.random.Generator) -> list[tuple[object, ...]]:
    rows = []
    for delay, building in enumerate(BUILDINGS):
        for activity, (material, first, weeks, rate, safety_stock) in WORK.items():
            start = FIRST_MONDAY + timedelta(weeks=first + delay // 2)
            finish = start + timedelta(weeks=weeks, days=-3)
            tonnes = weeks * round(rate * random.uniform(0.7, 1.3))
            rows.append(
                (building.name, activity, material, tonnes, "t", start, finish, safety_stock)
            )
    return rows


def main() -> None:
    sites = [(b.name, 130, *on_map(b.east_m, b.north_m)) for b in BUILDINGS]
    needs = _needs(np.random.default_rng(7))
    tables = {
        "needs": _frame(needs, "site activity material quantity unit start finish safety_stock"),
        "sites": _frame(sites, "site storage lon lat"),
        "center": _frame([(CENTER, 600, *on_map(2200, 3220))], "center storage lon lat"),
        "materials": MATERIALS,
        "substitutes": _frame([("Cement", "Rapid cement", 1)], "material substitute preference"),
        "stock": _frame(STOCK, "location material age quantity arrival_period"),
    }
    (FOLDER / "transfers").mkdir(exist_ok=True)
    for name, table in tables.items():
        path = FOLDER / "transfers" / f"{name}.csv"
        table.to_csv(path, index=False, float_format="%.10g", lineterminator="\n")


def _frame(rows: list, columns: str) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=columns.split())


if __name__ == "__main__":
    main()
