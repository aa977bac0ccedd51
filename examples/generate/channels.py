"""Writes the example's supply channels for the Market Hall. All firms and prices are synthetic."""

from __future__ import annotations

import pandas as pd
from city import FOLDER, on_map
from tables import SUPPLIERS

LAYDOWN, YARD, RECLAIM = "Site laydown", "Quarry Road Yard", "Riverton Reclaim"
PLACES = {name: place for name, (place, *_) in SUPPLIERS.items()} | {RECLAIM: (3150, -1950)}

# material: (units per m², reloading at the yard per unit, what a source has in a week)
STACKS = {
    "Concrete": (None, None, 90),
    "Structural steel": (0.8, 14, 12),
    "Brick": (500, 0.012, 8000),
    "Concrete block": (70, 0.06, 1500),
    "Insulation": (2.4, 1.2, 60),
    "Plasterboard": (90, 0.1, 900),
    "Window": (1.5, 6, 16),
    "Door": (6, 2, 30),
}
# source, material, from, until, price factor, capacity
CHANGES = (
    ("Foundry Steel", "Structural steel", "2027-04-26", None, 1.06, None),
    ("Clayfield Bricks", "Brick", "2027-05-17", "2027-06-13", None, 0),
    ("Westwool", "Insulation", None, "2027-04-30", 0.9, None),
)


def _quotes() -> list[tuple[str, str, str, float, float]]:
    """Source, material, unit, price and cost per unit and km, from the example's quotes."""
    quotes = [
        (source, material, unit, price, round(fee / truck, 7))
        for source, (_, fee, _, offered) in SUPPLIERS.items()
        for material, unit, price, truck, _ in offered
        if material in STACKS
    ]
    return [*quotes, (RECLAIM, "Brick", "pcs", 0.41, 0.0006)]


def main() -> None:
    channels, offers = [], []
    for source, material, unit, price, per_km in _quotes():
        stack, reloading, capacity = STACKS[material]
        scale = 1000 if unit == "kg" else 1
        reclaimed = source == RECLAIM
        offer = {"source": source, "material": material, "unit": unit}
        lon, lat = on_map(*PLACES[source])
        weekly = 1500 if reclaimed else capacity * scale
        offers.append(offer | {"price": price, "capacity": weekly, "lon": lon, "lat": lat})
        offers += [
            offer
            | {
                "price": factor and round(price * factor, 4),
                "capacity": most,
                "start": first,
                "finish": last,
            }
            for who, what, first, last, factor, most in CHANGES
            if (who, what) == (source, material)
        ]
        for storage in (LAYDOWN, YARD) if stack else (None,):
            handling = (reloading / scale if storage == YARD else 0) + 0.12 * reclaimed
            channels.append(
                {"channel": source + " via yard" * (storage == YARD)}
                | offer
                | {
                    "storage": storage,
                    "substitute": "yes" if reclaimed else "no",
                    "delivery_cost": 25 if storage is None else 90,
                    "cost_per_unit_km": per_km,
                    "handling_cost": round(handling, 4),
                    "units_per_m2": stack and stack * scale,
                    "area_factor": stack and 1.3,
                }
            )
    lon, lat = on_map(-2060, 1780)
    storages = [
        {"storage": LAYDOWN, "on_site": "yes", "max_area_m2": 70, "cost_per_m2": 6},
        {
            "storage": YARD,
            "on_site": "no",
            "max_area_m2": 600,
            "cost_per_m2": 4,
            "lon": lon,
            "lat": lat,
        },
    ]
    (FOLDER / "channels").mkdir(exist_ok=True)
    for name, rows in (("channels", channels), ("offers", offers), ("storages", storages)):
        path = FOLDER / "channels" / f"{name}.csv"
        pd.DataFrame(rows).to_csv(path, index=False, float_format="%.10g", lineterminator="\n")


if __name__ == "__main__":
    main()
