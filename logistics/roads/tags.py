"""A road layer's fields under their OpenStreetMap names, whatever the layer calls them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.tables.catalog.roads import BASE_ROADS, is_base_map
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.wording import listing

# Each tag, and what other schemas call it, the most certain name first.
_ALIASES: dict[str, tuple[str, ...]] = {
    "highway": ("fclass", "road class", "road type", "class"),
    "oneway": ("oneway dir", "dir travel", "travel direction", "traffic direction", "direction"),
    "maxspeed": ("speed limit", "speedlim", "speed"),
    "maxweight": ("weight limit", "max wt"),
    "maxheight": ("height limit", "clearance"),
    "layer": ("level", "z level", "zlev"),
    "from_level": ("f zlev", "f elev", "from elev", "f level"),
    "to_level": ("t zlev", "t elev", "to elev", "t level"),
    "motor_vehicle": ("motor vehi",),
    **dict.fromkeys(
        (
            *("access", "vehicle", "motorcar", "hgv", "goods", "service", "area"),
            *("junction", "bridge", "tunnel", "motorroad", "osm_id", "waterway", "railway"),
            *("maxspeed:hgv", "maxspeed:forward", "maxspeed:backward", "maxheight:physical"),
            *("maxweight:hgv", "maxweightrating", "maxweightrating:hgv"),
            *("maxweight:forward", "maxweight:backward", "maxweight:conditional"),
            *("maxweightrating:conditional", "maxweightrating:hgv:conditional"),
        ),
        (),
    ),
}
_HEADER_UNITS = {
    "maxspeed": ("kmh", "kph", "mph"),
    "maxweight": ("t", "tonnes", "kg", "lbs", "lb"),
    "maxheight": ("m", "cm", "ft", "feet"),
}
_PACKED_FIELDS = ("othertags", "alltags", "tags")
# GDAL packs tags as "key"=>"value" or, on request, as JSON.
_PACKED_TAG = re.compile(
    rf'"({"|".join(_ALIASES)})" ?(?:=>|:) ?"([^"\\]*(?:\\.[^"\\]*)*)"',
)


@dataclass(frozen=True)
class Tag:
    """One tag of every line. Layers repeat a few values, so each is interpreted only once."""

    field: str
    """What messages call it."""
    values: tuple[str, ...]
    """The distinct texts, in lower case, with "" for an empty cell."""
    codes: np.ndarray
    unit: str = ""
    """What the field's name says, as in speed_mph."""

    def map(self, meaning: Callable[[str], Any], dtype: type = float) -> np.ndarray:
        return np.array([meaning(value) for value in self.values], dtype=dtype)[self.codes]

    def among(self, values: Iterable[str]) -> np.ndarray:
        return self.map(set(values).__contains__, bool)

    @property
    def filled(self) -> np.ndarray:
        return self.map(bool, bool)


def fields_to_read(names: Iterable[str], picked: Mapping[str, str]) -> list[str]:
    """Those of a layer's fields that can matter, so that a reader may skip the rest."""
    spellings = {key for tag in _ALIASES for key, _ in _spellings(tag)} | set(_PACKED_FIELDS)
    wanted = spellings | {header_key(name) for name in (*picked.values(), *BASE_ROADS.names)}
    return [name for name in names if header_key(name) in wanted]


class Tags:
    def __init__(self, roads: pd.DataFrame, picked: Mapping[str, str], file: str) -> None:
        self.file = file
        self._roads = roads
        self._picked = picked
        self._fields = {header_key(name): name for name in roads.columns if name != "geometry"}
        self._packed = self._unpack()
        self._read: dict[str, Tag] = {}
        problems = Problems()
        if is_base_map(self._fields.values()):
            problems.add(
                file,
                "these roads are a plan's base map, without one-way streets or limits. Choose the "
                "road layer that the plan was made from.",
            )
        for name in picked.values():
            if header_key(name) not in self._fields:
                problems.add(file, f"there is no field '{name}'. Pick another.")
        problems.raise_if_any()

    def __len__(self) -> int:
        return len(self._roads)

    def __getitem__(self, tag: str) -> Tag:
        if tag not in self._read:
            self._read[tag] = self._tag(tag)
        return self._read[tag]

    def has_field(self, *names: str) -> bool:
        return any(header_key(name) in self._fields for name in names)

    def is_picked(self, tag: str) -> bool:
        return tag in self._picked

    def lines_named(self, rows: np.ndarray) -> str:
        """Where a planner finds these lines: "row 3, 17", or "osm_id 4711"."""
        if "osmid" in self._fields:
            return f"osm_id {listing(self._roads[self._fields['osmid']].iloc[rows], 5)}"
        return f"row {listing((rows + 1).tolist(), 5)}"

    def describe(self, tag: Tag, lines: np.ndarray) -> str:
        """The start of a message about the values that some lines (a mask) have."""
        values = listing((f"'{tag.values[code]}'" for code in np.unique(tag.codes[lines])), 5)
        where = self.lines_named(np.flatnonzero(lines))
        return f"{self.file}, {where}, column '{tag.field}': {values}"

    def _tag(self, tag: str) -> Tag:
        field, unit = self._field(tag)
        if field is None and tag not in self._packed:
            return Tag(tag, ("",), np.zeros(len(self), dtype=np.intp))
        cells = np.full(len(self), None, dtype=object)
        if field is not None:
            cells[:] = self._roads[field].to_numpy(dtype=object)
        if tag not in self._picked:
            for row, text in self._packed.get(tag, ()):
                if not _text(cells[row]):
                    cells[row] = text
        try:
            codes, distinct = pd.factorize(cells)
        except TypeError:  # lists, which GeoJSON can hold
            codes, distinct = np.arange(len(cells)), cells
        texts = [_text(cell) for cell in distinct]
        if tag == "highway":
            texts = [text.partition(";")[0].strip() for text in texts]
        # Missing cells have the code -1, and so take the last text.
        merged, values = pd.factorize(np.array([*texts, ""], dtype=object))
        return Tag(field or tag, tuple(values), merged[codes], unit)

    def _field(self, tag: str) -> tuple[str | None, str]:
        if tag in self._picked:
            name = self._picked[tag]
            last_word = re.findall(r"[a-z]+|$", name.lower().replace("km/h", "kmh"))[-2:][0]
            unit = last_word if last_word in _HEADER_UNITS.get(tag, ()) else ""
            return self._fields[header_key(name)], unit
        spellings = _spellings(tag)
        if self.has_field("osm_id") and tag in ("oneway", "layer"):
            spellings = spellings[:1]  # OpenStreetMap's `direction` and `level` mean other things
        found = ((self._fields[key], unit) for key, unit in spellings if key in self._fields)
        return next(found, (None, ""))

    def _unpack(self) -> dict[str, list[tuple[int, str]]]:
        packed: dict[str, list[tuple[int, str]]] = {}
        for field in (self._fields[key] for key in _PACKED_FIELDS if key in self._fields):
            for row, cell in enumerate(self._roads[field].tolist()):
                pairs = _PACKED_TAG.findall(cell) if isinstance(cell, str) else ()
                for tag, text in cell.items() if isinstance(cell, dict) else pairs:
                    packed.setdefault(tag, []).append((row, str(text).replace('\\"', '"')))
        return packed


def _spellings(tag: str) -> list[tuple[str, str]]:
    """(a field's key, the unit that it states)"""
    units = ("", *_HEADER_UNITS.get(tag, ()))
    return [(header_key(name) + unit, unit) for name in (tag, *_ALIASES[tag]) for unit in units]


def _text(cell: object) -> str:
    """Several values, as OSMnx lists them for a merged line, are joined as OpenStreetMap does."""
    if isinstance(cell, list | tuple | np.ndarray):
        return ";".join(map(_text, cell))
    if cell is None or cell is pd.NA or cell != cell:
        return ""
    if isinstance(cell, float | np.floating):
        return f"{cell:.6g}"
    text = str(cell).strip().lower()
    if text.startswith("[") and text.endswith("]"):
        text = re.sub(r",\s*", ";", re.sub(r"['\"]", "", text[1:-1]))
    return "" if text in ("null", "<null>", "nan") else text
