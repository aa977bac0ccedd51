"""A model's relationships, each read once. Asking element by element is several times slower."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.progress import Progress, checkpoint

_HOST, _OPENING, _PLACE = "RelatingBuildingElement", "RelatingOpeningElement", "RelatingStructure"


class Relations:
    """Every mapping is by the instance's number in the file."""

    def __init__(self, model: Model, progress: Progress) -> None:
        self._model, self._progress = model, progress
        self.whole = dict(self._pairs("IfcRelAggregates", "RelatedObjects", "RelatingObject"))
        self.type = dict(self._pairs("IfcRelDefinesByType", "RelatedObjects", "RelatingType"))
        self._material = dict(
            self._pairs("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")
        )
        self._holder = {
            **dict(self._pairs("IfcRelVoidsElement", "RelatedOpeningElement", _HOST)),
            **dict(self._pairs("IfcRelFillsElement", "RelatedBuildingElement", _OPENING)),
            **dict(self._pairs("IfcRelNests", "RelatedObjects", "RelatingObject")),
            **dict(self._pairs("IfcRelContainedInSpatialStructure", "RelatedElements", _PLACE)),
        }
        self._voided = set(dict(self._pairs("IfcRelVoidsElement", _HOST, "RelatedOpeningElement")))
        self._quantity_sets: dict[int, list[Any]] = defaultdict(list)
        self._read_quantity_sets()
        self._chains: dict[int, tuple[tuple[str, ...], str | None]] = {}

    def material(self, number: int) -> Any:
        """The material definition of an element, else that of its type."""
        own, its_type = self._material.get(number), self.type.get(number)
        inherited = None if its_type is None else self._material.get(its_type.id())
        if own is None or inherited is None:
            return inherited if own is None else own
        # Exporters reduce an odd-shaped element's layers to a list, and keep them on its type.
        if own.is_a("IfcMaterialList") and inherited.is_a("IfcMaterialLayerSet"):
            layered = {layer.Material.id() for layer in inherited.MaterialLayers if layer.Material}
            return inherited if layered == {each.id() for each in own.Materials} else own
        return own

    def quantity_sets(self, number: int) -> list[Any]:
        """The quantity sets of an element, else those of its type."""
        if own := self._quantity_sets.get(number):
            return own
        its_type = self.type.get(number)
        inherited = () if its_type is None else its_type.HasPropertySets or ()
        return [each for each in inherited if each.is_a("IfcElementQuantity")]

    def wholes(self, number: int) -> Iterator[Any]:
        """The elements that this one is a part of, nearest first."""
        seen = {number}
        while (whole := self.whole.get(number)) is not None and whole.is_a("IfcElement"):
            if (number := whole.id()) in seen:
                return
            seen.add(number)
            yield whole

    def has_openings(self, number: int) -> bool:
        """An opening in a whole cuts its parts too."""
        return number in self._voided or any(w.id() in self._voided for w in self.wholes(number))

    def whereabouts(self, number: int) -> tuple[tuple[str, ...], str | None]:
        """The GUIDs of all that hold an element, nearest first, and the name of its storey."""
        through_whole, whole_storey = self._chain(self.whole.get(number))
        direct, storey = self._chain(self._holder.get(number))
        if not (through_whole and direct):
            return through_whole or direct, whole_storey or storey
        # A part may name a storey of its own, as in a frame that spans several.
        wholes = [whole.GlobalId for whole in self.wholes(number)]
        return tuple(dict.fromkeys([*wholes, *direct])), storey or whole_storey

    def _chain(self, parent: Any) -> tuple[tuple[str, ...], str | None]:
        if parent is None:
            return (), None
        key = parent.id()
        if key not in self._chains:
            self._chains[key] = (), None  # ends a cycle
            guids, storey = self.whereabouts(key)
            if parent.is_a("IfcBuildingStorey"):
                storey = parent.Name or parent.LongName
            self._chains[key] = (parent.GlobalId, *guids), storey
        return self._chains[key]

    def _pairs(self, ifc_class: str, many: str, one: str) -> Iterator[tuple[int, Any]]:
        for relation in self._model.all(ifc_class):
            checkpoint(self._progress)
            related, relating = getattr(relation, many), getattr(relation, one)
            if related is not None and relating is not None:
                for each in related if isinstance(related, tuple) else (related,):
                    yield each.id(), relating

    def _read_quantity_sets(self) -> None:
        for relation in self._model.all("IfcRelDefinesByProperties"):
            checkpoint(self._progress)
            definition = relation.RelatingPropertyDefinition
            if definition is not None and not isinstance(definition, tuple):
                is_set = definition.is_a("IfcPropertySetDefinitionSet")
                definition = definition.wrappedValue if is_set else (definition,)
            for each in definition or ():
                if each.is_a("IfcElementQuantity"):
                    for element in relation.RelatedObjects or ():
                        self._quantity_sets[element.id()].append(each)
