"""Inputs past the real limits are refused by a process that could not hold them."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import sitesupply
from sitesupply.logistics import limits
from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import Silent
from sitesupply.logistics.tables.catalog.schedule import DELAYS
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.tests.logistics.tables.retyping import Habit, write_ods, write_xlsx

_CAPPED_READING = """
import resource, sys
sys.path.insert(0, sys.argv[1])
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables import ods_files, xlsx_files
from sitesupply.logistics.tables.catalog.schedule import DELAYS
from sitesupply.logistics.tables.reading import TableReader

in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 150_000_000,) * 2)
for path in sys.argv[2:]:
    try:
        TableReader().file(path, DELAYS)
    except InputError as error:
        print(error)
"""
_FILLED = (
    '<table:table-cell table:number-columns-repeated="{}"><text:p>x</text:p></table:table-cell>'
)


def xlsx_of_rows(path, row, count):
    write_xlsx(path, {"Sheet1": [["id"]]})
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(b"</sheetData>", row * count + b"</sheetData>"))


def ods_of_rows(path, rows, columns):
    row = f'<table:table-row table:number-rows-repeated="{rows}">{_FILLED}</table:table-row>'
    write_ods(path, {"Sheet1": row.format(columns)})


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_refusals_under_a_memory_cap(tmp_path):
    with (tmp_path / "size.csv").open("wb") as sparse:
        sparse.truncate(limits.TABLE_FILE_BYTES + 1)
    with (
        zipfile.ZipFile(tmp_path / "unzipped.xlsx", "w", zipfile.ZIP_DEFLATED, True, 1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(limits.TABLE_UNZIPPED_BYTES // limits.MEGABYTE + 1):
            part.write(bytes(limits.MEGABYTE))
    many_rows, wide_rows = limits.TABLE_ROWS + 1, limits.TABLE_CELLS // 1000 + 1
    (tmp_path / "rows.csv").write_text("id,delay\n" + "A,1\n" * many_rows)
    (tmp_path / "cells.csv").write_text(("," * 999 + "\n") * wide_rows)
    xlsx_of_rows(tmp_path / "rows.xlsx", b"<row><c><v>1</v></c></row>", many_rows + 10)
    xlsx_of_rows(tmp_path / "cells.xlsx", b"<row>" + b"<c/>" * 1000 + b"</row>", wide_rows + 1)
    xlsx_of_rows(tmp_path / "wide.xlsx", b"<row>" + b"<c/>" * 3_000_000 + b"</row>", 1)
    ods_of_rows(tmp_path / "rows.ods", 10**9, 1)
    ods_of_rows(tmp_path / "cells.ods", 1, 10**9)
    causes = {
        "size": "the limit is 200 MB",
        "unzipped": "the limit is 500 MB",
        "rows": "more than 1,000,000 rows",
        "cells": "more than 20,000,000 cells",
        "wide": "damaged",
    }
    paths = sorted(tmp_path.iterdir())

    package_folder = Path(sitesupply.__file__).parents[1]
    command = [sys.executable, "-c", _CAPPED_READING, package_folder, *paths]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)

    assert done.returncode == 0, done.stderr
    for path, refusal in zip(paths, done.stdout.splitlines(), strict=True):
        assert refusal.startswith(path.name)
        assert causes[path.stem] in refusal


class CancelsAtLook(Silent):
    def __init__(self, look):
        self.looks_left = look

    def cancelled(self):
        self.looks_left -= 1
        return self.looks_left <= 0


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".ods"])
@pytest.mark.parametrize("look", [1, 3, 8])
def test_cancel_is_not_taken_for_a_damaged_file(tmp_path, ending, look):
    path = Habit(ending).write(tmp_path / "t", DELAYS.columns, [["A", 1.0, True]])
    with pytest.raises(CancelledError):
        TableReader(progress=CancelsAtLook(look)).file(path, DELAYS)
