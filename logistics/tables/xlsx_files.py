"""The cells of an Excel workbook, as Excel shows them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import defusedxml  # noqa: F401 - openpyxl refuses XML entities only if this is installed
import openpyxl
from openpyxl.utils import range_boundaries

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint, paced
from sitesupply.logistics.tables.merged_cells import spread_merged_cell
from sitesupply.logistics.tables.raw import Percentage, RawTable, Unreadable

_EXCEL_ROWS = 1_048_576
_EXCEL_COLUMNS = 16_384
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# A formula that no spreadsheet program has worked out yet. One that gave "" has t="str".
_UNCOMPUTED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_DAMAGE = (
    LookupError, ValueError, TypeError, SyntaxError, AttributeError, RuntimeError, EOFError,
    OverflowError, OSError, zipfile.BadZipFile, zlib.error,
)  # fmt: skip


def load_xlsx(path: Path, progress: Progress) -> dict[str, RawTable]:
    """The visible sheets, by name."""
    with (
        limits.open_zip(path, limits.TABLE_UNZIPPED_BYTES) as archive,
        _CancellableFile(path, progress) as stream,
        warnings.catch_warnings(),
    ):
        # openpyxl warns of the styles and extensions that it would lose on saving.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            _check_size(archive, path.name, progress)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            tables = {}
            cells = 0
            for sheet in sheets:
                file = f"{path.name}, sheet '{sheet.title}'" if len(sheets) > 1 else path.name
                rows = _rows(sheet, file, cells, progress)
                cells += sum(map(len, rows))
                for xml in _pieces(archive, sheet._worksheet_path, progress):
                    cells += _mark_hidden_traps(rows, xml, file, cells, progress)
                tables[sheet.title] = RawTable(file, rows)
        except _DAMAGE:
            raise InputError(
                f"{path.name}: the workbook is damaged or holds XML entities. "
                "Open it in a spreadsheet program and save it again."
            ) from None
    return tables


class _CancellableFile(io.FileIO):
    """openpyxl loads a workbook's texts in one call, which only its reading can interrupt."""

    def __init__(self, path: Path, progress: Progress) -> None:
        super().__init__(path)
        self._progress = progress

    def read(self, size: int | None = -1) -> bytes:
        checkpoint(self._progress)
        return super().read(size)


def _check_size(archive: zipfile.ZipFile, file: str, progress: Progress) -> None:
    """Counting tags takes a second, where parsing up to the limits would take minutes."""
    cells = 0
    for name in archive.namelist():
        rows = in_one_row = 0
        for xml in _pieces(archive, name, progress) if name.endswith(".xml") else ():
            count = xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b"<c/>")
            cells += count
            rows += xml.count(b"</c></row>")
            in_one_row = 0 if b"</row>" in xml else in_one_row + count
            limits.check_table_size(file, rows, cells)
            if in_one_row > _EXCEL_COLUMNS and "worksheets/" in name:
                raise ValueError("a row is wider than a sheet")


def _pieces(archive: zipfile.ZipFile, name: str, progress: Progress) -> Iterator[bytes]:
    """A part's XML in pieces, each cut where no cell or merged range is split."""
    rest = b""
    with archive.open(name) as stream:
        while chunk := stream.read(limits.MEGABYTE):
            checkpoint(progress)
            xml = rest + chunk
            cut = max(xml.rfind(b"<c "), xml.rfind(b"<mergeCell "), len(xml) - 100_000, 0)
            yield xml[:cut]
            rest = xml[cut:]
    yield rest


def _rows(sheet: Any, file: str, cells: int, progress: Progress) -> list[list[Any]]:
    # Some programs declare a wrong size, which would cut rows off.
    sheet.reset_dimensions()
    rows: list[list[Any]] = []
    filled_rows = 0
    for row in sheet.iter_rows():
        checkpoint(progress)
        values = [_value(cell) for cell in row]
        cells += len(values)
        while values and values[-1] is None:
            values.pop()
        rows.append(values)
        filled_rows += bool(values)
        limits.check_table_size(file, len(rows) if len(rows) > _EXCEL_ROWS else filled_rows, cells)
    return rows


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    shown = _without_literals(cell.number_format or "")
    if "%" in shown:
        return Percentage(value)
    if re.fullmatch("00+", shown) and value == int(value):
        return f"{int(value):0{len(shown)}d}"  # an id such as 007
    return value


@lru_cache(maxsize=256)
def _without_literals(number_format: str) -> str:
    return re.sub(r'"[^"]*"|\\.', "", number_format)


def _mark_hidden_traps(
    rows: list[list[Any]], xml: bytes, file: str, cells_so_far: int, progress: Progress
) -> int:
    """openpyxl's streaming reader gives both of these as empty cells, which would mean 'none'."""
    for match in _UNCOMPUTED.finditer(xml) if b"<f" in xml else ():
        column, row, _, _ = range_boundaries(match.group(1).decode())
        cells = rows[row - 1]
        cells.extend([None] * (column - len(cells)))
        cells[column - 1] = Unreadable(
            "its formula has no result yet. Open the workbook in a spreadsheet program and save it."
        )
    added = 0
    for match in paced(_MERGED.finditer(xml), progress, every=10):
        column, top, _, bottom = range_boundaries(match.group(1).decode())
        added += spread_merged_cell(
            rows, column - 1, top - 1, bottom - 1, file, cells_so_far + added
        )
    return added
