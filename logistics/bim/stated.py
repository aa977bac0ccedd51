"""The quantities that a model states for an element."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sitesupply.logistics.bim.figures import Figures
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.units import Units, unit_size

# Names without spaces and case, the better first.
_NET = {
    "IfcQuantityVolume": ("netvolume",),
    "IfcQuantityArea": ("netsidearea", "netsidearealeft", "netarea", "netceilingarea"),
    "IfcQuantityLength": ("length", "nominallength"),
}
_GROSS = {
    "IfcQuantityVolume": ("grossvolume", "volume"),
    "IfcQuantityArea": ("grosssidearea", "grossarea", "grossceilingarea", "area"),
    "IfcQuantityLength": (),
}
_VALUE, _UNIT = 3, 2  # the attributes' positions in every IfcPhysicalSimpleQuantity


def stated_figures(
    quantity_sets: Sequence[Any], form: Form, has_openings: bool, units: Units
) -> tuple[Figures, Figures]:
    """(net, gross) in metres. A gross figure is the net one too where nothing is cut out."""
    found = _by_name(quantity_sets)

    def best(ifc_class: str, names: dict[str, tuple[str, ...]], size: float) -> float | None:
        for name in names[ifc_class]:
            if (quantity := found.get((ifc_class, name))) is not None:
                own = quantity[_UNIT]
                factor = size if own is None else unit_size(own)
                if factor:
                    return quantity[_VALUE] * factor
        return None

    def figures(names: dict[str, tuple[str, ...]]) -> Figures:
        # For other solids, exporters mean the whole surface by "area".
        has_face = form is not Form.SOLID
        return Figures(
            best("IfcQuantityVolume", names, units.volume_m3),
            best("IfcQuantityArea", names, units.area_m2) if has_face else None,
            best("IfcQuantityLength", names, units.length_m),
        ).for_form(form)

    net, gross = figures(_NET), figures(_GROSS)
    return (net if has_openings else net.completed_by(gross)), gross


def layer_widths(quantity_sets: Sequence[Any]) -> dict[str, float]:
    """The widths, by name, with which some exporters describe layers as constituents."""
    return {
        quantity.Name: part[_VALUE]
        for quantity_set in quantity_sets
        for quantity in quantity_set.Quantities or ()
        if quantity.is_a("IfcPhysicalComplexQuantity")
        for part in quantity.HasQuantities
        if part.is_a("IfcQuantityLength") and part.Name == "Width" and part[_VALUE] is not None
    }


def _by_name(quantity_sets: Sequence[Any]) -> dict[tuple[str, str], Any]:
    """The standard's base quantities win over an authoring tool's own. Zero means not stated."""
    found = {}
    for quantity_set in sorted(quantity_sets, key=lambda s: "BaseQuantities" in (s.Name or "")):
        for quantity in quantity_set.Quantities or ():
            if (ifc_class := quantity.is_a()) in _NET:
                name = (quantity[0] or "").replace(" ", "").lower()
                if name in _NET[ifc_class] or name in _GROSS[ifc_class]:
                    value = quantity[_VALUE]
                    if isinstance(value, int | float) and 0 < value < math.inf:
                        found[ifc_class, name] = quantity
    return found
