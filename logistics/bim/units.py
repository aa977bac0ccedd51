"""The size of a model's units in metres, square metres and cubic metres."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ifcopenshell.util.unit import get_prefix_multiplier

from sitesupply.logistics.bim.opening import Model

_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


@dataclass(frozen=True)
class Units:
    """A unit that the project does not declare is the SI one."""

    length_m: float = 1.0
    area_m2: float = 1.0
    volume_m3: float = 1.0
    declares_length: bool = True


def model_units(model: Model) -> Units:
    sizes = {
        unit.UnitType: unit_size(unit)
        for project in model.all("IfcProject")[:1]
        if project.UnitsInContext
        for unit in project.UnitsInContext.Units
        if unit.is_a("IfcNamedUnit") and unit.UnitType in ("LENGTHUNIT", "AREAUNIT", "VOLUMEUNIT")
    }
    return Units(
        sizes.get("LENGTHUNIT") or 1.0,
        sizes.get("AREAUNIT") or 1.0,
        sizes.get("VOLUMEUNIT") or 1.0,
        bool(sizes.get("LENGTHUNIT")),
    )


def unit_size(unit: Any) -> float | None:
    """A unit in its SI unit, or None if the model does not define it.

    A prefix belongs to the metre: MILLI CUBIC_METRE is a cubic millimetre, not a litre.
    """
    if unit.is_a("IfcSIUnit"):
        return get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.Name, 1)
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        base = unit_size(factor.UnitComponent)
        return None if base is None else base * factor.ValueComponent.wrappedValue
    return None
