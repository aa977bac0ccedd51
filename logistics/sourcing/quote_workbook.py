"""The workbook that a supplier fills in. Its first sheet reads back as the SUPPLIERS table.

It has no formulas, so it reads the same whichever program saved it.
"""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.report.workbook_cells import (
    CELL_FORMATS,
    LINE_HEIGHT_PT,
    OPTIONAL_FILL,
    TITLE_FONT,
    new_workbook,
    print_one_page_wide,
    put_cell,
    put_header,
)
from sitesupply.logistics.report.workbook_checks import cell_check
from sitesupply.logistics.sourcing.quote_form import (
    INSTRUCTIONS,
    NEED_FIELDS,
    QUOTE_FIELDS,
    Answer,
    Field,
)
from sitesupply.logistics.sourcing.quote_request import QuoteRequest
from sitesupply.logistics.tables.catalog.quotes import SUPPLIERS
from sitesupply.logistics.tables.frames import plain_values
from sitesupply.logistics.tables.schema import FORMAT_VERSION, Kind
from sitesupply.logistics.waiting import saved_bytes

_FILLS = {
    Answer.WANTED: PatternFill("solid", fgColor="FFF2B3"),
    Answer.OPTIONAL: OPTIONAL_FILL,
}
_RULE = Side("thin", color="B8C0C7")
_BOX = Border(_RULE, _RULE, _RULE, _RULE)
_WRAPPED = Alignment("left", "center", wrap_text=True, indent=1)
_CENTERED = Alignment(vertical="center")


def write_workbook(
    request: QuoteRequest, path: Path, note: str | None = None, progress: Progress = SILENT
) -> None:
    """`note` is the buyer's own line, such as the currency and whom to reply to."""
    if path.suffix.lower() != ".xlsx":
        raise OutputError(f"{path.name}: the request is an Excel workbook. End its name in .xlsx.")
    book = new_workbook("Request for quotation")
    quote = book.active
    quote.title = "Quote"
    lines = request.lines.assign(**{FORMAT_VERSION.name: SUPPLIERS.format_version})
    opening = ("Request for quotation", *([note] if note else []), *INSTRUCTIONS)
    _write_sheet(quote, opening, QUOTE_FIELDS, lines, progress)
    quote.column_dimensions[get_column_letter(len(QUOTE_FIELDS))].hidden = True
    opening = ("What is needed, when and where", "For information. There is nothing to fill in.")
    _write_sheet(book.create_sheet("When and where"), opening, NEED_FIELDS, request.needs, progress)
    path.write_bytes(saved_bytes(book.save, progress))


def _write_sheet(
    sheet: Any,
    opening: tuple[str, ...],
    fields: tuple[Field, ...],
    rows: pd.DataFrame,
    progress: Progress,
) -> None:
    for row, text in enumerate(opening, 1):
        put_cell(sheet, row, 1, text)
    sheet["A1"].font = TITLE_FONT
    header = len(opening) + 2
    columns = [plain_values(rows[f.name]) if f.name in rows else [None] * len(rows) for f in fields]
    for row, values in enumerate(zip(*columns, strict=True), header + 1):
        checkpoint(progress)
        _write_row(sheet, row, fields, values)
    for position, field in enumerate(fields, 1):
        put_header(sheet, header, position, field.column.label, field.width).border = _BOX
        if field.answer is not Answer.GIVEN:
            check = cell_check(field.column, field.prompt)
            letter = get_column_letter(position)
            check.add(f"{letter}{header + 1}:{letter}{header + len(rows)}")
            sheet.add_data_validation(check)
    sheet.row_dimensions[header].height = 48
    sheet.freeze_panes = sheet.cell(header + 1, 3)
    sheet.sheet_view.showGridLines = False
    print_one_page_wide(sheet)


def _write_row(sheet: Any, row: int, fields: tuple[Field, ...], values: tuple[Any, ...]) -> None:
    lines = 1
    for position, (field, value) in enumerate(zip(fields, values, strict=True), 1):
        _dress(put_cell(sheet, row, position, value), field)
        if isinstance(value, str):
            lines = max(lines, len(textwrap.wrap(value, int(field.width) - 3)))
    # LibreOffice does not fit a row to its wrapped text on opening.
    sheet.row_dimensions[row].height = 4 + LINE_HEIGHT_PT * lines


def _dress(cell: Any, field: Field) -> None:
    kind = field.column.kind
    cell.border = _BOX
    cell.alignment = _WRAPPED if kind is Kind.TEXT else _CENTERED
    if field.answer in _FILLS:
        cell.fill = _FILLS[field.answer]
    if kind in CELL_FORMATS:
        cell.number_format = CELL_FORMATS[kind]
    elif field.name in ("quantity", "storage") and cell.value is not None and cell.value >= 1:
        cell.number_format = "#,##0" if cell.value == round(cell.value) else "#,##0.00"
