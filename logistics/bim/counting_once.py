"""Leaving out what would count twice: repeated GUIDs, and an assembly beside its parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.bim.figures import UNKNOWN
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.wording import count_of, listing

_BY_PARTS = "An assembly: its parts are counted."
_SHARE_OF_WHOLE = 0.5
"""Parts that fill less of their whole's own body are only details of it."""


def leave_out_repeats(elements: Sequence[Element], progress: Progress) -> None:
    """Of the elements with one GUID, the first that can be measured counts."""
    by_guid: dict[str, list[Element]] = defaultdict(list)
    for element in elements:
        if not element.left_out:
            by_guid[element.guid].append(element)
    repeats, clashes = 0, []
    for copies in (each for each in by_guid.values() if len(each) > 1):
        first = next((copy for copy in copies if copy.is_measurable), copies[0])
        kept = [first]
        for copy in (each for each in copies if each is not first):
            if copy.model is first.model and not any(_is_in_place_of(copy, k) for k in kept):
                kept.append(copy)
                copy.notes.append("Another element, in another place, has the same GUID.")
                clashes.append(copy.guid)
            else:
                copy.left_out = f"A repeated GUID: it is counted once, from {first.model.name}."
                repeats += 1
    if repeats:
        progress.message(f"Left out for a repeated GUID, so as to count once: {count_of(repeats)}.")
    if clashes:
        progress.warning(
            f"Different elements of one model share a GUID, and each counts: {listing(clashes)}."
        )


class Assemblies:
    """Parts are found by GUID, as they may be in another model than the copy of their whole."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self._parts: dict[str, list[Element]] = defaultdict(list)
        self._elements = [element for element in elements if not element.left_out]
        for element in self._elements:
            if element.whole:
                self._parts[element.whole].append(element)

    def settle_before_measuring(self) -> None:
        """A door is one piece, and a whole without a body of its own is the sum of its parts."""
        for whole in self._wholes():
            if whole.kind.form is Form.PIECE:
                self._count_whole(whole, list(self._all_parts(whole)))
            elif whole.body is None:
                parts = list(self._all_parts(whole))
                shares = [part for part in parts if not part.kind.is_insert]
                if any(part.is_measurable for part in shares) or not whole.is_measurable:
                    whole.left_out = _BY_PARTS
                elif not shares and whole.kind.family == "IfcElementAssembly":
                    whole.left_out = _BY_PARTS  # a cage of bars, or a set of bolts

    def settle_after_measuring(self) -> None:
        """Where both a whole and its parts have figures, one of the two counts."""
        for whole in sorted(self._wholes(), key=lambda element: -len(element.parents)):
            parts = list(self._all_parts(whole))
            is_set = whole.kind.is_insert or whole.kind.family == "IfcElementAssembly"
            shares = [part for part in parts if is_set or not part.kind.is_insert]
            if not shares or whole.kind.form is Form.PIECE:
                continue
            of_parts = sum(part.figures.volume_m3 or 0 for part in shares)
            own = whole.figures.volume_m3
            is_detail = own is not None and of_parts < _SHARE_OF_WHOLE * own
            if is_detail or (whole.figures != UNKNOWN and all(p.source == "none" for p in shares)):
                self._count_whole(whole, shares)
            else:
                whole.left_out = _BY_PARTS

    def _wholes(self) -> Iterator[Element]:
        return (e for e in self._elements if e.guid in self._parts and not e.left_out)

    def _all_parts(self, whole: Element) -> Iterator[Element]:
        """The parts at every depth that still count."""
        seen, waiting = {whole.guid}, list(self._parts[whole.guid])
        while waiting:
            part = waiting.pop()
            if not part.left_out and part is not whole:
                yield part
            if part.guid not in seen:
                seen.add(part.guid)
                waiting += self._parts.get(part.guid, ())

    def _count_whole(self, whole: Element, parts: Sequence[Element]) -> None:
        for part in parts:
            part.left_out = f"A part of {whole.kind.family} {whole.guid}, which is counted whole."


def _is_in_place_of(copy: Element, other: Element) -> bool:
    return not copy.is_measurable or _place(copy) == _place(other)


def _place(element: Element) -> object:
    """The values of an element's placement and body, whatever their numbers in the file."""
    roots = (element.entity.ObjectPlacement, element.body)
    return [
        [each.is_a(), *(value for value in each if isinstance(value, float | str))]
        + (list(each[0]) if each.is_a("IfcCartesianPoint") or each.is_a("IfcDirection") else [])
        for root in roots
        if root is not None
        for each in element.model.file.traverse(root)
    ]
