"""Weights as planners give them, typed or in a table, matched to criteria by name."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.tables.names import header_key

# Mirghaderi and Modiri's experts call emissions "environment", and transport time "social".
_SYNONYMS = (
    ("cost", "costs", "price", "economic", "economy", "kosten", "coste", "costo"),
    ("carbon", "emissions", "emission", "environment", "environmental", "co2", "co2e", "umwelt"),
    ("time", "social", "transporttime", "zeit", "tiempo"),
    ("quality", "qualitat", "calidad"),
    ("distance", "proximity", "entfernung", "distancia"),
)
_MEANING = {name: names[0] for names in _SYNONYMS for name in names}
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?"
_NAMED = re.compile(rf"([^\W\d][\w ]*?)\s*[=:\s]\s*({_NUMBER})\s*%?[\s,;]*")


def typed_weights(
    text: str, criteria: Sequence[str], source: str = "WEIGHTS", progress: Progress = SILENT
) -> tuple[float, ...]:
    """Read "cost=60, carbon=40", or "0.6, 0.4" in the criteria's order. The result sums to 1."""
    bare = re.sub(r"""["']""", "", text).strip().strip("[](){}").strip()
    if len(bare) < 1000 and bare and not _NAMED.sub("", bare):
        pairs = [(name, _number(number)) for name, number in _NAMED.findall(bare)]
        return _matched([(*pair, None) for pair in pairs], criteria, source, progress)
    # Commas part the numbers only if nothing else does: "0,6; 0,4" has two.
    for separator in (r"\s*[;:/]\s*|,?\s+", r"\s*,\s*"):
        parts = re.split(separator, re.sub(r"\s?%", "", bare))
        if len(parts) == len(criteria) and all(re.fullmatch(_NUMBER, part) for part in parts):
            rows = [(name, _number(part), None) for name, part in zip(criteria, parts, strict=True)]
            return _matched(rows, criteria, source, progress)
    example = ", ".join(f"{name}={len(criteria) - i}" for i, name in enumerate(criteria))
    raise InputError(
        f"{source}: '{text}' is neither {len(criteria)} weights nor a table that exists. "
        f"Type them as {example}, or choose a table with the columns criterion and weight."
    )


def table_weights(
    table: pd.DataFrame, criteria: Sequence[str], progress: Progress = SILENT
) -> tuple[float, ...]:
    """The weights of a validated table, in the criteria's order. They sum to 1."""
    rows = zip(table["criterion"], table["weight"], table["source_row"], strict=True)
    return _matched(rows, criteria, table["source_file"].iloc[0], progress)


def shares(weights: Iterable[float], source: str = "WEIGHTS") -> tuple[float, ...]:
    """Weights scaled to sum to 1."""
    values = [float(weight) for weight in weights]
    if not all(math.isfinite(value) and value >= 0 for value in values):
        raise InputError(f"{source}: a weight is negative or not a number. Give 0 or more.")
    if not any(values):
        raise InputError(f"{source}: all the weights are 0. Give at least one above 0.")
    return tuple(value / math.fsum(values) for value in values)


def weights_text(criteria: Sequence[str], weights: Sequence[float]) -> str:
    return ", ".join(f"{name} {w:.3g}" for name, w in zip(criteria, weights, strict=True))


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _matched(
    rows: Iterable[tuple[str, float, int | None]],
    criteria: Sequence[str],
    source: str,
    progress: Progress,
) -> tuple[float, ...]:
    wanted = {_meaning(name): name for name in criteria}
    known = ", ".join(criteria)
    problems = Problems()
    found: dict[str, float] = {}
    for name, weight, row in rows:
        meaning = _meaning(name)
        if weight < 0:
            problems.add(source, f"the weight of '{name}' is negative. Give 0 or more.", row)
        elif meaning in found:
            problems.add(
                source, f"'{name}' gives {wanted[meaning]} a second weight. Keep one.", row
            )
        elif meaning in wanted:
            found[meaning] = weight
        elif meaning in _MEANING:
            progress.warning(
                f"{source}: '{name}' plays no part here, so its weight is left out. "
                f"The criteria are {known}."
            )
        else:
            problems.add(source, f"the criterion '{name}' is unknown. Use {known}.", row)
    problems.raise_if_any()
    if absent := [name for meaning, name in wanted.items() if meaning not in found]:
        progress.warning(f"{source}: no weight is given for {', '.join(absent)}, so it is 0.")
    return shares((found.get(meaning, 0.0) for meaning in wanted), source)


def _meaning(name: str) -> str:
    return _MEANING.get(header_key(name), header_key(name))
