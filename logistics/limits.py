"""The largest inputs that are taken: far above real use, and below what would exhaust a laptop.

docs/limits.md says what each one counts, and a test holds it to these figures.
"""

from __future__ import annotations

import zipfile
from pathlib import Path

from sitesupply.logistics.errors import InputError

MEGABYTE = 1_000_000
TABLE_FILE_BYTES = 200 * MEGABYTE
TABLE_UNZIPPED_BYTES = 500 * MEGABYTE
TABLE_ROWS = 1_000_000
TABLE_CELLS = 20_000_000
CELL_CHARACTERS = 10_000_000
SETTINGS_FILE_BYTES = MEGABYTE
MODEL_BYTES = 1000 * MEGABYTE
"""Of an IFC model, unzipped. An open model takes several times its size in memory."""
MODEL_ELEMENTS = 500_000
SCHEDULE_FILE_BYTES = 500 * MEGABYTE
SCHEDULE_XML_ELEMENTS = 3_000_000
SCHEDULE_XML_DEPTH = 100
SCHEDULE_LINKS = 1_000_000

ROAD_LINES = 3_000_000
ROAD_VERTICES = 20_000_000
DRAWN_ROUTES = 100_000

ORDERS_TIMES_QUOTES = 50_000_000
DRAWS_TIMES_QUOTES = 10_000_000
SUPPLIER_MIXES = 2_000_000

GRID_CELLS = 4_000_000
ORDERS_TIMES_PLOTS = 10_000_000

PERIODS = 10_000
ROWS_BY_PERIOD = 5_000_000
CHANNEL_PERIODS = 500_000
TRANSFER_CELLS = 5_000_000
STOCK_CELLS = 5_000_000
EXACT_TRANSFER_VARIABLES = 1_500_000
"""A model of this size takes about 2 GB."""

SOLVER_VARIABLES = 5_000_000
SOLVER_CONSTRAINTS = 5_000_000
SOLVER_TERMS = 30_000_000


def check_file(path: Path, most_bytes: int) -> None:
    """Refuse a file that is missing, empty or too large, without reading it."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Check the path.")
    size = path.stat().st_size
    if size == 0:
        raise InputError(f"{path.name}: the file is empty. Save or export it again.")
    if size > most_bytes:
        raise InputError(
            f"{path.name}: the file has {size / MEGABYTE:,.0f} MB, and the limit is "
            f"{most_bytes / MEGABYTE:,.0f} MB. Split it, or leave out what the plan does not need."
        )


def open_zip(path: Path, most_unzipped_bytes: int) -> zipfile.ZipFile:
    """Open an archive, unless it would unpack to too much.

    `zipfile` never reads more than the size that a member declares, so the declared sizes are safe.
    """
    try:
        archive = zipfile.ZipFile(path)
    except zipfile.BadZipFile:
        raise InputError(
            f"{path.name}: the file is damaged, protected by a password, or not what its ending "
            "says. Open it in the program that made it and save it again."
        ) from None
    size = sum(member.file_size for member in archive.infolist())
    if size > most_unzipped_bytes:
        archive.close()
        raise InputError(
            f"{path.name}: the file unpacks to {size / MEGABYTE:,.0f} MB, and the limit is "
            f"{most_unzipped_bytes / MEGABYTE:,.0f} MB. Split it into smaller files."
        )
    return archive


def check_table_size(file: str, rows: int, cells: int) -> None:
    for count, most, what in ((rows, TABLE_ROWS, "rows"), (cells, TABLE_CELLS, "cells")):
        if count > most:
            raise InputError(
                f"{file}: the table has more than {most:,} {what}, which is the limit. "
                "Split it, or delete what is not needed."
            )
