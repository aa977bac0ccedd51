"""Loading a table from a file, or from a folder of them."""

from __future__ import annotations

from pathlib import Path

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.raw import DETECT, TABLE_ENDINGS, RawTable, ReadOptions, is_blank
from sitesupply.logistics.tables.schema import Table
from sitesupply.logistics.tables.text_files import load_delimited
from sitesupply.logistics.wording import listing


def load_sheets(
    path: Path,
    options: ReadOptions = DETECT,
    progress: Progress = SILENT,
    table: Table | None = None,
) -> dict[str, RawTable]:
    """Every sheet of a workbook by name, or the one table of a text file under ""."""
    limits.check_file(path, limits.TABLE_FILE_BYTES)
    ending = path.suffix.lower()
    if ending in (".xls", ".xlsb", ".numbers"):
        raise InputError(f"{path.name}: this kind of workbook is not read. Save it as XLSX or CSV.")
    try:
        # The spreadsheet readers need packages that a user of CSV files can do without.
        if ending in (".xlsx", ".xlsm"):
            from sitesupply.logistics.tables.xlsx_files import load_xlsx

            return load_xlsx(path, progress)
        if ending == ".ods":
            from sitesupply.logistics.tables.ods_files import load_ods

            return load_ods(path, progress)
        return {"": load_delimited(path, options, progress, table)}
    except OSError as error:
        raise InputError(
            f"{path.name}: the file cannot be read ({error.strerror}). "
            "Close it in other programs, and check that you may open it."
        ) from None


def load_tables(
    path: Path,
    table: Table,
    options: ReadOptions = DETECT,
    progress: Progress = SILENT,
    sheet: str | None = None,
) -> list[RawTable]:
    """From a file, or from each file of a folder, the sheet that has `table`'s columns."""
    problems = Problems()
    found = []
    for file in table_files(path, progress):
        with problems.catching():
            sheets = load_sheets(file, options, progress, table)
            found.append(choose_sheet(sheets, file.name, table, progress, sheet))
        if len(found) > 1:
            rows = [row for raw in found for row in raw.rows]
            limits.check_table_size(path.name, len(rows), sum(map(len, rows)))
    problems.raise_if_any()
    return found


def table_files(path: Path, progress: Progress = SILENT) -> list[Path]:
    """The path itself, or the tables in it if it is a folder."""
    if not path.is_dir():
        return [path]
    # Spreadsheet programs leave lock files named so beside an open workbook.
    files = sorted(f for f in path.iterdir() if f.is_file() and not f.name.startswith(("~$", ".")))
    tables = [file for file in files if file.suffix.lower() in TABLE_ENDINGS]
    if not tables:
        raise InputError(f"{path}: the folder holds no CSV, XLSX or ODS file. Choose another.")
    if others := [file.name for file in files if file not in tables]:
        progress.warning(f"{path.name}: not read, as not CSV, XLSX or ODS: {listing(others)}.")
    return tables


def choose_sheet(
    sheets: dict[str, RawTable],
    file: str,
    table: Table,
    progress: Progress,
    name: str | None = None,
) -> RawTable:
    if name in sheets:
        return sheets[name]
    if name and "" not in sheets:
        raise InputError(f"{file}: there is no sheet '{name}'. It has {listing(sheets)}.")
    filled = {
        title: raw
        for title, raw in sheets.items()
        if any(not is_blank(cell) for row in raw.rows for cell in row)
    }
    if not filled:
        raise InputError(f"{file}: there is nothing in it. Fill in the {table.name} table.")
    headers = {title: find_header(raw, table) for title, raw in filled.items()}
    by_fit = sorted(headers, key=lambda title: -len(headers[title].columns))
    complete = [x for x in by_fit if headers[x].columns and not headers[x].missing(table)]
    if named := [title for title in complete if header_key(title) == header_key(table.name)]:
        return filled[named[0]]
    if len(complete) > 1:
        progress.warning(
            f"{file}: only sheet '{complete[0]}' was read, though {listing(complete[1:])} could "
            f"also be {table.name}. To use them all, copy their rows into one sheet."
        )
    return filled[(complete or by_fit)[0]]
