"""Two jobs on real roads. The firms, their prices and their positions are synthetic."""

import csv

from sitesupply.tests.folders import EXAMPLE, real_file
from sitesupply.tests.running import write_csv

_QUOTE = ("material", "unit", "price", "capacity")
_PORTO_SUPPLIERS = {
    ("Gaia Mix", -8.6110, 41.1130, "mixer"): [("Concrete", "m3", 92, 8), ("Screed", "m3", 105, 8)],
    ("Maia Mix", -8.6250, 41.2330, "mixer"): [("Concrete", "m3", 90, 8), ("Screed", "m3", 104, 8)],
    ("Valongo Blocks", -8.4990, 41.1890, "articulated"): [("Masonry", "m3", 78, 13)],
    ("Leça Merchants", -8.6850, 41.2050, "rigid"): [
        ("Masonry", "m3", 95, 6),
        ("Plaster", "m3", 210, 6),
        ("Insulation", "m3", 85, 40),
        ("Tiles", "m2", 19, 250),
    ],
    ("Gondomar Joinery", -8.5350, 41.1400, "rigid"): [
        ("Window", "pcs", 420, 20),
        ("Door", "pcs", 160, 30),
        ("Timber", "m3", 560, 15),
    ],
    ("Rio Tinto Fittings", -8.5590, 41.1790, "van"): [
        ("Carpet", "m2", 14, 200),
        ("Pipe segment", "m", 9, 120),
        ("Sanitary terminal", "pcs", 180, 8),
        ("Furniture", "pcs", 240, 6),
    ],
}
_PORTO_RULES = [
    {"pattern": "Masonry", "material": "Masonry", "density": 1800, "waste": 5, "storage": 2},
    {"ifc_class": "IfcWindow", "material": "Window", "storage": 4, "tonnes_per_unit": 0.04},
    {"ifc_class": "IfcFurnishingElement", "material": "Furniture"},
    {"pattern": "Roof (no material)", "material": "Timber", "density": 500},
    {"pattern": "* (no material)", "material": "Masonry", "density": 1800, "storage": 2},
]
_SAN_FRANCISCO_SITES = (
    (-122.4115, 37.7765), (-122.3975, 37.7890), (-122.4330, 37.7830), (-122.4190, 37.7580),
    (-122.4185, 37.7960),
)  # fmt: skip
_SAN_FRANCISCO_DEPOTS = (
    (-122.3865, 37.7460), (-122.4720, 37.7160), (-122.3895, 37.7610), (-122.3790, 37.7330),
    (-122.4040, 37.7400), (-122.4950, 37.7540), (-122.3960, 37.7220), (-122.4850, 37.7810),
    (-122.4130, 37.7120), (-122.4480, 37.7190), (-122.4660, 37.7630), (-122.4330, 37.7270),
    (-122.4530, 37.7860), (-122.4760, 37.7420), (-122.4010, 37.7490),
)  # fmt: skip


def porto_house(folder):
    quotes = [
        {"supplier": name, "lon": lon, "lat": lat, "vehicle_class": vehicle, "fee_per_km": 3}
        | dict(zip(_QUOTE, quote, strict=True))
        for (name, lon, lat, vehicle), offered in _PORTO_SUPPLIERS.items()
        for quote in offered
    ]
    return {
        "IFC": real_file("ifc/4d_bonsai_simple_house_ifc4.ifc"),
        "SITE_NAME": "House in Cedofeita",
        "LOCATION": "-8.6190,41.1560 [EPSG:4326]",
        "RULES": write_csv(folder / "rules.csv", _PORTO_RULES),
        "SUPPLIERS": write_csv(folder / "quotes.csv", quotes),
        "ROADS": real_file("roads/porto.osm.pbf"),
        "VEHICLE_WEIGHT": 26,
        "SETUP_COST": 200,
        "HANDLING_COST": 1.5,
        "CURRENCY": "EUR",
    }


def san_francisco(folder):
    """The example's five buildings and fifteen suppliers, moved there."""
    sites, quotes = (
        list(csv.DictReader((EXAMPLE / name).read_text("utf-8").splitlines()))
        for name in ("sites.csv", "quotes.csv")
    )
    for site, (lon, lat) in zip(sites, _SAN_FRANCISCO_SITES, strict=True):
        site.update(ifc=EXAMPLE / site["ifc"], lon=lon, lat=lat)
    names = dict.fromkeys(quote["supplier"] for quote in quotes)
    depots = dict(zip(names, _SAN_FRANCISCO_DEPOTS, strict=True))
    for quote in quotes:
        quote["lon"], quote["lat"] = depots[quote["supplier"]]
    return {
        "SITES": write_csv(folder / "sites.csv", sites),
        "RULES": EXAMPLE / "rules.csv",
        "SUPPLIERS": write_csv(folder / "quotes.csv", quotes),
        "ROADS": real_file("roads/sf_datasf/stclines_streets.shp"),
        "SETUP_COST": 2500,
        "HANDLING_COST": 1.5,
        "TITLE": "Five sites in San Francisco",
        "CURRENCY": "USD",
    }
