"""Putting a user's values into a workbook, so that they stay what they are."""

from __future__ import annotations

from typing import Any

import pandas as pd
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE


def put_cell(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Fill a cell of an openpyxl sheet, counting from 1, and return it. None leaves it empty."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value.date() if isinstance(value, pd.Timestamp) else value)
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub("", value))
    cell.data_type = "s"  # or openpyxl would make a formula of "=1+1"
    return cell
