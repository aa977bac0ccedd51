"""Finding the take-off rows that a link names."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from sitesupply.logistics.tables.names import name_key

Closeness = tuple[int, int]
"""How exactly a link names a row. The smallest is the most exact."""

_BY_DESCRIPTION = 1000
_EXPANDED_GUID = re.compile(r"\{?[0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12}\}?", re.IGNORECASE)


class ElementIndex:
    """Rows are given by their position in the take-off."""

    def __init__(self, elements: pd.DataFrame) -> None:
        self._count = len(elements)
        self._held: dict[str, list[tuple[int, int]]] = {}
        self._named: dict[str, dict[str, set[int]]] = {"storey": {}, "class": {}, "material": {}}
        self._matched: dict[tuple[str, str], set[int]] = {}
        for position, row in enumerate(elements.itertuples()):
            for depth, guid in enumerate((row.guid, *(getattr(row, "parents", None) or ()))):
                self._held.setdefault(guid, []).append((position, depth))
            classes = (row.ifc_class, *(getattr(row, "ifc_classes", None) or ()))
            self._add("class", map(_bare_class, classes), position)
            self._add("storey", [row.storey], position)
            self._add("material", [row.material, getattr(row, "bought_as", None)], position)

    def within(self, guid: str) -> Iterator[tuple[int, Closeness]]:
        """The rows of an element, or of all that an assembly, storey or building holds."""
        for position, depth in self._held.get(guid, ()):
            yield position, (depth, 0)

    def named_by(self, link: Any) -> Iterator[tuple[int, Closeness]]:
        """The rows of one row of LINKS."""
        stated = {
            "storey": link.storey,
            "class": link.ifc_class
            and ";".join(map(_bare_class, re.split("[;,]", link.ifc_class))),
            "material": link.material,
        }
        filters = {k: self._matching(k, text) for k, text in stated.items() if text and text != "*"}
        if not link.guid or link.guid == "*":
            rows = set.intersection(*filters.values()) if filters else range(self._count)
            yield from ((position, (_BY_DESCRIPTION, -len(filters))) for position in rows)
            return
        for guid in re.split(r"[;,\s]+", link.guid):
            held = self._held.get(_compressed(guid), [])
            # Beside an element's own GUID the other cells only describe it, unless the material
            # singles out one of its layers.
            own = {position for position, depth in held if depth == 0}
            layers = own & filters.get("material", set())
            yield from ((position, (0, -1 if layers else 0)) for position in layers or own)
            for position, depth in held:
                if depth and all(position in rows for rows in filters.values()):
                    yield position, (depth, -len(filters))

    def _add(self, kind: str, names: Iterable[Any], position: int) -> None:
        for name in names:
            if isinstance(name, str):
                self._named[kind].setdefault(name_key(name), set()).add(position)

    def _matching(self, kind: str, text: str) -> set[int]:
        """`text` is a name, or several separated by semicolons, in which * stands for any text."""
        if (kind, text) not in self._matched:
            named = self._named[kind]
            patterns = [name_key(each) for each in (text, *text.split(";"))]
            escaped = [re.sub(r"([?\[])", r"[\1]", pattern) for pattern in patterns]
            names = [name for name in named if any(fnmatch.fnmatchcase(name, p) for p in escaped)]
            self._matched[kind, text] = set().union(*(named[name] for name in names))
        return self._matched[kind, text]


def _bare_class(name: str) -> str:
    key = name_key(name).removeprefix("ifc")
    return key.removesuffix("standardcase").removesuffix("elementedcase")


def _compressed(guid: str) -> str:
    """Navisworks and Revit show a GlobalId as 32 hexadecimal digits."""
    if not _EXPANDED_GUID.fullmatch(guid):
        return guid
    from ifcopenshell.guid import compress

    return compress(re.sub("[{}-]", "", guid))
