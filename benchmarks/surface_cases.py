"""Real roads with synthetic orders, as files that every contender can read."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from measuring import REAL_DATA, Measured, measure, start_qgis
from osgeo import ogr, osr

from sitesupply.logistics.roads.building import build_network
from sitesupply.logistics.roads.distances import Places

_DRIVABLE = {
    "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential",
    "living_street", "service", "road",
}  # fmt: skip


@dataclass(frozen=True)
class City:
    name: str
    original: Path
    epsg: int


SAN_FRANCISCO = City("San Francisco", REAL_DATA / "roads/sf_datasf/stclines_streets.shp", 32610)
PORTO = City("Porto", REAL_DATA / "roads/porto.osm.pbf", 32629)


@dataclass(frozen=True)
class Case:
    roads: Path
    """The drivable lines in metres, with a field `oneway` of yes or no."""
    orders: Path
    suppliers: np.ndarray
    sites: np.ndarray


def make_case(city: City, folder: Path, suppliers: int, sites: int, orders: int) -> Case:
    """Suppliers stand anywhere, and sites in the half of the roads nearest the middle."""
    roads = folder / f"{city.epsg}.gpkg"
    lines = _plain_roads(city)
    if not roads.exists():
        _write(roads, lines, city.epsg)
    random = np.random.default_rng(1)
    xy = _connected_positions(lines, random)
    from_middle = np.hypot(*(xy - np.median(xy, axis=0)).T)
    central = xy[suppliers:][from_middle[suppliers:] < np.median(from_middle)]
    case = Case(
        roads, folder / f"{city.epsg}-{sites}-{orders}.gpkg", xy[:suppliers], central[:sites]
    )
    _write(case.orders, _orders(case, orders, random), city.epsg)
    return case


def run_algorithm(name: str, parameters: dict[str, Any]) -> Measured:
    """The whole algorithm, with every usual output. Its value is the numbers that it returns."""
    import processing

    registry = start_qgis()[0].processingRegistry()
    destinations = registry.algorithmById(f"sitesupply:{name}").destinationParameterDefinitions()
    outputs = {each.name(): "TEMPORARY_OUTPUT" for each in destinations if each.createByDefault()}
    call = outputs | {key: str(v) if isinstance(v, Path) else v for key, v in parameters.items()}

    def work() -> dict[str, Any]:
        results = processing.run(f"sitesupply:{name}", call)
        return {key: value for key, value in results.items() if isinstance(value, float | str)}

    return measure(work)


def _plain_roads(city: City) -> pd.DataFrame:
    source = ogr.Open(str(city.original))
    is_osm = city.original.suffix == ".pbf"
    layer = source.ExecuteSQL("SELECT * FROM lines") if is_osm else source.GetLayer(0)
    transform = osr.CoordinateTransformation(layer.GetSpatialRef(), _crs(city.epsg))
    rows = []
    for feature in layer:
        if is_osm and (feature["highway"] or "").removesuffix("_link") not in _DRIVABLE:
            continue
        geometry = feature.GetGeometryRef()
        if not np.isfinite(geometry.Length()) or not geometry.Length():
            continue
        geometry.FlattenTo2D()
        geometry.Transform(transform)
        line = shapely.from_wkb(bytes(geometry.ExportToWkb()))
        tags = (feature["other_tags"] or "") if is_osm else ""
        backward = '"oneway"=>"-1"' in tags
        oneway = backward or '"oneway"=>"yes"' in tags or '"roundabout"' in tags
        for part in shapely.get_parts(line.reverse() if backward else line):
            rows.append({"oneway": "yes" if oneway else "no", "geometry": part})
    return pd.DataFrame(rows)


def _connected_positions(lines: pd.DataFrame, random: np.random.Generator) -> np.ndarray:
    """Vertices that can reach the others and be reached by them."""
    xy = random.permutation(np.unique(shapely.get_coordinates(lines["geometry"]), axis=0))[:800]
    places = Places("place", ("",) * len(xy), shapely.points(xy))
    hubs, network = Places("hub", ("",) * 5, places.points[:5]), build_network(lines)
    km = network.between(hubs, places).distance_km + network.between(places, hubs).distance_km.T
    return xy[np.isfinite(km).sum(axis=0) >= 3]


def _orders(case: Case, count: int, random: np.random.Generator) -> pd.DataFrame:
    """Each supplier and each site has orders, and no site can take a full truck."""
    supplier = random.permutation(np.arange(count) % len(case.suppliers))
    site = np.arange(count) % len(case.sites)
    start = pd.Timestamp("2027-03-01") + pd.to_timedelta(random.integers(0, 200, count), "D")
    finish = start + pd.to_timedelta(random.integers(10, 90, count), "D")
    return pd.DataFrame(
        {
            "site": [f"Site {number + 1}" for number in site],
            "activity": "Build",
            "material": [f"Material {number + 1}" for number in supplier],
            "quantity": random.lognormal(5, 0.8, count).round(1),
            "unit": "t",
            "start": start.strftime("%Y-%m-%d"),
            "finish": finish.strftime("%Y-%m-%d"),
            "storage": random.uniform(2, 10, count).round(1),
            "holding_cost": 0.05,
            "supplier": [f"Supplier {number + 1}" for number in supplier],
            "fee_per_km": 4.5,
            "capacity": 24.0,
            "geometry": shapely.linestrings(
                np.stack([case.suppliers[supplier], case.sites[site]], axis=1)
            ),
        }
    )


def _crs(epsg: int) -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    return crs


def _write(path: Path, frame: pd.DataFrame, epsg: int) -> None:
    target = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = target.CreateLayer("lines", _crs(epsg), ogr.wkbLineString)
    fields = frame.drop(columns="geometry")
    for name, kind in fields.dtypes.items():
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTReal if kind.kind == "f" else ogr.OFTString))
    layer.StartTransaction()
    for values, line in zip(fields.to_dict("records"), frame["geometry"], strict=True):
        feature = ogr.Feature(layer.GetLayerDefn())
        for name, value in values.items():
            feature[name] = value
        feature.SetGeometry(ogr.CreateGeometryFromWkb(line.wkb))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
