"""The element properties by which a designer offers alternatives, as in the paper.

They are "Material 1", "Material 2" and so on, "Analysis" and "LEED", in any property set of the
element or of its type.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from ifcopenshell.util.element import get_psets

from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.cells import CellError, CellReader, cell_text
from sitesupply.logistics.tables.names import header_key, name_key
from sitesupply.logistics.tables.schema import Column, Kind
from sitesupply.logistics.wording import count_of, listing

_MATERIAL = re.compile(r"material(\d+)")
_FLAGS = {"analysis": "Analysis", "leed": "LEED"}
_FLAG_READER = CellReader(Column("flag", Kind.FLAG, "Flag"))


@dataclass(frozen=True)
class _Marked:
    element: Element
    alternatives: tuple[str, ...]
    flags: dict[str, bool | None]


def marked_elements(elements: Sequence[Element], progress: Progress) -> pd.DataFrame:
    """A row for each element to analyse, with its `alternatives`, `leed` and measures.

    Revit leaves an unticked box out of its export, so a missing flag means no, unless no element
    has that flag at all.
    """
    problems = Problems()
    marked = []
    for done, element in enumerate(elements):
        checkpoint(progress, done / len(elements))
        with element.model.reading():
            each = _read(element, problems)
        if each.alternatives or each.flags["analysis"]:
            marked.append(each)
    problems.raise_if_any()
    if bare := [each.element.guid for each in marked if not each.alternatives]:
        progress.warning(f"Marked for Analysis, but without 'Material 1': {listing(bare, 5)}.")
    marked = [each for each in marked if each.alternatives]
    unused = {flag for flag in _FLAGS if all(each.flags[flag] is None for each in marked)}
    if standing := sum(bool(each.element.standing) for each in marked):
        progress.warning(f"Left out, as they stand already: {count_of(standing)}.")
    marked = [each for each in marked if not each.element.standing]
    wanted = [each for each in marked if each.flags["analysis"] or "analysis" in unused]
    if marked and not wanted:
        file = marked[0].element.model.name
        raise InputError(f"{file}: no element with alternatives has 'Analysis' set. Tick it.")
    if len(wanted) < len(marked):
        progress.message(
            f"Left out, as Analysis is not set: {count_of(len(marked) - len(wanted))}."
        )

    own = {each.element.guid for each in wanted}
    parts: dict[str, list[Element]] = {}
    for part in elements:
        if part.whole and not part.left_out and part.guid not in own:
            parts.setdefault(next((g for g in part.parents if g in own), ""), []).append(part)
    rows, uncounted = [], []
    for each in wanted:
        pieces = parts.get(each.element.guid, []) if each.element.left_out else [each.element]
        if pieces:
            rows.append(_row(each, pieces, bool(each.flags["leed"]) or "leed" in unused))
        else:
            uncounted.append(f"{each.element.guid} ({each.element.left_out})")
    if uncounted:
        progress.warning(f"These have alternatives, but are not counted: {listing(uncounted, 5)}.")
    return pd.DataFrame(rows)


def _read(element: Element, problems: Problems) -> _Marked:
    properties = {
        header_key(name): value
        for values in get_psets(element.entity, psets_only=True).values()
        for name, value in values.items()
        if value not in (None, "", "UNKNOWN")
    }
    numbered = {int(m[1]): v for key, v in properties.items() if (m := _MATERIAL.fullmatch(key))}
    names = [cell_text(numbered[number]) for number in sorted(numbered)]
    flags = {}
    for flag, label in _FLAGS.items():
        try:
            flags[flag] = _FLAG_READER.read(properties.get(flag))
        except CellError as error:
            flags[flag] = None
            if names:
                problems.add(element.model.name, f"'{label}' of element {element.guid}: {error}")
    return _Marked(element, tuple({name_key(n): n for n in names if n}.values()), flags)


def _row(marked: _Marked, pieces: Sequence[Element], leed: bool) -> dict[str, Any]:
    """A whole that is taken off by its parts, such as a curtain wall, has their sum."""
    element = marked.element
    known = [
        [v for v in figure if v is not None]
        for figure in zip(*(p.figures for p in pieces), strict=True)
    ]
    volume, area, length = (sum(values) if values else float("nan") for values in known)
    return {
        "guid": element.guid,
        "ifc_class": element.kind.family,
        "type_name": element.type_name or "",
        "alternatives": marked.alternatives,
        "leed": leed,
        "volume_m3": volume,
        "area_m2": area,
        "length_m": length,
        "count": 1.0,
    }
