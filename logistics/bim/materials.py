"""What an element is made of, and each material's share of its volume."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sitesupply.logistics.bim.formulas import profile_area

AIR = "Air gap"
_PLACEHOLDERS = {"", "<unnamed>", "unnamed", "undefined", "notdefined", "<by category>"}


@dataclass(frozen=True)
class Share:
    material: str | None
    fraction: float
    layers: int = 1
    """How many times the material covers the face of a wall or a slab."""


@dataclass(frozen=True)
class Makeup:
    shares: tuple[Share, ...] = (Share(None, 1.0),)
    thickness_m: float | None = None
    """Of all layers together."""
    assumption: str | None = None
    """How the volume was split, where the model does not say."""

    @property
    def is_unknown(self) -> bool:
        return all(share.material is None for share in self.shares)


def read_makeup(definition: Any, length_m: float, widths: Mapping[str, float]) -> Makeup:
    """`definition` is any IfcMaterialSelect. `widths` are its constituents', by name."""
    match definition.is_a():
        case "IfcMaterial":
            return Makeup((Share(_name(definition), 1.0),))
        case "IfcMaterialLayerSetUsage":
            return _layered(definition.ForLayerSet.MaterialLayers, length_m)
        case "IfcMaterialLayerSet":
            return _layered(definition.MaterialLayers, length_m)
        case "IfcMaterialProfileSetUsage" | "IfcMaterialProfileSetUsageTapering":
            return _profiled(definition.ForProfileSet.MaterialProfiles)
        case "IfcMaterialProfileSet":
            return _profiled(definition.MaterialProfiles)
        case "IfcMaterialConstituentSet":
            return _constituted(definition.MaterialConstituents or (), length_m, widths)
        case "IfcMaterialList":
            names = dict.fromkeys(_name(material) for material in definition.Materials)
            return _equal(list(names), "The list of materials gives no shares")
    if definition.is_a("IfcMaterialLayer"):
        return _layered([definition], length_m)
    return Makeup((Share(_name(definition.Material), 1.0),))  # one profile or constituent


def _layered(layers: Sequence[Any], length_m: float) -> Makeup:
    names = [
        _name(layer.Material) or (AIR if layer.IsVentilated is True else None)
        for layer in layers or ()
    ]
    return _by_thickness(
        names, [max(each.LayerThickness or 0, 0) for each in layers or ()], length_m
    )


def _by_thickness(names: list[str | None], widths: list[float], length_m: float) -> Makeup:
    if sum(widths) <= 0:
        return _equal(names, "The layers have no thickness")
    return Makeup(_shares(names, widths, layered=True), sum(widths) * length_m)


def _profiled(profiles: Sequence[Any]) -> Makeup:
    names = [_name(profile.Material) for profile in profiles or ()]
    areas = [profile_area(profile.Profile) or 0.0 for profile in profiles or ()]
    if len(set(names)) < 2 or not all(areas):
        return _equal(names, "The profiles' areas are not known")
    return Makeup(_shares(names, areas))


def _constituted(parts: Sequence[Any], length_m: float, widths: Mapping[str, float]) -> Makeup:
    names = [_name(part.Material) for part in parts]
    if parts and all(part.Name in widths and not part.Fraction for part in parts):
        return _by_thickness(names, [widths[part.Name] for part in parts], length_m)
    total = sum(part.Fraction or 0 for part in parts)
    if total <= 0:
        return _equal(names, "The constituents have no fractions")
    unstated = sum(part.Fraction is None for part in parts)
    rest = max(1 - total, 0) / max(unstated, 1)
    shares = _shares(names, [rest if part.Fraction is None else part.Fraction for part in parts])
    if unstated:
        return Makeup(shares, assumption="Constituents without a fraction share the rest equally.")
    if abs(total - 1) > 0.01:
        text = f"The constituents' fractions add up to {total:.3g}, and were scaled to 1."
        return Makeup(shares, assumption=text)
    return Makeup(shares)


def _equal(names: list[str | None], cause: str) -> Makeup:
    if not names:
        return Makeup()
    shares = _shares(names, [1.0] * len(names))
    return Makeup(shares, assumption=f"{cause}: split equally." if len(shares) > 1 else None)


def _shares(
    names: list[str | None], weights: list[float], layered: bool = False
) -> tuple[Share, ...]:
    totals = dict.fromkeys(names, 0.0)
    for name, weight in zip(names, weights, strict=True):
        totals[name] += weight
    return tuple(
        Share(name, weight / sum(weights), names.count(name) if layered else 1)
        for name, weight in totals.items()
    )


def _name(material: Any) -> str | None:
    name = "" if material is None else " ".join((material.Name or "").split())
    return None if name.lower() in _PLACEHOLDERS else name
