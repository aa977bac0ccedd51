"""What a model says about its place on Earth."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from ifcopenshell.util.placement import get_axis2placement, get_local_placement

from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.bim.units import unit_size

_EPSG = re.compile(
    r"EPSG\D{0,12}?(?:\d(?:\.\d+)*[:/])?(\d{4,6})\b|^\s*(\d{4,6})\s*$", re.IGNORECASE
)
_UTM = re.compile(r"UTM\D{0,8}(\d{1,2})\s*([NS])\b", re.IGNORECASE)
_NAMED_UNITS = {
    "milli": 1e-3,
    "mm": 1e-3,
    "centi": 1e-2,
    "foot": 0.3048,
    "feet": 0.3048,
    "met": 1.0,
}


@dataclass(frozen=True)
class MapConversion:
    """An IfcMapConversion, or the property sets that stand for it in IFC2X3."""

    source: str
    crs_name: str
    crs: str | None
    """None if the name is not one that can be looked up."""
    east: float
    north: float
    unit_m: float | None
    """The unit of `east` and `north`, if the model names it."""
    turn: float
    """From the map's east to the model's x, anticlockwise, in radians."""
    scale: float
    origin: np.ndarray
    """The point of the model that is at `east` and `north`, in metres."""


@dataclass(frozen=True)
class SitePosition:
    lon: float
    lat: float
    origin: np.ndarray
    """The point of the model that is there, in metres."""


def read_map_conversion(model: Model, length_m: float) -> MapConversion | None:
    operations = sorted(
        model.all("IfcCoordinateOperation"),
        key=lambda each: getattr(each.SourceCRS, "ContextType", None) != "Model",
    )
    for operation in operations:
        values = operation.get_info()
        target = {} if operation.TargetCRS is None else operation.TargetCRS.get_info()
        if operation.is_a("IfcRigidOperation"):
            values["Eastings"] = operation.FirstCoordinate.wrappedValue
            values["Northings"] = operation.SecondCoordinate.wrappedValue
        texts = [t.WellKnownText for t in model.all("IfcWellKnownText")]
        return _conversion(operation.is_a(), values, target, texts, _origin(model, length_m))
    sets = {(each.Name or "").lower(): each for each in _georeferencing_sets(model)}
    if (found := sets.get("epset_mapconversion")) is None:
        return None
    values, target = _properties(found), _properties(sets.get("epset_projectedcrs"))
    target.setdefault("Name", values.get("TargetCRS"))
    return _conversion(found.Name, values, target, [], _origin(model, length_m))


def read_site_position(model: Model, length_m: float) -> SitePosition | None:
    """The latitude and longitude of the first IfcSite that has them. 0, 0 means not set."""
    for site in model.all("IfcSite"):
        if site.RefLongitude and site.RefLatitude:
            lon, lat = _degrees(site.RefLongitude), _degrees(site.RefLatitude)
            lon = lon - 360 if 180 < lon <= 360 else lon
            if (lon or lat) and abs(lon) <= 180 and abs(lat) <= 90:
                is_local = site.ObjectPlacement and site.ObjectPlacement.is_a("IfcLocalPlacement")
                matrix = get_local_placement(site.ObjectPlacement) if is_local else np.eye(4)
                return SitePosition(lon, lat, matrix[:2, 3] * length_m)
    return None


def true_north_turn(model: Model) -> float:
    """From true east to the model's x, anticlockwise, in radians."""
    context = _model_context(model)
    if context is None or context.TrueNorth is None:
        return 0.0
    x, y = context.TrueNorth.DirectionRatios[:2]
    return math.atan2(x, y)


def _conversion(
    source: str,
    values: Mapping[str, Any],
    target: Mapping[str, Any],
    well_known_texts: list[str],
    origin: np.ndarray,
) -> MapConversion:
    def number(name: str) -> float:
        try:
            return float(values.get(name) or 0)
        except ValueError:
            return math.nan

    return MapConversion(
        source,
        str(target.get("Name") or ""),
        _crs(target) or next(iter(well_known_texts), None),
        number("Eastings"),
        number("Northings"),
        _map_unit_m(target.get("MapUnit")),
        math.atan2(number("XAxisOrdinate"), number("XAxisAbscissa")),
        number("Scale") or 1.0,
        origin,
    )


def _crs(target: Mapping[str, Any]) -> str | None:
    name, description = (str(target.get(key) or "") for key in ("Name", "Description"))
    for text in (name, description):
        if re.match(r"\s*(PROJCS|PROJCRS|COMPD_CS|COMPOUNDCRS)\[", text):
            return text
        if found := _EPSG.search(text):
            return f"EPSG:{found[1] or found[2]}"
    # These datums agree within a few metres. An older one, such as ED50, is 200 m off.
    words = " ".join(str(value) for value in target.values() if isinstance(value, str))
    zone = _UTM.search(f"{words} UTM {target.get('MapZone')}")
    if zone and re.search(r"WGS[\s_]?(19)?84|ETRS[\s_]?(19)?89|NAD[\s_]?83", words, re.IGNORECASE):
        return f"EPSG:{(32600 if zone[2].upper() == 'N' else 32700) + int(zone[1])}"
    return None


def _map_unit_m(unit: Any) -> float | None:
    if isinstance(unit, str):
        return next((size for word, size in _NAMED_UNITS.items() if word in unit.lower()), None)
    return None if unit is None else unit_size(unit)


def _georeferencing_sets(model: Model) -> list[Any]:
    return [
        relation.RelatingPropertyDefinition
        for holder in (*model.all("IfcSite"), *model.all("IfcProject"))
        for relation in holder.IsDefinedBy or ()
        if relation.is_a("IfcRelDefinesByProperties")
        and hasattr(relation.RelatingPropertyDefinition, "HasProperties")
    ]


def _properties(property_set: Any) -> dict[str, Any]:
    return {
        each.Name: each.NominalValue.wrappedValue
        for each in (() if property_set is None else property_set.HasProperties)
        if each.is_a("IfcPropertySingleValue") and each.NominalValue is not None
    }


def _model_context(model: Model) -> Any:
    contexts = model.file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    return min(contexts, key=lambda context: context.ContextType != "Model", default=None)


def _origin(model: Model, length_m: float) -> np.ndarray:
    context = _model_context(model)
    if context is None or context.WorldCoordinateSystem is None:
        return np.zeros(2)
    return get_axis2placement(context.WorldCoordinateSystem)[:2, 3] * length_m


def _degrees(parts: tuple[int, ...]) -> float:
    """Degrees, minutes, seconds and millionths. Some exporters sign only the first of them."""
    size = sum(abs(p) / per for p, per in zip(parts, (1, 60, 3600, 3.6e9), strict=False))
    return -size if min(parts) < 0 else size
