"""Writes the example's sites and quotes. All firms and prices are synthetic."""

from __future__ import annotations

import csv

import numpy as np
from buildings import BUILDINGS
from city import FOLDER, lonlat, on_map

# supplier: (east and north of the center in m, fee per km, vehicle class, quotes)
# quote: (material, unit, price, truck capacity, lead days)
SUPPLIERS = {
    "Quarry Road Mix": ((-3650, 3330), 4.6, "mixer", [("Concrete", "m3", 118, 8, 2)]),
    "Harbour Mix": ((4480, 3120), 4.4, "mixer", [("Concrete", "m3", 117.5, 8, 2)]),
    "Southbank Mix": ((-130, -4050), 4.5, "mixer", [("Concrete", "m3", 118.5, 8, 3)]),
    "Foundry Steel": (
        (4420, -2750),
        4.8,
        "articulated",
        [("Structural steel", "t", 1480, 24, 21), ("Reinforcing steel", "t", 905, 24, 10)],
    ),
    "Harbour Steel": (
        (5150, 2740),
        5.0,
        "articulated",
        [
            ("Structural steel", "kg", 1.485, 24000, 14),
            ("Reinforcing steel", "kg", 0.905, 24000, 7),
        ],
    ),
    "Clayfield Bricks": ((-4350, 3280), 4.2, "articulated", [("Brick", "pcs", 0.62, 10000, 10)]),
    "Mill Brickworks": ((-4800, -2900), 4.2, "articulated", [("Brick", "pcs", 0.62, 10000, 7)]),
    "Northgate Blocks": (
        (170, 4650),
        4.0,
        "articulated",
        [("Concrete block", "pcs", 2.35, 1400, 5)],
    ),
    "Foundry Blocks": (
        (4150, -3350),
        4.0,
        "articulated",
        [("Concrete block", "pcs", 2.34, 1400, 5)],
    ),
    "Westwool": ((-4200, -3250), 3.4, "rigid", [("Insulation", "m3", 84, 55, 7)]),
    "Dockside Insulation": ((4950, 3300), 3.4, "rigid", [("Insulation", "m3", 84.5, 55, 5)]),
    "Southgate Drywall": ((-60, -4800), 3.6, "rigid", [("Plasterboard", "m2", 4.1, 1200, 4)]),
    "Ring Road Merchants": (
        (2200, 3220),
        3.5,
        "rigid",
        [
            ("Plasterboard", "m2", 4.15, 1200, 2),
            ("Insulation", "m3", 88, 45, 2),
            ("Brick", "pcs", 0.68, 5000, 3),
            ("Door", "pcs", 189, 80, 10),
        ],
    ),
    "Clearview Windows": ((-3900, 2800), 3.8, "rigid", [("Window", "pcs", 940, 30, 28)]),
    "Millrace Joinery": (
        (-3950, -2650),
        3.6,
        "rigid",
        [("Window", "pcs", 941, 30, 21), ("Door", "pcs", 188, 80, 14)],
    ),
}


def _write(name: str, header: str, rows: list[tuple[object, ...]]) -> None:
    with (FOLDER / name).open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows([header.split(","), *rows])


def main() -> None:
    positions = lonlat(np.array([(each.east_m, each.north_m) for each in BUILDINGS]))
    sites = [(b.name, b.file, *xy) for b, xy in zip(BUILDINGS, positions.tolist(), strict=True)]
    _write("sites.csv", "site,ifc,lon,lat", sites)
    quotes = [
        (supplier, material, unit, price, fee, capacity, 25, lead_days, vehicle, *on_map(*place))
        for supplier, (place, fee, vehicle, offered) in SUPPLIERS.items()
        for material, unit, price, capacity, lead_days in offered
    ]
    columns = "supplier,material,unit,price,fee_per_km,capacity,order_cost,lead_days,vehicle_class"
    _write("quotes.csv", f"{columns},lon,lat", quotes)


if __name__ == "__main__":
    main()
