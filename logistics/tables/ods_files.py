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

from defusedxml.ElementTree import DefusedXMLParser

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.merged_cells import spread_merged_cell
from sitesupply.logistics.tables.raw import Percentage, RawTable

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_SPACES = (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break")
_DAMAGE = (
    KeyError,
    ValueError,
    SyntaxError,
    RuntimeError,
    EOFError,
    zipfile.BadZipFile,
    zlib.error,
)


def load_ods(path: Path, progress: Progress) -> dict[str, RawTable]:
    """The visible sheets, by name."""
    book = _Book(path.name)
    with limits.open_zip(path, limits.TABLE_UNZIPPED_BYTES) as archive:
        try:
            parser = DefusedXMLParser(target=book)
            with archive.open("content.xml") as stream:
                while chunk := stream.read(100_000):
                    checkpoint(progress)
                    parser.feed(chunk)
            parser.close()
        except _DAMAGE:
            raise InputError(
                f"{path.name}: the spreadsheet is damaged or holds XML entities. "
                "Open it in a spreadsheet program and save it again."
            ) from None
    several = len(book.sheets) > 1
    return {
        name: RawTable(f"{path.name}, sheet '{name}'" if several else path.name, rows)
        for name, rows in book.sheets.items()
    }


class _Book:
    """Takes the parser's events. Comments and drawings in a cell are not its text."""

    def __init__(self, file: str) -> None:
        self.sheets: dict[str, list[list[Any]]] = {}
        self._sheet = _Sheet(file, 0)
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._hidden_styles: set[str | None] = set()
        self._texts: list[str] = []
        self._paragraph_depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent, parents_attributes = self._open[-1]
        self._open.append((tag, attributes))
        if len(self._open) > 200:
            raise ValueError("nested too deeply")
        if tag == _TEXT + "p" and parent in _CELLS:
            self._paragraph_depth = len(self._open)
            self._texts += ["\n"] * bool(self._texts)
        elif tag in _SPACES:
            self.data(" ")
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self._hidden_styles.add(parents_attributes.get(_STYLE + "name", ""))

    def data(self, text: str) -> None:
        if self._paragraph_depth:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        if len(self._open) == self._paragraph_depth:
            self._paragraph_depth = 0
        _, attributes = self._open.pop()
        if tag in _CELLS:
            self._sheet.add_cell(_value(attributes, "".join(self._texts)), attributes)
            self._texts = []
        elif tag == _TABLE + "table-row":
            self._sheet.end_row(_count(attributes, "number-rows-repeated"))
        elif tag == _TABLE + "table":
            if attributes.get(_TABLE + "style-name") not in self._hidden_styles:
                self.sheets[attributes.get(_TABLE + "name", "")] = self._sheet.finish()
            self._sheet = _Sheet(self._sheet.file, self._sheet.cells)

    def close(self) -> None:
        pass


class _Sheet:
    """Empty cells and rows are added only once something follows them."""

    def __init__(self, file: str, cells: int) -> None:
        self.file = file
        self.cells = cells
        """Those of earlier sheets too."""
        self._rows: list[list[Any]] = []
        self._values: list[Any] = []
        self._merged: list[tuple[int, int, int]] = []
        self._row = self._column = 0

    def add_cell(self, value: Any, attributes: dict[str, str]) -> None:
        repeat = _count(attributes, "number-columns-repeated")
        if value is not None:
            limits.check_table_size(self.file, 0, self.cells + self._column + repeat)
            self._values += [None] * (self._column - len(self._values)) + [value] * repeat
            if (span := _count(attributes, "number-rows-spanned")) > 1:
                self._merged.append((self._column, self._row, self._row + span - 1))
        self._column += repeat

    def end_row(self, repeat: int) -> None:
        if self._values:
            blank_rows = self._row - len(self._rows)
            self.cells += len(self._values) * repeat + blank_rows
            limits.check_table_size(self.file, self._row + repeat, self.cells)
            self._rows += [[] for _ in range(blank_rows)]
            self._rows += [list(self._values) for _ in range(repeat)]
        self._row += repeat
        self._values, self._column = [], 0

    def finish(self) -> list[list[Any]]:
        for column, top, bottom in self._merged:
            self.cells += spread_merged_cell(self._rows, column, top, bottom, self.file, self.cells)
        return self._rows


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(_TABLE + name, 1)), 1)


def _value(attributes: dict[str, str], text: str) -> Any:
    kind = attributes.get(_OFFICE + "value-type")
    is_error = text.startswith(("#", "Err:")) and text.strip("#")  # ### is a narrow column
    if is_error or re.fullmatch(r"0\d+", text):  # or an id such as 007
        return text
    if kind in ("float", "currency"):
        return float(attributes[_OFFICE + "value"])
    if kind == "percentage":
        return Percentage(attributes[_OFFICE + "value"])
    if kind == "date":
        return attributes[_OFFICE + "date-value"]
    if kind == "boolean":
        return attributes[_OFFICE + "boolean-value"] == "true"
    return text or attributes.get(_OFFICE + "string-value") or None
