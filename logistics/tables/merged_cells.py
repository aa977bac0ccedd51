"""What a spreadsheet cell that is merged over several rows means for each of them."""

from __future__ import annotations

from typing import Any

from sitesupply.logistics import limits
from sitesupply.logistics.tables.raw import MergedNumber


def spread_merged_cell(
    rows: list[list[Any]], column: int, top: int, bottom: int, file: str, cells_so_far: int
) -> int:
    """Copy its value into the rows below its first, and give the number of cells that took."""
    if top >= len(rows) or column >= len(rows[top]) or rows[top][column] is None:
        return 0
    value = rows[top][column]
    if isinstance(value, int | float) and not isinstance(value, bool):
        value = MergedNumber(value)
    below = [cells for cells in rows[top + 1 : bottom + 1] if cells]
    added = sum(max(column + 1 - len(cells), 1) for cells in below)
    limits.check_table_size(file, 0, cells_so_far + added)
    for cells in below:
        cells.extend([None] * (column + 1 - len(cells)))
        cells[column] = value
    return added
