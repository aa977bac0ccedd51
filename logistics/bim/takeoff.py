"""The net quantities of one site's models, by element and material."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from sitesupply.logistics.bim.counting_once import Assemblies, leave_out_repeats
from sitesupply.logistics.bim.elements import Element, read_elements
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.measuring import MENDED, Geometry
from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.bim.quantities import OUTLIER, find_quantities
from sitesupply.logistics.bim.units import model_units
from sitesupply.logistics.progress import SILENT, Part, Progress, nth_part
from sitesupply.logistics.wording import count_of, listing

_NUMBERS = ["volume_m3", "area_m2", "length_m", "count", "layers", "element_area_m2"]
_OTHERS = [
    "guid",
    "ifc_class",
    "storey",
    "material",
    "quantity_source",
    "name",
    "type_name",
    "file",
]
_FOR_CODE = ["ifc_classes", "parents", "element"]

_FINDINGS: tuple[tuple[str, Callable[[Element], object]], ...] = (
    ("Without a quantity, and so missing from the demand", lambda e: e.source == "none"),
    ("Open or broken geometry, which cannot be trusted", lambda e: e.flagged),
    ("Only a gross quantity, with openings left in", lambda e: e.source == "stated gross"),
    ("A stated volume that disagrees with the geometry was replaced", lambda e: OUTLIER in e.notes),
    (
        "The model gives no shares for the materials, so they are assumed",
        lambda e: e.makeup.assumption,
    ),
    ("Marked as existing or to be demolished, and so not bought", lambda e: e.standing),
)


@dataclass(frozen=True)
class TakeOff:
    rows: pd.DataFrame
    """A row for each counted element and material.

    It has TAKEOFF's columns but the site, the activity's and `bought_as`. It also has `element`
    (the Element), `ifc_classes` (with supertypes), `parents` (GUIDs) and `layers` (how many).
    """
    elements: tuple[Element, ...]
    """All of them, those left out too."""
    geometries: tuple[Geometry, ...]
    """One for each model."""


def take_off(models: Sequence[Model], progress: Progress = SILENT) -> TakeOff:
    """Take off the discipline models of one site together."""
    elements: list[Element] = []
    geometries = []
    reading, measuring = Part(progress, 0, 0.15), Part(progress, 0.15, 1)
    for index, model in enumerate(models):
        with model.reading():
            units = model_units(model)
            elements += read_elements(model, units, nth_part(reading, index, len(models)))
            geometries.append(Geometry(model, units))
        if not units.declares_length and model.all("IfcElement"):
            progress.warning(f"{model.name} declares no unit of length. It is taken as metres.")
    leave_out_repeats(elements, progress)
    assemblies = Assemblies(elements)
    assemblies.settle_before_measuring()
    for index, geometry in enumerate(geometries):
        own = [e for e in elements if e.model is geometry.model and not e.left_out]
        with geometry.model.reading():
            find_quantities(own, geometry, nth_part(measuring, index, len(models)))
    assemblies.settle_after_measuring()
    counted = [element for element in elements if not element.left_out]
    _report(counted, progress)
    columns = [*_NUMBERS, *_OTHERS, *_FOR_CODE]
    rows = pd.DataFrame([r for e in counted for r in _rows(e)], columns=columns, dtype=object)
    return TakeOff(rows.astype(dict.fromkeys(_NUMBERS, float)), tuple(elements), tuple(geometries))


def _rows(element: Element) -> Iterator[tuple[Any, ...]]:
    volume, area, length = element.figures
    for share in element.makeup.shares:
        # The materials of a wall or a slab are layers, each of which covers its whole face.
        is_layer = element.kind.form in (Form.WALL, Form.SHEET) or element.makeup.thickness_m
        covers = share.layers if is_layer else share.fraction
        yield (
            None if volume is None else volume * share.fraction,
            None if area is None else area * covers,
            length,
            1,
            share.layers,
            area,
            element.guid,
            element.kind.classes[0],
            element.storey,
            share.material,
            element.source,
            element.name,
            element.type_name,
            element.model.name,
            element.kind.classes,
            element.parents,
            element,
        )


def _report(counted: Sequence[Element], progress: Progress) -> None:
    sources = Counter(element.source for element in counted)
    progress.message(
        f"Took off {count_of(len(counted))}: {sources['stated']:,} as stated in the model, "
        f"{sources['geometry']:,} measured from geometry and {sources['count']:,} as pieces."
    )
    for text, applies in _FINDINGS:
        if found := [element.kind.family for element in counted if applies(element)]:
            progress.warning(f"{text}: {count_of(len(found))} ({listing(found)}). See NOTES.")
    if mended := sum(MENDED in element.notes for element in counted):
        progress.message(f"Faces that were turned inwards were mended in {count_of(mended)}.")
