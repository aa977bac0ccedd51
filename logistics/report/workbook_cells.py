"""The look that all workbooks share, and cells in which a user's values stay what they are."""

from __future__ import annotations

from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from sitesupply.logistics.report.palette import INK
from sitesupply.logistics.tables.schema import Kind

LINE_HEIGHT_PT = 15
TITLE_FONT = Font(name="Calibri", size=15, bold=True)
OPTIONAL_FILL = PatternFill("solid", fgColor="E8F1F8")
# Text stays text when someone edits it, so that an id such as 007 keeps its zeros.
CELL_FORMATS = {Kind.TEXT: "@", Kind.DATE: "yyyy-mm-dd"}


def new_workbook(title: str) -> Workbook:
    book = Workbook()
    book.properties.creator, book.properties.title = "SiteSupply", title
    return book


def put_header(
    sheet: Any, row: int, column: int, text: str, width: float, dark: bool = True
) -> Any:
    """Head a column, and give it a width in characters."""
    cell, ink = put_cell(sheet, row, column, text), INK.removeprefix("#")
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF" if dark else ink)
    cell.fill = PatternFill("solid", fgColor=ink) if dark else OPTIONAL_FILL
    cell.alignment = Alignment("center", "center", wrap_text=True)
    sheet.column_dimensions[get_column_letter(column)].width = width
    return cell


def print_one_page_wide(sheet: Any) -> None:
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def put_cell(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Fill a cell of an openpyxl sheet, counting from 1, and return it. None leaves it empty."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value.date() if isinstance(value, pd.Timestamp) else value)
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub("", value))
    cell.data_type = "s"  # or openpyxl would make a formula of "=1+1"
    return cell
