"""How each IFC class is taken off."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass
from enum import Enum

import ifcopenshell


class Form(Enum):
    """Which figures describe an element."""

    WALL = "volume and the area of one side"
    SHEET = "volume and the area of one face"
    BAR = "volume and length"
    SOLID = "volume"
    RUN = "length"
    PIECE = "count"
    NOTHING = "not material"


# An element has the form of the nearest of its classes that is listed.
_CLASSES = {
    Form.WALL: "IfcWall IfcCurtainWall",
    Form.SHEET: "IfcSlab IfcRoof IfcCovering IfcPlate IfcPavement IfcCourse IfcRampFlight",
    Form.BAR: "IfcBeam IfcColumn IfcMember IfcPile IfcReinforcingBar IfcTendon IfcRail IfcKerb",
    Form.SOLID: "IfcElement",
    Form.RUN: "IfcFlowSegment",
    Form.PIECE: "IfcDoor IfcWindow IfcFurnishingElement IfcDistributionElement IfcTransportElement "
    "IfcMechanicalFastener IfcEquipmentElement IfcElectricalElement IfcSign IfcBearing "
    "IfcTendonAnchor IfcVibrationIsolator IfcVibrationDamper",
    Form.NOTHING: "IfcProduct IfcFeatureElement IfcVirtualElement IfcGeographicElement "
    "IfcGeotechnicalElement IfcVehicle",
}
_FORMS = {name: form for form, names in _CLASSES.items() for name in names.split()}
_INSERTS = {"IfcReinforcingElement", "IfcDiscreteAccessory", "IfcFastener"}


@dataclass(frozen=True)
class Kind:
    classes: tuple[str, ...]
    """The class and its supertypes, nearest first."""
    form: Form
    family: str
    """The class without "StandardCase" or "ElementedCase"."""
    noun: str
    """Such as "Pipe segment"."""
    is_insert: bool
    """As a part, it is added to its whole, like a bar in a beam, and is no share of it."""


@functools.cache
def kind_of(qualified_class: str) -> Kind:
    """`qualified_class` is such as "IFC4.IfcWall"."""
    schema, _, name = qualified_class.partition(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name)
    classes = []
    while declaration is not None:
        classes.append(declaration.name())
        declaration = declaration.supertype()
    form = next(_FORMS[each] for each in classes if each in _FORMS)
    family = re.sub(r"(Standard|Elemented)Case$", "", classes[0])
    noun = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", family.removeprefix("Ifc")).capitalize()
    is_insert = form in (Form.PIECE, Form.RUN) or not _INSERTS.isdisjoint(classes)
    return Kind(tuple(classes), form, family, noun, is_insert)
