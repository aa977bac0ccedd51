"""Which rows and columns of a raw table are read, and what must be said of the others."""

from __future__ import annotations

import difflib
from collections.abc import Mapping

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.headers import Header
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.raw import RawTable, is_blank
from sitesupply.logistics.tables.schema import Table
from sitesupply.logistics.tables.stated_units import names_a_unit, unit_parts
from sitesupply.logistics.wording import listing


def data_rows(raw: RawTable, header: Header, problems: Problems, progress: Progress) -> list[int]:
    """The rows below the header that hold anything."""
    names = raw.rows[header.index] if raw.rows else ()
    width = max((i + 1 for i, name in enumerate(names) if not is_blank(name)), default=0)
    indices: list[int] = []
    short, overhanging, repeated = [], [], []
    for index in paced(range(header.index + 1, len(raw.rows)), progress):
        row, number = raw.rows[index], raw.first_row + index
        drawn = raw.geometry is not None and raw.geometry[index] is not None
        if not drawn and all(map(is_blank, row)):
            continue
        if row == names and len(header.columns) > 1:
            repeated.append(number)
            continue
        if raw.delimiter and header.columns and len(row) > len(names):
            # With empty cells at its end a shifted row looks whole, so they count too,
            # unless every row ends in a delimiter.
            spilled = not all(map(is_blank, row[len(names) :]))
            if spilled or len(row) != len(raw.rows[indices[0] if indices else index]):
                text = (
                    f"the row has {len(row)} cells and the header {len(names)}. Put quotation "
                    f"marks around any cell that holds a '{raw.delimiter}'."
                )
                problems.add(raw.file, text, number)
                continue
        if raw.delimiter and len(row) < width:
            short.append(number)
        elif not all(map(is_blank, row[width:])):
            overhanging.append(number)
        indices.append(index)
    if short:
        progress.warning(
            f"{raw.file}: row {listing(short)} has fewer cells than the header. The missing "
            "ones were taken as empty. Check that the file is whole."
        )
    if overhanging and header.columns:
        progress.warning(
            f"{raw.file}: row {listing(overhanging)} has cells to the right of the last header, "
            "which are not used. Check that no cell has slipped."
        )
    if header.index > 0 and header.columns:
        progress.message(f"{raw.file}: the header is row {raw.first_row + header.index}.")
    if repeated:
        progress.message(f"{raw.file}: row {listing(repeated)} repeats the header, and is skipped.")
    return indices


def check_header(
    file: str,
    table: Table,
    header: Header,
    picked: Mapping[str, str],
    problems: Problems,
    progress: Progress,
) -> None:
    present = [*(found.text for found in header.columns.values()), *header.unused]
    absent = [c for c in table.stored_columns if c.name not in header.columns]
    for column in absent:
        if column.name in picked:
            problems.add(file, f"there is no column '{picked[column.name]}'. Pick another.")
        elif column.required:
            problems.add(
                file,
                f"the column '{column.name}' is missing. Add or rename it, or pick it under "
                f"the advanced parameters. Found: {listing(present, 15) or 'none'}.",
            )
    for first, second in header.rivals:
        text = (
            f"the columns '{first.text}' and '{second.text}' mean the same. Delete or rename one."
        )
        problems.add(file, text)
    for column in table.columns:
        found = header.columns.get(column.name)
        if column.unit and found and unit_parts(found.note)[0] and not names_a_unit(found.note):
            progress.warning(
                f"{file}: '{found.note}' in the header '{found.text}' is no known unit, so its "
                f"numbers were not converted. They are read as: {column.label}."
            )
    optional = {header_key(c.name): c.name for c in absent if not c.required}
    unused = [text for text in header.unused if text != "fid"]
    for text in unused:
        key = header_key(text)
        near = difflib.get_close_matches(key, optional, 1, 0.8)
        if near := near or [name for name in optional if len(name) > 4 and name in key]:
            progress.warning(
                f"{file}: the column '{text}' is not used. If it is meant as "
                f"'{optional[near[0]]}', rename it."
            )
    if unused and header.columns:
        progress.message(f"{file}: columns not used: {listing(unused)}.")
