"""Settling each element's figures: stated where they pass the check, and otherwise measured."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from sitesupply.logistics.bim.checking import Disagreement, disagreements, is_outlier, sample_of
from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.figures import NEEDED, UNKNOWN, Figures
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.measuring import INCOMPLETE, MENDED, Geometry, Measured
from sitesupply.logistics.progress import Part, Progress

_WORDS = {"volume_m3": ("volumes", "m3"), "area_m2": ("areas", "m2"), "length_m": ("lengths", "m")}
OUTLIER = "It is an exception in its class."
_NOT_MEASURED = Measured()


def find_quantities(elements: Sequence[Element], geometry: Geometry, progress: Progress) -> None:
    """Fill in the figures of one model's elements."""
    families: dict[str, list[Element]] = defaultdict(list)
    for element in elements:
        if element.kind.form is Form.PIECE:
            element.figures, element.source = element.stated.completed_by(element.gross), "count"
        else:
            families[element.kind.family].append(element)

    unstated = [
        e for each in families.values() for e in each if not e.stated.describes(e.kind.form)
    ]
    samples = [e for each in families.values() for e in sample_of(each, geometry, progress)]
    geometry.measure([*unstated, *samples], Part(progress, 0, 0.8))
    wrong = {family: disagreements(members, geometry) for family, members in families.items()}
    doubted = [element for family in families if wrong[family] for element in families[family]]
    geometry.measure(doubted, Part(progress, 0.8, 1))

    for family, members in families.items():
        distrusted = {found.figure for found in wrong[family]}
        for element in members:
            _settle(element, geometry.measured.get(element, _NOT_MEASURED), distrusted)
        for found in wrong[family]:
            progress.warning(_disagreement_text(geometry.model.name, family, found))


def _settle(element: Element, measured: Measured, distrusted: set[str]) -> None:
    volumes = element.stated.volume_m3, measured.figures.volume_m3
    if "volume_m3" not in distrusted and measured.fault != INCOMPLETE and is_outlier(*volumes):
        distrusted = distrusted | {"volume_m3"}
        element.notes.append(OUTLIER)
    stated, gross = (_without(figures, distrusted) for figures in (element.stated, element.gross))
    if measured.fault:
        element.notes.append(measured.fault)
        element.flagged = measured.fault != MENDED
    for figure in sorted(distrusted):
        if (value := getattr(element.stated, figure)) is not None:
            words, unit = _WORDS[figure]
            element.notes.append(
                f"Its stated {words[:-1]} of {value:,.6g} {unit} failed the check against geometry."
            )
    element.figures = stated.completed_by(measured.figures).completed_by(gross)
    if element.figures == UNKNOWN:
        return
    main = next(i for i, value in enumerate(element.figures) if value is not None)
    sources = (("stated", stated), ("geometry", measured.figures), ("stated gross", gross))
    element.source = next(name for name, figures in sources if figures[main] is not None)
    if element.source == "stated gross":
        element.notes.append("Only a gross quantity is known: its openings are not deducted.")
    needed = NEEDED[element.kind.form][0]
    if getattr(element.figures, needed) is None:
        element.notes.append(f"Its {_WORDS[needed][0][:-1]} is not known.")


def _without(figures: Figures, names: set[str]) -> Figures:
    return figures._replace(**dict.fromkeys(names)) if names else figures


def _disagreement_text(file: str, family: str, found: Disagreement) -> str:
    words, unit = _WORDS[found.figure]
    return (
        f"{file}: the stated {words} of {family} disagree with the geometry "
        f"({found.stated:,.6g} {unit} stated and {found.measured:,.6g} {unit} measured, in "
        f"{found.elements} checked). The whole class was measured from its geometry instead."
    )
