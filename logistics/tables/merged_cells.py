"""What a spreadsheet cell that is merged over several rows means for each of them."""

from __future__ import annotations

from typing import Any

from sitesupply.logistics.tables.raw import Unreadable


def spread_merged_cell(rows: list[list[Any]], column: int, top: int, bottom: int) -> None:
    """A name or date holds for every row. A number could be each row's or their sum."""
    if top >= len(rows) or column >= len(rows[top]) or rows[top][column] is None:
        return
    value = rows[top][column]
    if isinstance(value, int | float):
        value = Unreadable("it is merged with the number above. Give each row its own number.")
    for cells in rows[top + 1 : bottom + 1]:
        if cells:
            cells.extend([None] * (column + 1 - len(cells)))
            cells[column] = value
