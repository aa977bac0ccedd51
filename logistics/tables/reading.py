"""The one reader of input tables: raw cells in, a validated frame or every fault out."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT, Progress, checkpoint, listing
from sitesupply.logistics.tables import row_checks
from sitesupply.logistics.tables.cells import CellError
from sitesupply.logistics.tables.conventions import cell_readers
from sitesupply.logistics.tables.files import load_tables
from sitesupply.logistics.tables.forms import as_answered
from sitesupply.logistics.tables.frames import raw_from_frame, typed_column
from sitesupply.logistics.tables.headers import Header, HeaderCell, find_header
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.positions import read_geometry
from sitesupply.logistics.tables.raw import DETECT, RawTable, ReadOptions, is_blank
from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Shape, Table
from sitesupply.logistics.tables.stated_units import unit_parts
from sitesupply.logistics.tables.units import known_unit


@dataclass(frozen=True)
class TableReader:
    """Reads the tables of one run.

    Without a `ground`, geometry is taken to be in ground metres already and lon, lat are not used.
    """

    ground: Ground | None = None
    options: ReadOptions = DETECT
    progress: Progress = SILENT

    def file(self, path: Path | str, table: Table) -> pd.DataFrame:
        """Read a CSV, XLSX or ODS file, or a folder of them."""
        return self.read(load_tables(Path(path), table, self.options, self.progress), table)

    def frame(self, frame: pd.DataFrame, table: Table, crs: str | None = None) -> pd.DataFrame:
        """Validate a frame that was made in code, with any `geometry` column in `crs`."""
        return self.read([raw_from_frame(frame, table.name, crs)], table)

    def read(
        self, raws: Sequence[RawTable], table: Table, picked: Mapping[str, str] | None = None
    ) -> pd.DataFrame:
        """Join raw tables into one frame. `picked` maps column names to the user's headers."""
        problems = Problems()
        currencies = row_checks.Currencies()
        parts = [self._part(raw, table, picked or {}, problems, currencies) for raw in raws]
        frames = [part for part in parts if part is not None]
        if frames:
            frame = pd.concat(frames, ignore_index=True) if len(frames) > 1 else frames[0]
            if frame.empty and not table.may_be_empty and not problems.found:
                problems.add(raws[0].file, f"the {table.name} table has no rows. Fill it in.")
            currencies.check(problems)
            row_checks.check_order(frame, table, problems)
            row_checks.check_unique(frame, table, problems)
        problems.raise_if_any()
        return frame

    def _part(
        self,
        raw: RawTable,
        table: Table,
        picked: Mapping[str, str],
        problems: Problems,
        currencies: row_checks.Currencies,
    ) -> pd.DataFrame | None:
        header = find_header(raw, table, picked)
        raw = as_answered(raw, header, table, self.progress)
        indices = self._data_rows(raw, header, problems)
        numbers = [raw.first_row + index for index in indices]
        cells = {
            name: [_cell(raw.rows[index], found.position) for index in indices]
            for name, found in header.columns.items()
        }
        _take_unit_from_headers(table, header, cells, len(indices))
        self._check_header(raw, table, header, picked, problems)
        if not header.columns and header.missing(table):
            return None

        texts = {
            name: list({cell for cell in column if isinstance(cell, str)})
            for name, column in cells.items()
        }
        readers = cell_readers(table, header, texts, self.options, raw.delimiter)
        values: dict[str, list[Any]] = {}
        no_units = [None] * len(indices)
        # The unit comes first, as amounts are converted to it.
        for column in sorted(table.stored_columns, key=lambda column: column.name != "unit"):
            if column.name not in readers:
                values[column.name] = [column.default] * len(indices)
                continue
            found, reader = header.columns[column.name], readers[column.name]
            currencies.note(raw.file, column, found, cells[column.name], numbers)
            read = values[column.name] = []
            units = no_units if column.name == "unit" else values.get("unit", no_units)
            for cell, unit, number in zip(cells[column.name], units, numbers, strict=True):
                if len(read) % 10_000 == 0:
                    checkpoint(self.progress)
                try:
                    read.append(reader.read(cell, unit))
                except CellError as error:
                    read.append(None)
                    problems.add(raw.file, str(error), number, found.text)

        frame = pd.DataFrame({c.name: typed_column(c, values[c.name]) for c in table.columns})
        frame["source_file"] = pd.Series([raw.file] * len(indices), dtype=object)
        frame["source_row"] = pd.Series(numbers, dtype="int64")
        row_checks.check_format_version(raw.file, table, values.get("format_version", ()))
        if table.shape is not Shape.NONE:
            frame["geometry"] = read_geometry(raw, table, indices, values, self.ground, problems)
        return frame

    def _data_rows(self, raw: RawTable, header: Header, problems: Problems) -> list[int]:
        """The rows below the header that hold anything."""
        names = raw.rows[header.index] if raw.rows else ()
        width = max((i + 1 for i, name in enumerate(names) if not is_blank(name)), default=0)
        indices: list[int] = []
        short = []
        for index in range(header.index + 1, len(raw.rows)):
            if index % 10_000 == 0:
                checkpoint(self.progress)
            row = raw.rows[index]
            drawn = raw.geometry is not None and raw.geometry[index] is not None
            if not drawn and all(is_blank(cell) for cell in row):
                continue
            if raw.delimiter and header.columns and len(row) > len(names):
                # With empty cells at its end a shifted row looks whole, so they count too,
                # unless every row ends in a delimiter.
                spilled = not all(is_blank(cell) for cell in row[len(names) :])
                if spilled or len(row) != len(raw.rows[indices[0] if indices else index]):
                    problems.add(
                        raw.file,
                        f"the row has {len(row)} cells and the header {len(names)}. Put quotation "
                        f"marks around any cell that holds a '{raw.delimiter}'.",
                        raw.first_row + index,
                    )
                    continue
            if raw.delimiter and len(row) < width:
                short.append(raw.first_row + index)
            indices.append(index)
        if short:
            self.progress.warning(
                f"{raw.file}: row {listing(short)} has fewer cells than the header. The missing "
                "ones were taken as empty. Check that the file is whole."
            )
        if header.index > 0 and header.columns:
            self.progress.message(f"{raw.file}: the header is row {raw.first_row + header.index}.")
        return indices

    def _check_header(
        self,
        raw: RawTable,
        table: Table,
        header: Header,
        picked: Mapping[str, str],
        problems: Problems,
    ) -> None:
        present = [*(found.text for found in header.columns.values()), *header.unused]
        absent = [c for c in table.stored_columns if c.name not in header.columns]
        for column in absent:
            if column.name in picked:
                problems.add(raw.file, f"there is no column '{picked[column.name]}'. Pick another.")
            elif column.required:
                problems.add(
                    raw.file,
                    f"the column '{column.name}' is missing. Add or rename it, or pick it under "
                    f"the advanced parameters. Found: {listing(present, 15) or 'none'}.",
                )
        for first, second in header.rivals:
            problems.add(
                raw.file,
                f"the columns '{first.text}' and '{second.text}' mean the same. "
                "Delete or rename one.",
            )
        optional = {header_key(c.name): c.name for c in absent if not c.required}
        unused = [text for text in header.unused if text != "fid"]
        for text in unused:
            key = header_key(text)
            near = difflib.get_close_matches(key, optional, 1, 0.8)
            if near := near or [name for name in optional if len(name) > 4 and name in key]:
                self.progress.warning(
                    f"{raw.file}: the column '{text}' is not used. If it is meant as "
                    f"'{optional[near[0]]}', rename it."
                )
        if unused and header.columns:
            self.progress.message(f"{raw.file}: columns not used: {listing(unused)}.")


def _cell(row: Sequence[Any], position: int) -> Any:
    return row[position] if position < len(row) else None


def _take_unit_from_headers(
    table: Table, header: Header, cells: dict[str, list[Any]], rows: int
) -> None:
    """In a table without a unit column, "Quantity (t)" or "Price (EUR/t)" says what it would."""
    if "unit" not in table.names or "unit" in header.columns:
        return
    for column in table.columns:
        if column.name in header.columns and column.unit in (ROW_UNIT, PER_ROW_UNIT):
            found = header.columns[column.name]
            parts = unit_parts(found.note)
            if len(parts) == (1 if column.unit == ROW_UNIT else 2) and known_unit(parts[-1]):
                header.columns["unit"] = HeaderCell(found.position, found.text)
                cells["unit"] = [parts[-1]] * rows
                return
