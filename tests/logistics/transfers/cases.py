"""Cases as plain rows: the worked one, the paper's, and synthetic ones drawn with a seed."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd

from sitesupply.logistics.tables.catalog import transfers as catalog
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.transfers.options import TransferOptions
from sitesupply.logistics.transfers.planning import plan_transfers
from sitesupply.logistics.transfers.tables import TransferInputs

PAPER = Path(__file__).resolve().parents[2] / "cases" / "mirghaderi"


def rows(columns, *values):
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


def inputs_of(case, **more):
    frames = {
        name: TableReader().frame(pd.DataFrame(table), getattr(catalog, name.upper()))
        for name, table in case.items()
        if table
    }
    return TransferInputs(**frames, **more)


def planned(case, progress=None, **options):
    """Without a time limit, so that no result depends on the clock."""
    options = TransferOptions(**{"time_limit_s": None, "price_robustness": False} | options)
    return plan_transfers(inputs_of(case), options, *([progress] if progress else []))


def worked_case(with_link=True):
    """A needs 40 and holds 100 that expire. B needs 60. Buying and delivering costs 12."""
    links = [("Center", "A", 2), ("Center", "B", 2), *([("A", "B", 1)] if with_link else [])]
    return {
        "needs": rows("site material period quantity", ("A", "Mix", 1, 40), ("B", "Mix", 1, 60)),
        "sites": rows("site", ("A",), ("B",)),
        "links": rows("origin destination cost", *links),
        "materials": rows(
            "material shelf_life price loss_cost loss_deviation", ("Mix", 2, 10, 4, 2)
        ),
        "stock": rows("location material age quantity", ("A", "Mix", 1, 100)),
    }


def paper_case(seed=1):
    """Its needs, sites and substitutes; the rest from its Table 7, and expiring opening stock."""
    case = {}
    for name in ("needs", "sites", "substitutes"):
        with (PAPER / f"{name}.csv").open(encoding="utf-8") as stream:
            case[name] = [
                {key: float(v) if v.isdigit() else v for key, v in row.items()}
                for row in csv.DictReader(stream)
            ]
    sites = [row["site"] for row in case["sites"]]
    return case | _table_7(np.random.default_rng(seed), sites, list("ABCDEFGH"), 3)


def paper_like_case(sites, materials, periods, seed=1):
    """Any size, with the paper's ranges, up to three substitutes each, and safety stock."""
    random = np.random.default_rng(seed)
    places = [f"Site {n + 1}" for n in range(sites)]
    kinds = [f"M{n + 1}" for n in range(materials)]
    needs = [
        (site, kind, period + 1, *random.integers((20, 20), (81, 31)).tolist(), 10 * (n % 5 == 0))
        for site in places
        for n, kind in enumerate(kinds)
        for period in range(periods)
    ]
    substitutes = [(k, kinds[n - r], r) for n, k in enumerate(kinds) for r in range(1, n % 4 + 1)]
    storage = [(site, int(random.integers(500, 801)) * materials / 8) for site in places]
    return {
        "needs": rows("site material period quantity price safety_stock", *needs),
        "sites": rows("site storage", *storage),
        "substitutes": rows("material substitute preference", *substitutes),
    } | _table_7(random, places, kinds, periods)


def _table_7(random, sites, materials, periods):
    def draw(*ranges):
        return [int(random.integers(low, high + 1)) for low, high in ranges]

    links = [("Center", site, None, *draw((50, 100), (100, 350), (50, 80))) for site in sites]
    for origin in sites:
        for destination in sites:
            time, emissions = draw((60, 200), (30, 90))
            links += [
                (origin, destination, period + 1, *draw((50, 80)), time, emissions)
                for period in range(periods)
                if origin != destination and random.random() < 0.5
            ]
    stock = [
        (site, material, *draw((2, 3), (100, 250)))
        for site in sites
        for material in materials
        if random.random() < 0.3
    ]
    columns = "material shelf_life holding_cost shortage_cost center_loss_cost site_loss_cost"
    return {
        "links": rows("origin destination period cost time emissions", *links),
        "materials": rows(
            f"{columns} loss_deviation price_deviation safety_stock_cost",
            *((material, 4, 5, 10, 8, 4, 2, 3, *draw((50, 80))) for material in materials),
        ),
        "stock": rows("location material age quantity", *stock),
    }


def awkward_case(seed):
    """Small and tight: every limit, missing links, stock of mixed ages and late arrivals."""
    random = np.random.default_rng(seed)

    def number(low, high, chance=1.0):
        return int(random.integers(low, high + 1)) if random.random() < chance else None

    sites = ["A", "B", "C"][: number(2, 3)]
    kinds = ["P", "Q", "R"][: number(1, 3)]
    periods = range(1, number(2, 4) + 1)
    priced = {kind: random.random() < 0.4 for kind in kinds}
    needs = [
        (site, kind, period, number(0, 30), number(5, 15, priced[kind]), number(1, 8, 0.15))
        for site in sites
        for kind in kinds
        for period in periods
    ]
    links = [
        (origin, site, period, number(0, 9), number(1, 9), number(1, 9))
        for origin in ["Center", *sites]
        for site in sites
        for period in ([None] if random.random() < 0.5 else periods)
        if origin != site and (random.random() < 0.65 or (origin, site) == ("Center", "A"))
    ]
    materials = [
        {
            "material": kind,
            "shelf_life": number(1, 4, 0.85),
            "supply_limit": number(0, 60, 0.4),
            "price": number(5, 15),
            "price_deviation": number(0, 6),
            "holding_cost": number(0, 3),
            "center_loss_cost": number(0, 9),
            "site_loss_cost": number(0, 9),
            "loss_deviation": number(0, 5),
            "shortage_cost": number(0, 30),
            "safety_stock_cost": number(0, 2),
            "space_per_unit": number(1, 2),
        }
        for kind in kinds
    ]
    stock = [
        (place, kind, number(0, 2), number(5, 40), number(1, periods[-1], 0.3))
        for place in ["Center", *sites]
        for kind in kinds * 2
        if random.random() < 0.4
    ]
    space = dict.fromkeys(["Center", *sites], 0)
    for place, _, _, quantity, _ in stock:
        space[place] += 2 * quantity
    storage = [(p, space[p] + number(0, 25) if random.random() < 0.6 else None) for p in space]
    substitutes = [
        (kind, other, number(1, 3), number(1, 2))
        for kind in kinds
        for other in kinds
        if kind != other and random.random() < 0.4
    ]
    return {
        "needs": rows("site material period quantity price safety_stock", *needs),
        "sites": rows("site storage", *storage),
        "links": rows("origin destination period cost time emissions", *links),
        "materials": materials,
        "substitutes": rows("material substitute preference ratio", *substitutes),
        "stock": rows("location material age quantity arrival_period", *stock),
    }
