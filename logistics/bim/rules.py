"""The rules that turn a model's materials into things to buy, and which of them applies."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.bim import RULES
from sitesupply.logistics.tables.frames import plain_values
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.units import conversion_factor

MEASURES = ("m3", "m2", "m", "kg", "pcs")
_DEFAULTS = Path(__file__).with_name("default_rules.csv")
_LIGHTEST_KG_M3, _HEAVIEST_KG_M3 = 8, 23_000


@dataclass(frozen=True, eq=False)
class Rule:
    """One row of RULES. With nothing set, it buys a material as the model has it."""

    pattern: str | None = None
    ifc_class: str | None = None
    element: str | None = None
    material: str | None = None
    unit: str | None = None
    density: float | None = None
    pieces_per_m2: float | None = None
    thickness_mm: float | None = None
    waste: float = 0.0
    storage: float | None = None
    holding_cost: float | None = None
    tonnes_per_unit: float | None = None
    direct_only: bool = False
    leave_out: bool = False
    source_file: str = ""
    source_row: int | None = None

    @functools.cached_property
    def measure(self) -> str | None:
        """Which of MEASURES its unit converts to, if any."""
        return next((m for m in MEASURES if self.unit and conversion_factor(m, self.unit)), None)

    def matches(self, material: str, classes: Sequence[str], names: Sequence[str | None]) -> bool:
        """`names` are those of the element and of its type."""
        if self.pattern and not _fits(self.pattern, material):
            return False
        if self.ifc_class and _class_keys(self.ifc_class).isdisjoint(map(_class_key, classes)):
            return False
        return not self.element or any(name and _fits(self.element, name) for name in names)


AS_MODELLED = Rule()


@functools.cache
def default_rules() -> tuple[Rule, ...]:
    return _rules(TableReader().file(_DEFAULTS, RULES))


def checked_rules(frame: pd.DataFrame | None, progress: Progress) -> tuple[Rule, ...]:
    """The rules of a validated RULES frame, unless one of them cannot be applied."""
    rules = () if frame is None else _rules(frame)
    problems = Problems()
    for rule in rules:
        for column, text in _faults(rule):
            problems.at(rule, column, text)
        if 0 < rule.waste < 0.5:
            progress.warning(
                f"{rule.source_file}, row {rule.source_row}: the waste is {rule.waste:g}%. "
                f"If you mean {rule.waste:.0%}, write {rule.waste * 100:g}."
            )
    problems.raise_if_any()
    return rules


def name_in_model(material: str | None, noun: str) -> str:
    """What patterns are matched against, and what is bought if none matches."""
    return material or f"{noun} (no material)"


def literal_pattern(name: str) -> str:
    """The pattern for this name alone."""
    return " ".join(re.sub(r"[*|;]", " ", name).split()) or name


def _rules(frame: pd.DataFrame) -> tuple[Rule, ...]:
    columns: list[list[Any]] = [plain_values(frame[field.name]) for field in fields(Rule)]
    return tuple(Rule(*values) for values in zip(*columns, strict=True))


def _faults(rule: Rule) -> list[tuple[str, str]]:
    faults = []
    if not (rule.pattern or rule.ifc_class or rule.element):
        faults.append(("pattern", "the rule names nothing. Give a pattern (* for all) or a class."))
    if rule.density and not _LIGHTEST_KG_M3 <= rule.density <= _HEAVIEST_KG_M3:
        text = f"no building material weighs {rule.density:g} kg/m3. Write 2400 for 2.4 t/m3."
        faults.append(("density", text))
    if rule.leave_out:
        return faults
    if rule.measure == "kg" and not rule.density:
        faults.append(("density", f"a volume cannot become {rule.unit} without it. Give kg/m3."))
    if rule.pieces_per_m2 and (rule.measure not in ("pcs", None) or not rule.unit):
        faults.append(("unit", "pieces_per_m2 gives pieces. Write pcs, or empty pieces_per_m2."))
    by_weight = rule.density and rule.tonnes_per_unit
    if rule.unit and rule.measure is None and not (rule.pieces_per_m2 or by_weight):
        text = (
            f"a model's quantities do not convert to '{rule.unit}'. Use m3, m2, m, t, kg or pcs, "
            "or give pieces_per_m2, or both density and tonnes_per_unit."
        )
        faults.append(("unit", text))
    return faults


def _fits(pattern: str, name: str) -> bool:
    words = _padded(name)
    return any(_has_in_order(words, pieces) for pieces in _alternatives(pattern))


def _has_in_order(words: str, pieces: tuple[str, ...]) -> bool:
    """The pieces between a pattern's stars, found without a regular expression's backtracking."""
    first, *rest = pieces
    if not rest:
        return words.replace(" ", "") == first.replace(" ", "")
    if not words.startswith(first):
        return False
    position = len(first)
    for piece in rest[:-1]:
        if (position := words.find(piece, position)) < 0:
            return False
        position += len(piece)
    return words[position:].endswith(rest[-1])


@functools.lru_cache(maxsize=4096)
def _alternatives(pattern: str) -> tuple[tuple[str, ...], ...]:
    found = []
    for each in filter(None, map(str.strip, re.split("[|;]", pattern))):
        pieces = [_words(piece) for piece in each.split("*")]
        pieces[0] = pieces[0] and " " + pieces[0].lstrip()
        pieces[-1] = pieces[-1] and pieces[-1].rstrip() + " "
        found.append(tuple(pieces))
    return tuple(found)


@functools.lru_cache(maxsize=4096)
def _padded(name: str) -> str:
    """With a space at each end, so that "* air *" finds the word wherever it stands."""
    return f" {_words(name).strip()} "


def _words(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.sub(r"[\W_]+", " ", "".join(c for c in letters if not unicodedata.combining(c)))


@functools.lru_cache(maxsize=4096)
def _class_keys(text: str) -> frozenset[str]:
    return frozenset(_class_key(name) for name in re.split("[|;,]", text))


def _class_key(name: str) -> str:
    return name.replace(" ", "").lower().removeprefix("ifc")
