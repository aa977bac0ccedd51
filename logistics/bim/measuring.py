"""The figures of elements' geometry, each found once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sitesupply.logistics.bim.bodies import placed_items
from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.figures import NEEDED, UNKNOWN, Figures
from sitesupply.logistics.bim.formulas import extrusion_volume, prism_figures, swept_disk
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.mending import mended
from sitesupply.logistics.bim.mesh_figures import Mesh, mesh_figures
from sitesupply.logistics.bim.meshes import Mesher
from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.bim.units import Units
from sitesupply.logistics.progress import SILENT, Progress, checkpoint

OPEN = "Its geometry is open or broken, and was not measured."
UNBUILDABLE = "Its geometry is broken: it cannot be built."
INCOMPLETE = "Its geometry is broken: a solid or an opening cannot be built. Check its quantity."
MENDED = "Its geometry had faces turned inwards, and was measured after mending it."
_PLACED = 15
"""How many elements tell where the building stands."""


@dataclass(frozen=True)
class Measured:
    figures: Figures = UNKNOWN
    fault: str | None = None
    middle: np.ndarray | None = None
    """In the coordinates of the element's placement."""


class Geometry:
    """The geometry of one model."""

    def __init__(self, model: Model, units: Units) -> None:
        self.model, self.units = model, units
        self.mesher = Mesher(model, units.length_m)
        self.measured: dict[Element, Measured] = {}

    def measure(self, elements: Sequence[Element], progress: Progress) -> None:
        """Fill in `measured` for those that have a body."""
        to_mesh = []
        for element in elements:
            checkpoint(progress)
            if element.body is None or element in self.measured:
                continue
            if (figures := self._by_formula(element)) is not None:
                self.measured[element] = Measured(figures)
            else:
                to_mesh.append(element)
        for group, mesh in self.mesher.meshes(to_mesh, progress):
            by_form: dict[Form, Measured] = {}
            for element in group:
                if (form := element.kind.form) not in by_form:
                    by_form[form] = self._from_mesh(element, mesh)
                self.measured[element] = by_form[form]
        for element in self.mesher.incomplete(to_mesh):
            if (found := self.measured[element]).fault is None:
                self.measured[element] = replace(found, fault=INCOMPLETE)

    def uncut_volume_m3(self, element: Element) -> float | None:
        """The volume of a body of plain extrusions, before openings. This meshes nothing."""
        total = 0.0
        for item, matrix in placed_items(element.body, self.units.length_m):
            if (volume := extrusion_volume(item)) is None:
                return None
            total += volume * _volume_scale(matrix)
        return total * self.units.length_m**3

    def middle(self, elements: Sequence[Element]) -> np.ndarray:
        """Roughly where the building stands, in metres from the model's origin."""
        bodies = [element for element in elements if element.body is not None]
        known = [element for element in bodies if element in self.measured] or bodies
        sample = known[:: len(known) // _PLACED + 1]
        # Some exporters place every element at the origin, so a placement alone says too little.
        middles = {e: self.measured.get(e, Measured()).middle for e in sample}
        unmeshed = [e for e in sample if middles[e] is None and not self._is_bars(e)]
        for group, mesh in self.mesher.meshes(unmeshed, SILENT):
            middles.update(dict.fromkeys(group, mesh and mesh.middle))
        points = [
            (self.mesher.placement(element) @ [*((0, 0, 0) if middle is None else middle), 1])[:3]
            for element, middle in middles.items()
        ]
        return np.median(points, axis=0) if points else np.zeros(3)

    def _is_bars(self, element: Element) -> bool:
        items = placed_items(element.body, self.units.length_m)
        return any(item.is_a("IfcSweptDiskSolid") for item, _ in items)

    def _by_formula(self, element: Element) -> Figures | None:
        """A formula is more exact than a mesh, and a bent bar takes most of a second to mesh."""
        if element.has_openings:
            return None
        form, length_m = element.kind.form, self.units.length_m
        items = element.body.Items
        figures = prism_figures(items[0], form) if len(items) == 1 else None
        if figures is None and form not in (Form.WALL, Form.SHEET):
            figures = _bars(placed_items(element.body, length_m))
        if figures is None:
            return None
        scaled = (v and v * length_m**power for v, power in zip(figures, (3, 2, 1), strict=True))
        return Figures(*scaled).for_form(form)

    def _from_mesh(self, element: Element, mesh: Mesh | None) -> Measured:
        if mesh is None:
            return Measured(fault=UNBUILDABLE)
        form = element.kind.form
        figures = mesh_figures(mesh, form)
        if getattr(figures, NEEDED[form][0]) is not None:
            return Measured(figures, None, mesh.middle)
        whole = mended(mesh) or self.mesher.sewn(element)
        if whole is not None and (again := mesh_figures(whole, form)).volume_m3 is not None:
            return Measured(again, MENDED, mesh.middle)
        return Measured(figures, OPEN, mesh.middle)


def _bars(items: Iterable[tuple[Any, np.ndarray | None]]) -> Figures | None:
    volume = length = 0.0
    for item, matrix in items:
        if (bar := swept_disk(item)) is None:
            return None
        volume += bar[0] * _volume_scale(matrix)
        length += bar[1] * _volume_scale(matrix) ** (1 / 3)
    return Figures(volume, None, length) if volume > 0 else None


def _volume_scale(matrix: np.ndarray | None) -> float:
    return 1.0 if matrix is None else abs(float(np.linalg.det(matrix[:3, :3])))
