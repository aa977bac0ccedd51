"""A blank workbook for one input table, made from the table's declaration."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.report.workbook_cells import (
    CELL_FORMATS,
    LINE_HEIGHT_PT,
    TITLE_FONT,
    new_workbook,
    put_header,
)
from sitesupply.logistics.report.workbook_checks import cell_check
from sitesupply.logistics.staging import Staging
from sitesupply.logistics.tables.schema import FORMAT_VERSION, LAT, LON, Column, Kind, Table

_LAST_CHECKED_ROW = 5000
_DEGREES = {LON: 180, LAT: 90}
_HELP_COLUMNS = {"Column": 30, "Needed": 10, "Holds": 16, "Meaning": 80}


def write_template(table: Table, path: Path) -> None:
    """The first sheet is to be filled in, and the second explains its columns."""
    if path.suffix.lower() != ".xlsx":
        raise OutputError(f"{path.name}: a template is an Excel workbook. End its name in .xlsx.")
    columns = [
        column.but(minimum=-_DEGREES[column], maximum=_DEGREES[column])
        if column in _DEGREES
        else column
        for column in table.stored_columns
        if column != FORMAT_VERSION
    ]
    book = new_workbook(table.name.capitalize())
    book.active.title = table.name.capitalize()
    _write_headers(book.active, columns)
    _write_help(book.create_sheet("Help"), table, columns)
    with Staging() as staging:
        book.save(staging.path(path))
        staging.commit()


def _write_headers(sheet: Any, columns: list[Column]) -> None:
    for position, column in enumerate(columns, 1):
        letter = get_column_letter(position)
        width = 24 if column.kind is Kind.TEXT else 16
        put_header(sheet, 1, position, column.label, width, dark=column.required)
        sheet.column_dimensions[letter].number_format = CELL_FORMATS.get(column.kind, "General")
        need = "Needed in every row." if column.required else "Optional."
        check = cell_check(column, f"{need} {column.help}")
        check.add(f"{letter}2:{letter}{_LAST_CHECKED_ROW}")
        sheet.add_data_validation(check)
    sheet.row_dimensions[1].height = 3 * LINE_HEIGHT_PT
    sheet.freeze_panes = "B2"


def _write_help(sheet: Any, table: Table, columns: list[Column]) -> None:
    sheet.append([table.name.capitalize()])
    sheet["A1"].font = TITLE_FONT
    opening = f"{table.help} Columns with a dark header are needed. Others may be empty or deleted."
    for line in textwrap.wrap(opening, sum(_HELP_COLUMNS.values())):
        sheet.append([line])
    header = sheet.max_row + 2
    for position, (title, width) in enumerate(_HELP_COLUMNS.items(), 1):
        put_header(sheet, header, position, title, width)
    for row, column in enumerate(columns, header + 1):
        holds = ", ".join(column.choices) or column.kind.value
        texts = (column.label, "yes" if column.required else "", holds, column.help)
        for position, text in enumerate(texts, 1):
            sheet.cell(row, position, text).alignment = Alignment(vertical="top", wrap_text=True)
        lines = map(len, map(textwrap.wrap, texts, _HELP_COLUMNS.values()))
        sheet.row_dimensions[row].height = 3 + LINE_HEIGHT_PT * max(lines)
    sheet.sheet_view.showGridLines = False
