"""Seeded synthetic cases, as lists of rows."""

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.options import ChannelOptions
from sitesupply.logistics.channels.planning import plan_channels
from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.tables.catalog.channels import CHANNELS, NEEDS, OFFERS, STORAGES
from sitesupply.logistics.tables.reading import TableReader

TABLES = {"needs": NEEDS, "channels": CHANNELS, "offers": OFFERS, "storages": STORAGES}


def plan(case, progress=SILENT, distances=None, **options):
    frames = [TableReader().frame(pd.DataFrame(case[n]), table) for n, table in TABLES.items()]
    return plan_channels(*frames, ChannelOptions(**options), distances, progress)


def random_case(seed, periods=6, channels=5, materials=2, sites=2, delivery_cost=300):
    """`channels` for each material. They share sources in pairs, and the first is a substitute."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return round(float(random.uniform(low, high)), 2)

    lengths = random.choice([0.5, 1, 2], periods)
    names = [f"Material {number}" for number in range(materials)]
    sources = channels // 2 + 1
    needs = [
        {
            "site": f"Site {site}",
            "material": material,
            "period": period,
            "period_length": lengths[period - 1],
            "quantity": between(40, 200) * (period == periods or random.random() < 0.85),
            "buffer": between(0, 30) * (period < periods),
            "allow_substitute": random.random() < 0.7,
        }
        for site in range(sites)
        for material in names
        for period in range(1, periods + 1)
    ]
    routes = [
        {
            "channel": f"{material}/{number}",
            "source": f"Source {(number + 1) // 2}",
            "material": material,
            "storage": ("site", "yard")[number % 2],
            "substitute": number == 0,
            "delivery_cost": between(0.1, 1) * delivery_cost,
            "transport_cost": between(0.5, 2),
            "handling_cost": between(0, 1),
            "units_per_m2": between(1, 4),
            "area_factor": between(1, 1.5),
        }
        for material in names
        for number in range(channels)
    ]
    offers = [
        {
            "source": f"Source {source}",
            "material": material,
            "period": period,
            "capacity": between(120, 260) * sites,
            "price": between(9, 13) - 3 * (source == 0),
        }
        for source in range(sources)
        for material in names
        for period in (None, *range(2, periods + 1))
        if period is None or random.random() < 0.7
    ]
    storages = [
        {"storage": "site", "max_area_m2": between(40, 90) * materials, "cost_per_m2": 1.0},
        {"storage": "yard", "max_area_m2": 130 * materials * sites, "cost_per_m2": between(0, 3)},
    ]
    return {"needs": needs, "channels": routes, "offers": offers, "storages": storages}
