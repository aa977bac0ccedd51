"""Checking the stated quantities of one class of elements against their geometry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.figures import NEEDED
from sitesupply.logistics.bim.measuring import INCOMPLETE, Geometry
from sitesupply.logistics.progress import Progress, checkpoint

_LARGEST, _SPREAD, _REPEATED = 3, 9, 2
_VOLUME_SUM, _VOLUME_ONE, _VOLUME_CLASS = 0.015, 0.10, 0.25
# Tools measure a side at the inner face, the axis or the outer face, so areas agree only roughly.
_AREA_SUM, _AREA_ONE = 0.12, 0.5
_AREA_SLACK_M2 = 0.5  # which face of a small block is its side is anyone's guess
_THICKEST_M = 2.5


@dataclass(frozen=True)
class Disagreement:
    figure: str
    """The name of one of the `Figures`."""
    stated: float
    measured: float
    elements: int


def sample_of(elements: Sequence[Element], geometry: Geometry, progress: Progress) -> list[Element]:
    """The elements to check: a spread of sizes and shapes, and all that look wrong unmeshed."""
    main = NEEDED[elements[0].kind.form][0]
    ranked = sorted(
        (e for e in elements if e.body is not None and getattr(e.stated, main) is not None),
        key=lambda element: -getattr(element.stated, main),
    )
    if len(ranked) <= _LARGEST + _SPREAD:
        return ranked
    steps = min(2 + len(ranked) // 15, _SPREAD)
    spread = np.linspace(_LARGEST, len(ranked) - 1, steps + 1)[1:].astype(int)
    of_each_shape = {(e.body.RepresentationType, e.has_openings): e for e in reversed(ranked)}
    sample = [*ranked[:_LARGEST], *(ranked[index] for index in spread), *of_each_shape.values()]
    for element in ranked:
        checkpoint(progress)
        if _looks_wrong(element, geometry):
            sample.append(element)
    return list(dict.fromkeys([*sample, *_with_repeated_figure(ranked, main)]))


def disagreements(elements: Sequence[Element], geometry: Geometry) -> list[Disagreement]:
    """The figures that cannot be trusted for this class, by the elements measured so far."""
    found = []
    for figure in NEEDED[elements[0].kind.form]:
        pairs = [
            (getattr(e.stated, figure), getattr(geometry.measured[e].figures, figure))
            for e in elements
            if e in geometry.measured and geometry.measured[e].fault != INCOMPLETE
        ]
        known = np.array([pair for pair in pairs if all(pair)]).reshape(-1, 2)
        if len(known) and _disagree(figure, *known.T):
            stated, measured = known.sum(axis=0)
            found.append(Disagreement(figure, stated, measured, len(known)))
    return found


def is_outlier(stated_m3: float | None, measured_m3: float | None) -> bool:
    """Whether one element's stated volume is wrong, in a class that is right on the whole."""
    return bool(stated_m3 and measured_m3 and abs(stated_m3 / measured_m3 - 1) > _VOLUME_ONE)


def _disagree(figure: str, stated: np.ndarray, measured: np.ndarray) -> bool:
    factors = np.maximum(stated / measured, measured / stated) - 1
    if figure == "length_m":
        # A plate's stated length may be its thickness, so only a wrong unit counts.
        return bool(factors.min() > 0.25)
    errors = np.abs(stated - measured)
    if figure == "area_m2" and errors.sum() < _AREA_SLACK_M2:
        return False
    in_sum, in_one = (_AREA_SUM, _AREA_ONE) if figure == "area_m2" else (_VOLUME_SUM, _VOLUME_CLASS)
    matters = errors > (_AREA_SLACK_M2 if figure == "area_m2" else 0)
    return bool(errors.sum() > in_sum * measured.sum() or (matters & (factors > in_one)).any())


def _looks_wrong(element: Element, geometry: Geometry) -> bool:
    volume, area, _ = element.stated
    if volume is None:
        return False
    if area is not None:
        thickness, layers = volume / area, element.makeup.thickness_m
        if thickness > _THICKEST_M or (layers and not 2 / 3 < thickness / layers < 1.5):
            return True
    uncut = geometry.uncut_volume_m3(element)
    if uncut is None:
        return False
    # A net volume that equals the uncut one has left its openings in.
    return volume > 0.9999 * uncut if element.has_openings else is_outlier(volume, uncut)


def _with_repeated_figure(ranked: Sequence[Element], figure: str) -> list[Element]:
    """Each piece of a split floor may state the figure of the whole."""
    groups = defaultdict(list)
    for element in ranked:
        groups[getattr(element.stated, figure)].append(element)
    repeated = sorted(
        (item for item in groups.items() if len(item[1]) > 1), key=lambda i: -i[0] * len(i[1])
    )
    return [group[end] for _, group in repeated[:_REPEATED] for end in (0, -1)]
