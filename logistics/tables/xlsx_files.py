"""The cells of an Excel workbook, as Excel shows them."""

from __future__ import annotations

import re
import warnings
import zipfile
import zlib
from pathlib import Path
from typing import Any

import defusedxml  # noqa: F401 - openpyxl refuses XML entities only if this is installed
import openpyxl
from openpyxl.utils import range_boundaries

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.merged_cells import spread_merged_cell
from sitesupply.logistics.tables.raw import Percentage, RawTable, Unreadable

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# A formula that no spreadsheet program has worked out yet. One that gave "" has t="str".
_UNCOMPUTED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_DAMAGE = (KeyError, IndexError, ValueError, TypeError, SyntaxError, zipfile.BadZipFile, zlib.error)


def load_xlsx(path: Path, progress: Progress) -> dict[str, RawTable]:
    """The visible sheets, by name."""
    with (
        limits.open_zip(path, limits.TABLE_UNZIPPED_BYTES) as archive,
        path.open("rb") as stream,
        warnings.catch_warnings(),
    ):
        # openpyxl warns of the styles and extensions that it would lose on saving.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            tables = {}
            for sheet in sheets:
                file = f"{path.name}, sheet '{sheet.title}'" if len(sheets) > 1 else path.name
                rows = _rows(sheet, file, progress)
                _mark_hidden_traps(rows, archive.read(sheet._worksheet_path))
                tables[sheet.title] = RawTable(file, rows)
        except (*_DAMAGE, OSError):
            raise InputError(
                f"{path.name}: the workbook is damaged or holds XML entities. "
                "Open it in a spreadsheet program and save it again."
            ) from None
    return tables


def _rows(sheet: Any, file: str, progress: Progress) -> list[list[Any]]:
    # Some programs declare a wrong size, which would cut rows off.
    sheet.reset_dimensions()
    rows: list[list[Any]] = []
    cells = filled_rows = 0
    for row in sheet.iter_rows():
        values = [_value(cell) for cell in row]
        cells += len(values) or 1
        while values and values[-1] is None:
            values.pop()
        rows.append(values)
        filled_rows += bool(values)
        limits.check_table_size(file, filled_rows, cells)
        if len(rows) % 500 == 0:
            checkpoint(progress)
    return rows


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if "%" in shown:
        return Percentage(value)
    if re.fullmatch("00+", shown) and value == int(value):
        return f"{int(value):0{len(shown)}d}"  # an id such as 007
    return value


def _mark_hidden_traps(rows: list[list[Any]], xml: bytes) -> None:
    """openpyxl's streaming reader gives both of these as empty cells, which would mean 'none'."""
    for match in _UNCOMPUTED.finditer(xml):
        column, row, _, _ = range_boundaries(match.group(1).decode())
        cells = rows[row - 1]
        cells.extend([None] * (column - len(cells)))
        cells[column - 1] = Unreadable(
            "its formula has no result yet. Open the workbook in a spreadsheet program and save it."
        )
    for match in _MERGED.finditer(xml):
        column, top, _, bottom = range_boundaries(match.group(1).decode())
        spread_merged_cell(rows, column - 1, top - 1, bottom - 1)
