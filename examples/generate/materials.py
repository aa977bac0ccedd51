"""Writes a choice of materials shaped like the case of Akanmu, Asfari and Olatunji (2015).

All firms, prices, carbon figures and scores are synthetic. Do not design with them.
"""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd
from city import FOLDER, lonlat, on_map

SITE, SITE_EAST_NORTH_M = "Station Offices", (760, -330)

# firm: (east and north of the center in m, what it sells)
FIRMS = {
    "Quarry Road Mix": ((-3650, 3330), "mineral"),
    "Clayfield Bricks": ((-4350, 3280), "mineral"),
    "Foundry Blocks": ((4150, -3350), "mineral"),
    "Southbank Mix": ((-130, -4050), "mineral"),
    "Foundry Steel": ((4420, -2750), "metal"),
    "Harbour Steel": ((5150, 2740), "metal"),
    "Northgate Metals": ((170, 4650), "metal"),
    "Millrace Joinery": ((-3950, -2650), "timber"),
    "Dockside Timber": ((4950, 3300), "timber"),
    "Mill Road Sawmill": ((-4800, -2900), "timber"),
    "Ring Road Merchants": ((2200, 3220), "fittings"),
    "Clearview Windows": ((-3900, 2800), "fittings"),
    "Southgate Drywall": ((-60, -4800), "fittings"),
}
# The highest share of recycled content that a firm of the trade offers.
RECYCLED = {"mineral": 0.3, "metal": 0.8, "timber": 0.1, "fittings": 0.3}

# material: (trade, unit, price, kg CO2e, kg of weight), all for one unit
MATERIALS = {
    "Timber stud": ("timber", "m", 11.5, 1.6, 4),
    "Steel stud": ("metal", "m", 6.4, 5.2, 2),
    "Concrete block": ("mineral", "pcs", 2.35, 2.9, 17),
    "Clay block": ("mineral", "pcs", 3.1, 2.1, 12),
    "Lime block": ("mineral", "pcs", 2.7, 2.4, 19),
    "Concrete": ("mineral", "m3", 118, 300, 2400),
    "Plywood": ("timber", "m2", 14, 6, 9),
    "Aluminium cladding": ("metal", "m2", 52, 48, 6),
    "Steel cladding": ("metal", "m2", 41, 36, 9),
    "Brick facing": ("mineral", "m2", 47, 29, 140),
    "Stone facing": ("mineral", "m2", 66, 12, 90),
    "Precast panel": ("mineral", "m2", 96, 104, 400),
    "Plasterboard": ("fittings", "m2", 4.1, 3.1, 9),
    "Clay board": ("fittings", "m2", 6.3, 1.2, 14),
    "Fibre board": ("fittings", "m2", 5.2, 2.3, 12),
    "Aluminium curtain wall": ("metal", "m2", 390, 190, 45),
    "Steel curtain wall": ("metal", "m2", 420, 150, 60),
    "Timber curtain wall": ("timber", "m2", 465, 85, 50),
    "Glulam beam": ("timber", "m", 58, 9, 30),
    "Steel beam": ("metal", "m", 36, 47, 28),
    "Hollow-core plank": ("mineral", "m2", 39, 72, 320),
    "Parquet": ("timber", "m2", 33, 5, 10),
    "Floor tile": ("mineral", "m2", 24, 17, 20),
    "Linoleum": ("fittings", "m2", 27, 9, 3),
    "Steel door": ("metal", "pcs", 880, 260, 60),
    "Aluminium door": ("metal", "pcs", 1100, 340, 40),
    "Oak door": ("timber", "pcs", 1350, 70, 55),
    "Glass fibre door": ("fittings", "pcs", 990, 170, 35),
    "Hollow-core door": ("timber", "pcs", 150, 38, 16),
    "Solid pine door": ("timber", "pcs", 188, 19, 28),
    "Laminate door": ("fittings", "pcs", 135, 55, 24),
    "Aluminium window": ("metal", "pcs", 860, 480, 70),
    "Timber window": ("timber", "pcs", 940, 190, 85),
    "PVC window": ("fittings", "pcs", 690, 330, 75),
    "Composite window": ("fittings", "pcs", 820, 260, 80),
    "Copper pipe": ("metal", "m", 12, 2.2, 0.6),
    "Steel pipe": ("metal", "m", 8.5, 3.4, 1.4),
    "Plastic pipe": ("fittings", "m", 7.5, 3.9, 0.3),
    "Galvanized duct": ("metal", "m", 34, 27, 9),
    "Aluminium duct": ("metal", "m", 43, 36, 4),
    "Fabric duct": ("fittings", "m", 41, 11, 1),
}

# component: (quantity, unit, start, finish, counts for LEED, layers). A layer has one of several
# materials, each with its amount for one unit of the component.
COMPONENTS = {
    "Exterior walls": (1450, "m2", "2027-06-14", "2027-08-20", True, [
        {"Timber stud": 3.2, "Steel stud": 3.2, "Concrete": 0.16, "Concrete block": 10,
         "Clay block": 10, "Lime block": 10},
        {"Plywood": 1},
        {"Aluminium cladding": 1, "Steel cladding": 1, "Brick facing": 1, "Stone facing": 1},
    ]),
    "Interior walls": (2600, "m2", "2027-08-02", "2027-09-24", True, [
        {"Timber stud": 1.8, "Steel stud": 1.8},
        {"Plasterboard": 2, "Clay board": 2, "Fibre board": 2},
    ]),
    "Curtain walls": (320, "m2", "2027-07-12", "2027-08-20", True, [
        dict.fromkeys(("Aluminium curtain wall", "Steel curtain wall", "Timber curtain wall"), 1),
    ]),
    "Floors": (3600, "m2", "2027-05-03", "2027-07-23", True, [
        {"Glulam beam": 1.1, "Steel beam": 1.1, "Hollow-core plank": 1, "Concrete": 0.28},
        {"Plywood": 1},
        {"Parquet": 1, "Floor tile": 1, "Linoleum": 1},
    ]),
    "Exterior doors": (8, "pcs", "2027-08-16", "2027-08-27", True, [
        dict.fromkeys(("Steel door", "Aluminium door", "Oak door", "Glass fibre door"), 1),
    ]),
    "Interior doors": (110, "pcs", "2027-09-20", "2027-10-15", True, [
        dict.fromkeys(("Hollow-core door", "Solid pine door", "Laminate door"), 1),
    ]),
    "Windows": (90, "pcs", "2027-07-26", "2027-08-27", True, [
        dict.fromkeys(("Aluminium window", "Timber window", "PVC window", "Composite window"), 1),
    ]),
    "Plumbing pipes": (950, "m", "2027-08-09", "2027-09-17", False, [
        dict.fromkeys(("Copper pipe", "Steel pipe", "Plastic pipe"), 1),
    ]),
    "Ducts": (720, "m", "2027-08-09", "2027-09-24", False, [
        dict.fromkeys(("Galvanized duct", "Aluminium duct", "Fabric duct"), 1),
    ]),
}  # fmt: skip


def _components() -> pd.DataFrame:
    lon, lat = lonlat(np.array([SITE_EAST_NORTH_M]))[0]
    rows = [
        (name, quantity, unit, start, finish, "yes" if leed else "no", SITE, lon, lat)
        for name, (quantity, unit, start, finish, leed, _) in COMPONENTS.items()
    ]
    columns = ["component", "quantity", "unit", "start", "finish", "leed", "site", "lon", "lat"]
    return pd.DataFrame(rows, columns=columns)


def _alternatives() -> pd.DataFrame:
    rows = [("Exterior walls", "Precast panel", "Precast panel", 1)]
    for component, (*_, layers) in COMPONENTS.items():
        for assembly in product(*(layer.items() for layer in layers)):
            name = " + ".join(material for material, _ in assembly)
            rows += [(component, name, material, amount) for material, amount in assembly]
    return pd.DataFrame(rows, columns=["component", "alternative", "material", "amount"])


def _suppliers() -> pd.DataFrame:
    """Three firms quote each material. The cleaner a firm's product, the dearer it tends to be."""
    random = np.random.default_rng(2015)
    quality = {firm: random.integers(2, 6) for firm in FIRMS}
    rows = []
    for material, (trade, unit, price, carbon, weight_kg) in MATERIALS.items():
        firms = [firm for firm, (_, sells) in FIRMS.items() if sells == trade]
        for firm in sorted(random.choice(firms, 3, replace=False)):
            clean = random.random()
            dear = np.clip(clean + random.normal(0, 0.25), 0, 1)
            figures = {
                "price": price * (0.93 + 0.14 * dear),
                "carbon": carbon * (1.15 - 0.3 * clean),
                "cost_per_unit_km": weight_kg / 1000 * random.uniform(0.3, 0.45),
                "carbon_per_unit_km": weight_kg / 1000 * random.uniform(0.09, 0.13),
                "construction_cost": price * 0.4,
                "maintenance_cost": price * (0.5 - 0.05 * quality[firm]),
                "demolition_cost": weight_kg * 0.02,
                "construction_carbon": carbon * 0.05,
                "maintenance_carbon": carbon * 0.1,
                "demolition_carbon": weight_kg * 0.005,
            }
            lon, lat = on_map(*FIRMS[firm][0])
            rows.append(
                {
                    "supplier": firm,
                    "material": material,
                    "unit": unit,
                    **{name: float(f"{value:.3g}") for name, value in figures.items()},
                    "recycled_share": round(RECYCLED[trade] * clean, 2),
                    "score_cost": round(5 - 3 * dear),
                    "score_quality": quality[firm],
                    "score_environment": round(2 + 3 * clean),
                    "lon": lon,
                    "lat": lat,
                }
            )
    return pd.DataFrame(rows)


def _quotes(suppliers: pd.DataFrame) -> pd.DataFrame:
    """The same offers by the truckload, to plan the deliveries of a design."""
    weights_kg = suppliers["material"].map(lambda material: MATERIALS[material][-1])
    return suppliers[["supplier", "material", "unit", "price", "lon", "lat"]].assign(
        fee_per_km=4.2, capacity=(12_000 // weights_kg).astype(int)
    )


def main() -> None:
    folder = FOLDER / "materials"
    folder.mkdir(exist_ok=True)
    suppliers = _suppliers()
    tables = {
        "components": _components(),
        "alternatives": _alternatives(),
        "suppliers": suppliers,
        "quotes": _quotes(suppliers),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
    answers = {"Client": (1, 3), "Architect": (2, 1), "Contractor": (1, 2)}
    rows = [
        (respondent, criterion, best_over, max(pair) // best_over)
        for respondent, pair in answers.items()
        for criterion, best_over in zip(("cost", "carbon"), pair, strict=True)
    ]
    comparisons = pd.DataFrame(rows, columns=["respondent", "criterion", "best_over", "over_worst"])
    comparisons.to_csv(folder / "comparisons.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
