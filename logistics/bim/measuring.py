"""The figures of elements' geometry, each found once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sitesupply.logistics.bim.bodies import placed_items
from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.figures import NEEDED, UNKNOWN, Figures
from sitesupply.logistics.bim.formulas import extrusion_volume, swept_disk
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.mending import mended
from sitesupply.logistics.bim.mesh_figures import Mesh, mesh_figures
from sitesupply.logistics.bim.meshes import Mesher
from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.bim.units import Units
from sitesupply.logistics.progress import Progress, checkpoint

OPEN = "Its geometry is open or broken, and was not measured."
UNBUILDABLE = "Its geometry is broken: it cannot be built."
INCOMPLETE = "Its geometry is broken: a solid or an opening cannot be built. Check its quantity."
MENDED = "Its geometry had faces turned inwards, and was measured after mending it."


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
            if (bars := self._bars(element)) is not None:
                self.measured[element] = Measured(bars)
            else:
                to_mesh.append(element)
        groups = []
        for group, mesh in self.mesher.meshes(to_mesh, progress):
            by_form: dict[Form, Measured] = {}
            for element in group:
                if (form := element.kind.form) not in by_form:
                    by_form[form] = self._from_mesh(element, mesh)
                self.measured[element] = by_form[form]
            groups.append(group)
        incomplete = self.mesher.incomplete()
        for group in (each for each in groups if each[0].entity.id() in incomplete):
            for element in group:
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
        meshed = [(e, m.middle) for e, m in self.measured.items() if m.middle is not None]
        meshed.sort(key=lambda pair: pair[0].entity.id())  # threads finish in any order
        known = meshed or [(e, np.zeros(3)) for e in elements if e.body is not None]
        points = [
            (self.mesher.placement(element) @ [*middle, 1])[:3]
            for element, middle in known[:: len(known) // 40 + 1]
        ]
        return np.median(points, axis=0) if points else np.zeros(3)

    def _bars(self, element: Element) -> Figures | None:
        """A bent bar takes most of a second to mesh, and its formula is more exact."""
        if element.has_openings or element.kind.form in (Form.WALL, Form.SHEET):
            return None
        length_m = self.units.length_m
        volume = length = 0.0
        for item, matrix in placed_items(element.body, length_m):
            if (bar := swept_disk(item)) is None:
                return None
            volume += bar[0] * _volume_scale(matrix)
            length += bar[1] * _volume_scale(matrix) ** (1 / 3)
        return Figures(volume * length_m**3, None, length * length_m).for_form(element.kind.form)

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


def _volume_scale(matrix: np.ndarray | None) -> float:
    return 1.0 if matrix is None else abs(float(np.linalg.det(matrix[:3, :3])))
