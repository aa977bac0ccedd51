"""Where a site is: LOCATION, else the map conversion, else IfcSite's latitude and longitude."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from sitesupply.logistics.bim.anchors import Anchor, anchor_at, map_anchor, site_anchor
from sitesupply.logistics.bim.georeference import (
    MapConversion,
    read_map_conversion,
    read_site_position,
    true_north_turn,
)
from sitesupply.logistics.bim.measuring import Geometry
from sitesupply.logistics.bim.takeoff import TakeOff
from sitesupply.logistics.ground import LONLAT, Ground
from sitesupply.logistics.progress import SILENT, Progress

_CONFLICT_KM = 1.0
_SHRUNK_M = 15_000
_TEMPLATE_KM = 0.3
# Where project templates put a model until someone moves it.
_TEMPLATE_PLACES = (
    ("Boston", -71.0568, 42.3587),
    ("Boston", -71.0330, 42.2130),
    ("Waltham", -71.2581, 42.4149),
    ("Chicago", -87.6394, 41.8744),
    ("London", -0.1262, 51.5002),
    ("Amersfoort", 5.3833, 52.1500),
    ("Boulder", -105.2421, 40.0183),
)


@dataclass(frozen=True)
class Placement:
    point: shapely.Point
    """In ground metres."""
    anchors: tuple[Anchor, ...]
    """One for each model."""


@dataclass(frozen=True)
class _Claim:
    """Where one model says that it is."""

    file: str
    anchor: Anchor
    source: str
    is_surveyed: bool
    doubt: str | None = None


def place_site(
    takeoff: TakeOff,
    ground: Ground,
    location: tuple[float, float] | None = None,
    progress: Progress = SILENT,
) -> Placement | None:
    """`location` is a longitude and a latitude. Without any position, this warns and gives None."""
    middles, claims = [], []
    for geometry in takeoff.geometries:
        with geometry.model.reading():
            own = [e for e in takeoff.elements if e.model is geometry.model]
            middles.append(geometry.middle(own)[:2])
            claims.append(_claim(geometry, middles[-1], ground, SILENT if location else progress))
    made = [claim for claim in claims if claim is not None]
    best = min(made, key=lambda c: (not c.is_surveyed, c.doubt is not None), default=None)
    if location is not None:
        main = next((g for g in takeoff.geometries if g.measured), takeoff.geometries[0])
        middle = middles[takeoff.geometries.index(main)]
        anchors = [anchor_at(*location, middle, _turn(main))] * len(claims)
        progress.message(f"The site is at LOCATION, {_words(*location)}.")
        if best and not best.doubt and (km := best.anchor.distance_km(*location)) > _CONFLICT_KM:
            tell = progress.warning if best.is_surveyed else progress.message
            tell(f"LOCATION is {km:,.1f} km from {best.file}'s own position ({best.source}).")
    elif best is None:
        progress.warning(
            "The model has no position, so its demand is not on the map. Set LOCATION."
        )
        return None
    else:
        _report(best, made, progress)
        location = best.anchor.lonlat
        # Discipline models share their coordinates, unless each is tied to the map by itself.
        anchors = [c.anchor if c and c.is_surveyed else best.anchor for c in claims]
    x, y = ground.project_xy(np.array(location[:1]), np.array(location[1:]), LONLAT)
    return Placement(shapely.Point(x[0], y[0]), tuple(anchors))


def _claim(
    geometry: Geometry, middle: np.ndarray, ground: Ground, progress: Progress
) -> _Claim | None:
    model, length_m = geometry.model, geometry.units.length_m
    site = read_site_position(model, length_m)
    by_site = None if site is None else site_anchor(site, middle, _turn(geometry))
    conversion = read_map_conversion(model, length_m)
    if conversion is not None:
        anchor = _by_map(geometry, conversion, middle, by_site, ground, progress)
        if anchor is not None:
            if site and (km := anchor.distance_km(site.lon, site.lat)) > _CONFLICT_KM:
                progress.warning(
                    f"{model.name}: the map conversion and IfcSite ({_words(site.lon, site.lat)}) "
                    f"conflict: they are {km:,.0f} km apart. The map conversion is used. If that "
                    "is wrong, set LOCATION."
                )
            return _Claim(model.name, anchor, conversion.source, is_surveyed=True)
    if by_site is None:
        return None
    return _Claim(model.name, by_site, "IfcSite", is_surveyed=False, doubt=_doubt(by_site))


def _by_map(
    geometry: Geometry,
    conversion: MapConversion,
    middle: np.ndarray,
    by_site: Anchor | None,
    ground: Ground,
    progress: Progress,
) -> Anchor | None:
    where = f"{geometry.model.name}: its {conversion.source}"
    if math.hypot(conversion.east, conversion.north, *middle) < 1000 and conversion.crs != LONLAT:
        progress.warning(f"{where} leaves the model at the map's origin, and is not used.")
        return None
    length_m = geometry.units.length_m
    scale = _true_scale(conversion, length_m)
    # Exporters mix up the units, so others are tried where the declared one is off the map.
    units = dict.fromkeys((conversion.unit_m, None, length_m)) if conversion.crs else {}
    readings = [(u, map_anchor(conversion, u, scale, middle, ground)) for u in units]
    found = [(unit, anchor) for unit, anchor in readings if anchor is not None]
    if not found:
        progress.warning(
            f"{where} is not used: its CRS '{conversion.crs_name[:60]}' is unknown, or its "
            "coordinates do not lie in it. Correct the model, or set LOCATION."
        )
        return None
    # Metres that are declared as millimetres stay on the map, but shrink to near its origin.
    offset = math.hypot(conversion.east, conversion.north)
    found.sort(key=lambda f: (f[0] or 1) < 0.1 and offset * (f[0] or 1) < _SHRUNK_M)
    agreeing = [f for f in found if by_site and f[1].distance_km(*by_site.lonlat) < _CONFLICT_KM]
    unit_m, anchor = (agreeing or found)[0]
    if unit_m != conversion.unit_m:
        progress.warning(
            f"{where} makes sense only with eastings and northings in "
            f"{'the unit of its CRS' if unit_m is None else 'the unit of the model'}, and was read "
            "so. Check the site on the map."
        )
    if abs(scale - 1) > 0.01:
        progress.warning(f"{where} scales the model by {scale:.4g}. Quantities are not scaled.")
    return anchor


def _true_scale(conversion: MapConversion, length_m: float) -> float:
    """The scale without the change of unit, which exporters put in, leave out or invert."""
    ratios = [length_m / unit for unit in (conversion.unit_m or 1.0, 1.0, 0.3048)]
    readings = [conversion.scale * r**power for r in ratios for power in (-1, 1)]
    nearest = min([conversion.scale, *readings], key=lambda scale: abs(scale - 1))
    return nearest if abs(nearest - 1) < 0.01 else conversion.scale / ratios[0]


def _turn(geometry: Geometry) -> float:
    conversion = read_map_conversion(geometry.model, geometry.units.length_m)
    return (conversion and conversion.turn) or true_north_turn(geometry.model)


def _doubt(anchor: Anchor) -> str | None:
    for name, lon, lat in _TEMPLATE_PLACES:
        if anchor.distance_km(lon, lat) < _TEMPLATE_KM:
            return f"is an authoring tool's default position, in {name}"
    if all(abs(degrees * 60 - round(degrees * 60)) < 1e-6 for degrees in anchor.lonlat):
        return "is given in whole minutes, as a town's default position is, and may be far off"
    return None


def _report(best: _Claim, claims: Sequence[_Claim], progress: Progress) -> None:
    place = _words(*best.anchor.lonlat)
    progress.message(f"The site is at {place}, by {best.source} in {best.file}.")
    if best.doubt:
        progress.warning(f"{best.file}: {place} {best.doubt}. Set LOCATION to the real site.")
    for claim in claims:
        if not claim.doubt and (km := claim.anchor.distance_km(*best.anchor.lonlat)) > _CONFLICT_KM:
            progress.warning(
                f"The positions of {claim.file} and {best.file} conflict: they are {km:,.0f} km "
                f"apart. That of {best.file} is used. If that is wrong, set LOCATION."
            )


def _words(lon: float, lat: float) -> str:
    return f"{abs(lon):.5f} {'EW'[lon < 0]}, {abs(lat):.5f} {'NS'[lat < 0]}"
