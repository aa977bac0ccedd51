"""A large synthetic call of every algorithm. Each function writes its inputs into a folder."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
import sourcing
import takeoff
from osgeo import ogr, osr

Call = dict[str, Any]
EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "riverton"
_FIRST_DAY = np.datetime64("2027-03-01")


def _tables(folder: Path, **tables: Any) -> Call:
    for name, rows in tables.items():
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)
    return {name.upper(): folder / f"{name}.csv" for name in tables}


def _streets(folder: Path, side: int = 320) -> Path:
    """A grid of about 200,000 lines around the places of `sourcing.positions`."""
    lon, lat = np.meshgrid(np.linspace(2.9, 3.1, side), np.linspace(54.55, 54.67, side))
    xy = np.dstack([lon, lat])
    ends = [np.stack([a[:, :-1], a[:, 1:]], axis=2) for a in (xy, xy.transpose(1, 0, 2))]
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(folder / "streets.gpkg"))
    layer = package.CreateLayer("streets", crs, ogr.wkbLineString, ["SPATIAL_INDEX=NO"])
    layer.StartTransaction()
    for wkb in shapely.to_wkb(shapely.linestrings(np.concatenate(ends).reshape(-1, 2, 2))):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkb(wkb))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return folder / "streets.gpkg"


def _purchases(folder: Path, rows: int = 20_000, limited: bool = False) -> Call:
    sourcing.write_case(folder, rows, 500, 50, limited)
    files = {"DEMAND": folder / "demand.csv", "SUPPLIERS": folder / "quotes.csv"}
    return files | {"ROADS": sourcing.ROADS, "TIME_LIMIT": 8}


def _orders(folder: Path, rows: int, *names: str) -> Call:
    from sitesupply.tests.running import run

    files = {name: folder / f"{name.lower()}.gpkg" for name in ("ORDERS", *names)}
    run("selectsuppliers", **_purchases(folder, rows), **files)
    return files | {"ROADS": sourcing.ROADS}


def _centers(folder: Path, **options: float) -> Call:
    return _orders(folder, 2_000) | {"ROADS": _streets(folder), "SETUP_COST": 500} | options


def _activities(count: int) -> pd.DataFrame:
    """Chains of a hundred activities, a week apart."""
    number = np.arange(count)
    start = _FIRST_DAY + 7 * (number % 100)
    return pd.DataFrame(
        {
            "activity_id": [f"A{n}" for n in number],
            "activity": [f"Activity {n}" for n in number],
            "start": start,
            "finish": start + 4,
            "predecessors": [f"A{n - 1}" if n % 100 else "" for n in number],
        }
    )


def _schedule(folder: Path) -> Call:
    return _tables(folder, file=_activities(100_000))


def _delays(folder: Path) -> Call:
    activities = _activities(50_000)
    demand = activities.drop(columns="predecessors").assign(
        site="Site", material="Brick", quantity=10, unit="t", lon=3.0, lat=54.6
    )
    delays = activities[["activity_id"]][::100].assign(delay_days=6)
    return _tables(folder, activities=activities, delays=delays, demand=demand)


def _model(folder: Path) -> Call:
    takeoff.write_synthetic(folder / "walls.ifc", 20_000)
    dates = {"START": "2027-03-01", "FINISH": "2027-09-01"}
    return {"IFC": folder / "walls.ifc", "LOCATION": "3.0,54.6 [EPSG:4326]"} | dates


def _trips(folder: Path) -> Call:
    places = pd.DataFrame(sourcing.positions(np.random.default_rng(1), 500), columns=["lon", "lat"])
    places["name"] = [f"Place {number}" for number in places.index]
    ends = _tables(folder, origins=places[:100], destinations=places[100:])
    return ends | {"ROADS": _streets(folder)}


def _request(folder: Path) -> Call:
    return {"DEMAND": _purchases(folder)["DEMAND"]}


def _respondents(folder: Path) -> Call:
    answers = (("cost", 1, 4), ("carbon", 2, 2), ("time", 4, 1))
    rows = [(f"Person {number}", *answer) for number in range(1_000) for answer in answers]
    columns = ["respondent", "criterion", "best_over", "over_worst"]
    return _tables(folder, comparisons=pd.DataFrame(rows, columns=columns))


def _materials(folder: Path) -> Call:
    random, tables = np.random.default_rng(1), {}
    for name, column in (("components", "quantity"), ("alternatives", "amount")):
        one = pd.read_csv(EXAMPLE / "materials" / f"{name}.csv")
        table = pd.concat(one.assign(component=one["component"] + f" {n}") for n in range(10))
        tables[name] = table.assign(**{column: table[column] * random.uniform(1, 1.5, len(table))})
    options = {"MIN_LEED_POINTS": 2, "RADIUS_KM": 4.5}
    return _tables(folder, **tables) | {"SUPPLIERS": EXAMPLE / "materials/suppliers.csv"} | options


def _channels(folder: Path) -> Call:
    from sitesupply.tests.logistics.channels.random_cases import random_case

    case = random_case(1, 52, 20, materials=5, sites=1, delivery_cost=300)
    return _tables(folder, **case) | {"TIME_LIMIT": 8}


def _transfers(folder: Path, method: int) -> Call:
    from sitesupply.tests.logistics.transfers.cases import paper_like_case

    return _tables(folder, **paper_like_case(20, 20, 26)) | {"METHOD": method, "TIME_LIMIT": 20}


CASES: dict[str, Callable[[Path], Call]] = {
    "applydelays": _delays,
    "bestworstweights": _respondents,
    "costsurface": _centers,
    "ifcdemand": _model,
    "importschedule": _schedule,
    "locatecenters": partial(_centers, TIME_LIMIT=10),
    "planchannels": _channels,
    "planproject": partial(_purchases, rows=5_000),
    "plantransfers": partial(_transfers, method=0),
    "plantransfers:search": partial(_transfers, method=1),
    "requestquotes": _request,
    "roaddistances": _trips,
    "selectmaterials": _materials,
    "selectsuppliers": _purchases,
    "selectsuppliers:limits": partial(_purchases, rows=5_000, limited=True),
    "supplierrisk": lambda folder: _purchases(folder, 1_000) | {"DRAWS": 10_000},
    "truckmovements": lambda folder: _orders(folder, 20_000, "DELIVERIES"),
}
"""By the algorithm's id, and after a colon what sets a second case apart."""
