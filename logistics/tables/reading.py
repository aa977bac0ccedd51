"""The one reader of input tables: raw cells in, a validated frame or every fault out."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT, Progress, paced
from sitesupply.logistics.tables import row_checks
from sitesupply.logistics.tables.cells import CellError
from sitesupply.logistics.tables.conventions import cell_readers
from sitesupply.logistics.tables.files import load_tables
from sitesupply.logistics.tables.forms import as_answered
from sitesupply.logistics.tables.frames import raw_from_frame, typed_column
from sitesupply.logistics.tables.headers import Header, HeaderCell, find_header
from sitesupply.logistics.tables.layout import check_header, data_rows
from sitesupply.logistics.tables.positions import read_geometry
from sitesupply.logistics.tables.raw import DETECT, RawTable, ReadOptions
from sitesupply.logistics.tables.schema import PER_ROW_UNIT, ROW_UNIT, Kind, Shape, Table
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
            row_checks.check_order(frame, table, problems, self.progress)
            row_checks.check_unique(frame, table, problems, self.progress)
            row_checks.note_repeats(frame, table, problems, self.progress)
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
        if raw.xy_headers:
            picked = {**picked, "lon": raw.xy_headers[0], "lat": raw.xy_headers[1]}
        header = find_header(raw, table, picked)
        raw = as_answered(raw, header, table, self.progress)
        indices = data_rows(raw, header, problems, self.progress)
        numbers = [raw.first_row + index for index in indices]
        cells = {
            name: [
                _cell(raw.rows[index], found.position) for index in paced(indices, self.progress)
            ]
            for name, found in header.columns.items()
        }
        if stated := _take_unit_from_headers(table, header, cells, len(indices)):
            _warn_of_borrowed_unit(raw.file, table, header, stated, self.progress)
        check_header(raw.file, table, header, picked, problems, self.progress)
        if not header.columns and header.missing(table):
            return None
        for column in table.columns:
            if column.kind is Kind.NUMBER and (found := header.columns.get(column.name)):
                numbered = zip(cells[column.name], numbers, strict=True)
                currencies.note(raw.file, found, paced(numbered, self.progress))

        values = self._values(raw, table, header, cells, numbers, problems)
        columns = paced(table.columns, self.progress, every=1)
        frame = pd.DataFrame({c.name: typed_column(c, values[c.name]) for c in columns})
        frame["source_file"] = pd.Series([raw.file] * len(indices), dtype=object)
        frame["source_row"] = pd.Series(numbers, dtype="int64")
        row_checks.check_format_version(raw.file, table, values.get("format_version", ()))
        if table.shape is not Shape.NONE:
            frame["geometry"] = read_geometry(raw, table, indices, values, self.ground, problems)
        return frame

    def _values(
        self,
        raw: RawTable,
        table: Table,
        header: Header,
        cells: Mapping[str, Sequence[Any]],
        numbers: Sequence[int],
        problems: Problems,
    ) -> dict[str, list[Any]]:
        readers = cell_readers(table, header, cells, self.options, raw, self.progress)
        values = {
            column.name: [column.default] * len(numbers)
            for column in table.stored_columns
            if column.name not in readers
        }
        # The unit comes first, as amounts are converted to it.
        for name in sorted(readers, key=lambda name: name != "unit"):
            units = values.get("unit", [None] * len(numbers))
            read = values[name] = []
            # Most columns repeat a few texts. A cell's type counts: 1 is not True.
            read_cell = lru_cache(maxsize=4096, typed=True)(readers[name].read)
            rows = zip(cells[name], units, numbers, strict=True)
            for cell, unit, number in paced(rows, self.progress):
                try:
                    read.append(read_cell(cell if isinstance(cell, Hashable) else str(cell), unit))
                except CellError as error:
                    read.append(None)
                    problems.add(raw.file, str(error), number, header.columns[name].text)
        return values


def _cell(row: Sequence[Any], position: int) -> Any:
    return row[position] if position < len(row) else None


def _take_unit_from_headers(
    table: Table, header: Header, cells: dict[str, list[Any]], rows: int
) -> str | None:
    """In a table without a unit column, "Quantity (t)" or "Price (EUR/t)" says what it would."""
    if "unit" not in table.names or "unit" in header.columns:
        return None
    for column in table.columns:
        if column.name in header.columns and column.unit in (ROW_UNIT, PER_ROW_UNIT):
            found = header.columns[column.name]
            parts = unit_parts(found.note)
            if column.unit == PER_ROW_UNIT and len(parts) == 1:
                parts.insert(0, "")  # "Price (t)"
            if len(parts) == (1 if column.unit == ROW_UNIT else 2) and known_unit(parts[-1]):
                header.columns["unit"] = HeaderCell(found.position, found.text)
                cells["unit"] = [known_unit(parts[-1])] * rows
                return known_unit(parts[-1])
    return None


def _warn_of_borrowed_unit(
    file: str, table: Table, header: Header, unit: str, progress: Progress
) -> None:
    """Beside "Capacity (kg)", a plain "Price" may well be meant per tonne, as the demand is."""
    borrowers = [
        f"'{found.text}'"
        for column in table.columns
        if ROW_UNIT in column.unit
        and (found := header.columns.get(column.name))
        and not any(map(known_unit, unit_parts(found.note)))
    ]
    if borrowers and not table["unit"].required:
        progress.warning(
            f"{file} has no column 'unit', so the {unit} of '{header.columns['unit'].text}' is "
            f"also taken for {', '.join(borrowers)}. If that is wrong, add the column."
        )
