"""The elements of a model, with all that can be read without measuring them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sitesupply.logistics.bim.bodies import body_of
from sitesupply.logistics.bim.figures import UNKNOWN, Figures
from sitesupply.logistics.bim.kinds import Form, Kind, kind_of
from sitesupply.logistics.bim.materials import Makeup, Share, read_makeup
from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.bim.phases import standing_elements
from sitesupply.logistics.bim.relations import Relations
from sitesupply.logistics.bim.stated import layer_widths, stated_figures
from sitesupply.logistics.bim.units import Units
from sitesupply.logistics.progress import Progress, checkpoint

_LISTED = ("IfcElement", "IfcSpace", "IfcSpatialZone", "IfcAnnotation", "IfcGrid", "IfcProxy")
_NO_MAKEUP = Makeup()


@dataclass(eq=False, slots=True)
class Element:
    """Each step of the take-off fills in more of it."""

    model: Model
    entity: Any
    guid: str
    kind: Kind
    name: str | None
    storey: str | None
    parents: tuple[str, ...]
    """The GUIDs of all that hold it, nearest first."""
    type_name: str | None = None
    whole: str | None = None
    """The GUID of the element that it is a part of."""
    body: Any = None
    has_openings: bool = False
    makeup: Makeup = _NO_MAKEUP
    stated: Figures = UNKNOWN
    gross: Figures = UNKNOWN
    """Stated before openings are cut out: the last resort."""
    figures: Figures = UNKNOWN
    """Those that are taken off."""
    source: str = "none"
    """Where its volume, or else its main figure, comes from."""
    left_out: str | None = None
    """Why it is not counted."""
    standing: str | None = None
    """Its status if it is there already: it is taken off, but not bought."""
    flagged: bool = False
    """Its geometry is open or broken."""
    notes: list[str] = field(default_factory=list)

    @property
    def is_measurable(self) -> bool:
        return self.body is not None or self.stated.completed_by(self.gross) != UNKNOWN


def read_elements(model: Model, units: Units, progress: Progress) -> list[Element]:
    """Every element, and the spaces and other products that might be taken for one."""
    reader = _Reader(model, units, Relations(model, progress))
    entities = sorted((e for name in _LISTED for e in model.all(name)), key=lambda e: e.id())
    standing = standing_elements(model, progress)
    elements = []
    for index, entity in enumerate(entities):
        if index % 200 == 0:
            checkpoint(progress, index / len(entities))
        elements.append(reader.element(entity))
        elements[-1].standing = standing.get(entity.id())
    return elements


class _Reader:
    def __init__(self, model: Model, units: Units, relations: Relations) -> None:
        self._model, self._units, self._relations = model, units, relations
        self._makeups: dict[int, Makeup] = {}

    def element(self, entity: Any) -> Element:
        number, kind = entity.id(), kind_of(entity.is_a(True))
        parents, storey = self._relations.whereabouts(number)
        guid = entity.GlobalId or f"{self._model.name}#{number}"
        element = Element(self._model, entity, guid, kind, entity.Name or None, storey, parents)
        if reason := _why_not_material(entity, kind):
            element.left_out = reason
            return element
        its_type = self._relations.type.get(number)
        element.type_name = (entity.ObjectType if its_type is None else its_type.Name) or None
        element.whole = next((whole.GlobalId for whole in self._relations.wholes(number)), None)
        element.body = body_of(entity)
        element.has_openings = self._relations.has_openings(number)
        element.stated, element.gross = stated_figures(
            self._relations.quantity_sets(number), kind.form, element.has_openings, self._units
        )
        if kind.form in (Form.PIECE, Form.RUN):
            element.makeup = Makeup((Share(kind.noun, 1.0),))
        else:
            self._find_makeup(element)
        self._complete_area(element)
        return element

    def _find_makeup(self, element: Element) -> None:
        number = element.entity.id()
        element.makeup = self._makeup(number)
        if element.makeup.is_unknown and not element.kind.is_insert:
            inherited = (self._makeup(whole.id()) for whole in self._relations.wholes(number))
            if makeup := next((each for each in inherited if not each.is_unknown), None):
                element.makeup = Makeup(makeup.shares, None, makeup.assumption)
                element.notes.append("It has the material of the element that it is a part of.")
        if element.makeup.assumption:
            element.notes.append(element.makeup.assumption)

    def _makeup(self, number: int) -> Makeup:
        definition = self._relations.material(number)
        if definition is None:
            return _NO_MAKEUP
        length_m = self._units.length_m
        if definition.is_a("IfcMaterialConstituentSet"):
            widths = layer_widths(self._relations.quantity_sets(number))
            return read_makeup(definition, length_m, widths)
        if (key := definition.id()) not in self._makeups:
            self._makeups[key] = read_makeup(definition, length_m, {})
        return self._makeups[key]

    def _complete_area(self, element: Element) -> None:
        """An area that follows from other stated figures saves meshing for it."""
        stated, entity, area = element.stated, element.entity, None
        is_sheet = element.kind.form in (Form.WALL, Form.SHEET)
        if element.kind.family in ("IfcDoor", "IfcWindow"):
            if entity.OverallWidth and entity.OverallHeight:
                area = entity.OverallWidth * entity.OverallHeight * self._units.length_m**2
        elif is_sheet and stated.volume_m3 and element.makeup.thickness_m:
            area = stated.volume_m3 / element.makeup.thickness_m
        element.stated = stated.completed_by(Figures(area_m2=area))


def _why_not_material(entity: Any, kind: Kind) -> str | None:
    if kind.form is Form.NOTHING:
        return f"{kind.noun}: not a building material."
    if kind.family == "IfcBuildingElementProxy":
        # IFC2X3 has no predefined type for these, and names them in the object type.
        words = f"{entity[len(entity) - 1]} {entity.ObjectType}".upper().replace(" ", "")
        if "PROVISIONFOR" in words:
            return "A provision for a void or a space: not a building material."
    return None
