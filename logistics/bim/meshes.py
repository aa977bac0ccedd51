"""Meshing elements with IfcOpenShell: in threads, and each shared shape once."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import ifcopenshell.geom
import numpy as np

from sitesupply.logistics.bim.bodies import placed_items, shape_key
from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.mesh_figures import Mesh, joined
from sitesupply.logistics.bim.opening import Model, memory_log
from sitesupply.logistics.progress import Progress, checkpoint

_RECORD = re.compile(r"#(\d+)=")
THREADS = min(os.cpu_count() or 1, 8)
_BATCH = 2000  # an iterator prepares all its elements before it can be stopped


class Mesher:
    """Meshes are in metres, in the coordinates of the element's placement."""

    def __init__(self, model: Model, length_m: float) -> None:
        self._model, self._length_m = model, length_m
        self._log = memory_log(errors_only=True)
        self._kernel = ifcopenshell.geom.kernel(_settings(), model.file, logger=self._log)
        self._sewing = ifcopenshell.geom.kernel(_settings(sew=True), model.file, logger=self._log)
        self._solids: dict[int, Mesh | None] = {}

    def meshes(
        self, elements: Sequence[Element], progress: Progress
    ) -> Iterator[tuple[list[Element], Mesh | None]]:
        """Each distinct shape with the elements that have it. None is one that cannot be built."""
        done = 0
        for group, mesh in self._meshes(elements, progress):
            done += len(group)
            checkpoint(progress, done / len(elements))
            yield group, mesh

    def sewn(self, element: Element) -> Mesh | None:
        """The mesh with its faces sewn together and all turned outwards, which is slower."""
        return _create(self._sewing, element.entity, element.body)

    def incomplete(self, elements: Sequence[Element]) -> list[Element]:
        """Those of which a solid or an opening could not be built. IfcOpenShell just omits it."""
        texts = (
            text for each in self._log.log_messages() for text in (each.product, each.instance)
        )
        failed = {int(found[1]) for text in texts if (found := _RECORD.match(text))}
        return [
            element
            for element in (elements if failed else ())
            if element.entity.id() in failed
            or any(item.id() in failed for item, _ in placed_items(element.body, self._length_m))
        ]

    def placement(self, element: Element) -> np.ndarray:
        """The matrix from an element's coordinates to the model's."""
        placement = element.entity.ObjectPlacement
        if placement is None:
            return np.eye(4)
        return np.array(self._kernel.create_shape(placement).matrix).reshape(4, 4).T

    def _meshes(
        self, elements: Sequence[Element], progress: Progress
    ) -> Iterator[tuple[list[Element], Mesh | None]]:
        groups: dict[Hashable, list[Element]] = {}
        for element in elements:
            checkpoint(progress)
            if element.has_openings:
                groups[element] = [element]
                continue
            items = list(placed_items(element.body, self._length_m))
            if len({item.id() for item, _ in items}) < len(items):
                # IfcOpenShell would mesh each repetition of a solid, such as a row of stirrups,
                # and give all one number, so that mirrored ones would cancel the others.
                yield [element], self._assembled(items, progress)
            else:
                groups.setdefault(shape_key(items), []).append(element)
        distinct = list(groups.values())
        for start in range(0, len(distinct), _BATCH):
            yield from self._in_threads(distinct[start : start + _BATCH])

    def _in_threads(
        self, groups: list[list[Element]]
    ) -> Iterator[tuple[list[Element], Mesh | None]]:
        waiting = {group[0].entity.id(): group for group in groups}
        plain = [group[0] for group in groups if _has_one_body(group[0])]
        if plain:
            settings = _settings()
            settings.set("context-ids", sorted({e.body.ContextOfItems.id() for e in plain}))
            entities = [element.entity for element in plain]
            for shape in ifcopenshell.geom.iterator(
                settings, self._model.file, THREADS, include=entities, logger=self._log
            ):
                group = waiting.get(shape.id)
                if group and shape.context == group[0].body.RepresentationIdentifier:
                    yield waiting.pop(shape.id), _mesh(shape.geometry)
        for group in waiting.values():
            yield group, _create(self._kernel, group[0].entity, group[0].body)

    def _assembled(
        self, items: list[tuple[Any, np.ndarray | None]], progress: Progress
    ) -> Mesh | None:
        parts = []
        for item, matrix in items:
            checkpoint(progress)
            if item.id() not in self._solids:
                self._solids[item.id()] = _create(self._kernel, item)
            if (mesh := self._solids[item.id()]) is None:
                return None
            parts.append(mesh if matrix is None else mesh.moved(matrix))
        return joined(parts)


def _create(kernel: Any, entity: Any, body: Any = None) -> Mesh | None:
    try:
        shape = kernel.create_shape(entity, body)
    except RuntimeError:
        return None
    return None if shape is None else _mesh(shape if body is None else shape.geometry)


def _settings(sew: bool = False) -> Any:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("reorient-shells", sew)
    return settings


def _has_one_body(element: Element) -> bool:
    """The iterator cannot be told which of two bodies in one context to take."""
    body = element.body
    return body.ContextOfItems is not None and not any(
        other != body and other.RepresentationIdentifier == body.RepresentationIdentifier
        for other in element.entity.Representation.Representations
    )


def _mesh(geometry: Any) -> Mesh | None:
    faces = np.frombuffer(geometry.faces_buffer, np.intc).reshape(-1, 3)
    vertices = np.frombuffer(geometry.verts_buffer, float).reshape(-1, 3)
    if len(faces) == 0 or not np.isfinite(vertices).all():
        return None
    return Mesh(vertices[faces], np.frombuffer(geometry.item_ids_buffer, np.intc))
