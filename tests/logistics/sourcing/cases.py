"""Small made-up tables, and the cost model written out plainly to check against."""

import math
import random
from datetime import date, timedelta

import numpy as np
import pandas as pd

from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.sourcing.options import SourcingOptions
from sitesupply.logistics.sourcing.selection import select_suppliers
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.quotes import SUPPLIERS
from sitesupply.logistics.tables.reading import TableReader

MONDAY = date(2027, 3, 1)


def need(days=10, start=MONDAY, **cells):
    usual = {"site": "Site", "activity": "Walls", "material": "Brick", "quantity": 100, "unit": "t"}
    return usual | {"start": start, "finish": start + timedelta(days)} | cells


def quote(supplier="A", price=10, **cells):
    usual = {"material": "Brick", "unit": "t", "fee_per_km": 0, "capacity": 1000}
    return usual | {"supplier": supplier, "price": price} | cells


class KnownDistances:
    """Kilometres by supplier, or by supplier and site. The rest are 10 km apart."""

    def __init__(self, km):
        self._km = km

    def between(self, origins, destinations, progress=SILENT):
        self.distance_km = np.array(
            [
                [self._km.get((o, d), self._km.get(o, 10)) for d in destinations.names]
                for o in origins.names
            ],
            dtype=float,
        )
        return self

    def routes(self, origins, destinations):
        return np.full(len(origins), None)


def table(rows, declared):
    return TableReader().frame(pd.DataFrame(rows), declared)


def plan_for(needs, quotes, km=None, progress=SILENT, **options):
    return select_suppliers(
        table(needs, DEMAND),
        table(quotes, SUPPLIERS),
        KnownDistances(km or {}),
        SourcingOptions(**options),
        progress,
    )


def searched_cost(order, offer, km, basis=0):
    """The least total and its number of deliveries, by trying every number."""
    quantity, days = order["quantity"], max((order["finish"] - order["start"]).days, 1)
    limit = min(order.get("storage") or math.inf, offer.get("capacity") or math.inf)
    fewest = max(math.ceil(quantity / limit), 1)
    billed = max(quantity, offer.get("min_order") or 0)
    reached = billed >= (offer.get("discount_from") or math.inf)
    material = billed * offer["price"] * (1 - offer["discount_percent"] / 100 if reached else 1)
    return min(
        (
            material
            + offer.get("order_cost", 0) * (1, n, quantity)[basis]
            + n * km * offer["fee_per_km"]
            + quantity * days * order.get("holding_cost", 0) / (2 * n),
            n,
        )
        for n in range(fewest, max(fewest, days) + 1)
    )


def random_case(seed, orders, suppliers, limited=False):
    draw = random.Random(seed)
    needs = [
        need(
            draw.randint(0, 40),
            MONDAY + timedelta(draw.randint(0, 20)),
            site=f"Site {index}",
            quantity=draw.randint(1, 200),
            storage=draw.choice([None, draw.randint(3, 80)]),
            holding_cost=draw.choice([0, draw.uniform(0, 2)]),
        )
        for index in range(orders)
    ]
    quotes = [
        quote(
            f"Supplier {index}",
            draw.uniform(8, 14),
            fee_per_km=draw.uniform(0.5, 3),
            capacity=draw.choice([None, draw.randint(5, 60)]),
            order_cost=draw.uniform(0, 5),
            lead_days=draw.randint(0, 9),
            min_order=draw.choice([None, draw.randint(1, 90)]),
            supply_limit=draw.choice([None, *draw.sample(range(300), 5)]) if limited else None,
        )
        | draw.choice([{}, {"discount_from": draw.randint(20, 150), "discount_percent": 12}])
        for index in range(suppliers)
    ]
    km = {
        (offer["supplier"], order["site"]): draw.choice([0, *draw.sample(range(1, 30), 6)])
        for offer in quotes
        for order in needs
    }
    return needs, quotes, km
