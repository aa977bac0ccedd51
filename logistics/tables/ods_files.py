"""The cells of an OpenDocument spreadsheet.

It is read as a stream: the format can repeat a row a million times in a few bytes, which the
libraries for it unpack before any limit could be checked.
"""

from __future__ import annotations

import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

from defusedxml.ElementTree import iterparse

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.merged_cells import spread_merged_cell
from sitesupply.logistics.tables.raw import Percentage, RawTable

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def load_ods(path: Path, progress: Progress) -> dict[str, RawTable]:
    """The sheets, by name."""
    sheets: dict[str, list[list[Any]]] = {}
    with limits.open_zip(path, limits.TABLE_UNZIPPED_BYTES) as archive:
        try:
            sheet = _Sheet(path.name)
            for _, element in iterparse(archive.open("content.xml")):
                if element.tag == _TABLE + "table-row":
                    sheet.add(element)
                    element.clear()
                    checkpoint(progress)
                elif element.tag == _TABLE + "table":
                    sheets[element.get(_TABLE + "name", "")] = sheet.finish()
                    sheet = _Sheet(path.name)
        except (KeyError, ValueError, TypeError, SyntaxError, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{path.name}: the spreadsheet is damaged or holds XML entities. "
                "Open it in a spreadsheet program and save it again."
            ) from None
    return {
        name: RawTable(f"{path.name}, sheet '{name}'" if len(sheets) > 1 else path.name, rows)
        for name, rows in sheets.items()
    }


class _Sheet:
    def __init__(self, file: str) -> None:
        self._file = file
        self._rows: list[list[Any]] = []
        self._merged: list[tuple[int, int, int]] = []
        self._cells = 0
        self._blank_rows = 0  # added only once something follows them

    def add(self, row: Any) -> None:
        top = len(self._rows) + self._blank_rows
        values: list[Any] = []
        column = 0
        for cell in row:
            repeat = int(cell.get(_TABLE + "number-columns-repeated", 1))
            if (value := _value(cell)) is not None:
                limits.check_table_size(self._file, 0, self._cells + column + repeat)
                values += [None] * (column - len(values)) + [value] * repeat
                if (span := int(cell.get(_TABLE + "number-rows-spanned", 1))) > 1:
                    self._merged.append((column, top, top + span - 1))
            column += repeat
        repeat = int(row.get(_TABLE + "number-rows-repeated", 1))
        if not values:
            self._blank_rows += repeat
            return
        self._cells += len(values) * repeat
        limits.check_table_size(self._file, top + repeat, self._cells)
        self._rows += [[] for _ in range(self._blank_rows)] + [list(values) for _ in range(repeat)]
        self._blank_rows = 0

    def finish(self) -> list[list[Any]]:
        for column, top, bottom in self._merged:
            spread_merged_cell(self._rows, column, top, bottom)
        return self._rows


def _value(cell: Any) -> Any:
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(_TEXT + "p"))
    kind = cell.get(_OFFICE + "value-type")
    if text.startswith(("#", "Err:")) or re.fullmatch(r"00\d+|0[1-9]\d*", text):
        return text  # a formula's error, or an id such as 007
    if kind in ("float", "currency"):
        return float(cell.get(_OFFICE + "value"))
    if kind == "percentage":
        return Percentage(cell.get(_OFFICE + "value"))
    if kind == "date":
        return cell.get(_OFFICE + "date-value")
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    return text or None


def _text(paragraph: Any) -> str:
    for space in paragraph.iter(_TEXT + "s"):
        space.text = " "
    return "".join(paragraph.itertext())
