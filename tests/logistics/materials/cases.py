"""Small cases as rows, and their front by trying every design with the paper's formulas."""

import itertools
import random

import pandas as pd

from sitesupply.logistics.materials.options import MaterialOptions
from sitesupply.logistics.materials.selection import Case, select_materials
from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.tables.catalog import materials
from sitesupply.logistics.tables.reading import TableReader

PUBLISHED = [[0.25] * 4] + [[0.7 if i == j else 0.1 for i in range(4)] for j in range(4)]
SCORES = ("score_cost", "score_quality", "score_environment", "score_distance")


def component(name, quantity=1, **more):
    return {"component": name, "quantity": quantity, **more}


def part(name, alternative, material, amount=1, **more):
    return {
        "component": name,
        "alternative": alternative,
        "material": material,
        "amount": amount,
    } | more


def quote(supplier, material, price, carbon, **more):
    return {"supplier": supplier, "material": material, "price": price, "carbon": carbon, **more}


def select(components, alternatives, suppliers, progress=SILENT, case=None, **options):
    tables = (materials.COMPONENTS, materials.ALTERNATIVES, materials.RATED_SUPPLIERS)
    frames = [
        TableReader().frame(pd.DataFrame(rows), table)
        for rows, table in zip((components, alternatives, suppliers), tables, strict=True)
    ]
    return select_materials(Case(*frames, **(case or {})), MaterialOptions(**options), progress)


def random_case(seed):
    draw = random.Random(seed)
    names = [f"M{number}" for number in range(8)]
    suppliers = []
    for material, supplier in itertools.product(names, "AB"):
        price = draw.uniform(10, 50)
        more = {
            "cost_per_unit_km": draw.uniform(0, 0.005),
            "carbon_per_unit_km": draw.uniform(0, 0.005),
            "distance_km": draw.uniform(900, 1500) if draw.random() < 0.8 else 100,
            "recycled_share": draw.choice([0, 0, 0.05, 0.1, 0.4]),
            "maintenance_cost": draw.uniform(0, 5),
            "demolition_carbon": draw.uniform(0, 5),
        } | {score: draw.randint(1, 5) for score in SCORES}
        suppliers.append(quote(supplier, material, price, draw.uniform(50, 80) - price, **more))
    components = [component(f"C{n}", draw.randint(5, 20), leed=n > 0) for n in range(4)]
    alternatives = [
        part(each["component"], f"of {size}", material, draw.uniform(0.8, 1.2) / size)
        for each in components
        for size in (1, 2)
        for material in draw.sample(names, size)
    ]
    return components, alternatives, suppliers


def brute_force(components, alternatives, suppliers, scenario=6, own=None, min_points=0):
    """Rated cost, rated carbon, cost, carbon and LEED points of each design on the front."""
    options = []
    for each in components:
        assemblies = {}
        for row in (row for row in alternatives if row["component"] == each["component"]):
            offers = [
                _offer(each["quantity"] * row["amount"], each["leed"], sold, scenario, own)
                for sold in suppliers
                if sold["material"] == row["material"]
            ]
            assemblies.setdefault(row["alternative"], []).append(offers)
        options.append([mix for parts in assemblies.values() for mix in itertools.product(*parts)])
    designs = []
    for design in itertools.product(*options):
        *values, basis, recycled, regional = map(sum, zip(*itertools.chain(*design), strict=True))
        shares = [round(amount / basis, 9) for amount in (recycled, regional)]
        designs.append((*values, sum(share >= step for share in shares for step in (0.1, 0.2))))
    front = []
    for design in sorted(designs):
        if design[-1] >= min_points and (not front or design[1] < front[-1][1]):
            front.append(design)
    return front


def _offer(quantity, leed, sold, scenario, own):
    if scenario == 6:
        c, q, e, d = 1, 1, 1, 1
    elif scenario == 5:
        c, q, e, d = ((sold[s] / 3) ** (4 * w) for s, w in zip(SCORES, own, strict=True))
    else:
        c, q, e, d = (sold[s] * w for s, w in zip(SCORES, PUBLISHED[scenario], strict=True))
    km, price = sold["distance_km"], sold["price"]
    fare, fumes = sold["cost_per_unit_km"] * km, sold["carbon_per_unit_km"] * km
    per_unit = (
        (price / c + sold["maintenance_cost"] + fare / d) / q,
        sold["carbon"] / e + sold["demolition_carbon"] + fumes / d,
        price + sold["maintenance_cost"] + fare,
        sold["carbon"] + sold["demolition_carbon"] + fumes,
        leed * price,
        leed * price * sold["recycled_share"],
        leed * price * (km <= 500 * 1.609344),
    )
    return [quantity * value for value in per_unit]
