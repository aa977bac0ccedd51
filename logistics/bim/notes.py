"""Accounting for every element of the models."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from sitesupply.logistics.bim.elements import Element
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.catalog.bim import NOTES
from sitesupply.logistics.wording import count_of

COUNTED, LEFT_OUT, WITHOUT_QUANTITY = "counted", "left out", "without quantity"


def element_notes(
    elements: Sequence[Element], rows: pd.DataFrame, site: str, progress: Progress
) -> pd.DataFrame:
    """NOTES. `rows` are the take-off's, with their Purchase and their activity."""
    rows_of: dict[Element, list[Any]] = defaultdict(list)
    for row in rows.itertuples():
        rows_of[row.element].append(row)
    records = []
    for element in elements:
        checkpoint(progress)
        own = rows_of.get(element, [])
        texts = [element.left_out] if element.left_out else [*element.notes, *_texts(element, own)]
        records.append(
            (
                element.guid,
                element.kind.classes[0],
                element.name,
                element.storey,
                _status(element, own),
                any(row.material is None for row in own),
                any(row.undated for row in own),
                element.flagged,
                " ".join(dict.fromkeys(texts)) or None,
                element.model.name,
                site,
            )
        )
    notes = pd.DataFrame(records, columns=NOTES.names, dtype=object)
    if counts := Counter(notes["status"]):
        listed = ", ".join(f"{count:,} {status}" for status, count in sorted(counts.items()))
        progress.message(f"NOTES accounts for {count_of(len(notes))}: {listed}.")
    return notes


def _status(element: Element, rows: list[Any]) -> str:
    if element.left_out or all(row.rule.leave_out or not row.bought for row in rows):
        return LEFT_OUT
    return WITHOUT_QUANTITY if element.source == "none" else COUNTED


def _texts(element: Element, rows: list[Any]) -> Iterator[str]:
    if element.standing:
        yield f"It is marked as {element.standing}, and is not bought."
    if element.source == "none":
        cause = "" if element.is_measurable else ": it has no body and states none"
        yield f"Without quantity{cause}."
    for row in rows:
        if row.material is None:
            yield "Without material." if len(rows) == 1 else "A layer is without material."
        if row.rule.leave_out:
            yield f"A rule says that {row.model_name} is not bought."
        if not row.converted:
            yield f"It cannot be converted to {row.rule.unit}, and is bought as {row.bought_as}."
        if row.undated:
            yield "Without date: " + (
                f"activity {row.activity_id} has none."
                if row.activity_id
                else "it has no activity."
            )
        if row.note:
            yield row.note
