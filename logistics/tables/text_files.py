"""Text in any encoding, and delimited text with any delimiter."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.raw import RawTable, ReadOptions

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In a tie the earlier one wins: commas also stand in numbers and titles.
_DELIMITERS = "\t;|,"


def decode_text(data: bytes, file: str, encoding: str | None, progress: Progress) -> str:
    """Decode by the byte-order mark, else as Unicode, else by `encoding` or a stated guess."""
    marked = _marked_encoding(data)
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked:
            raise InputError(
                f"{file}: the file starts as {marked.upper()} but is damaged. Save it again."
            ) from None
    code_page = encoding or _likely_code_page(data)
    try:
        text = data.decode(code_page)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}, line {line}: the text is neither UTF-8 nor {code_page}. "
            "Save it as UTF-8, or name its code page in ENCODING."
        ) from None
    if not encoding and (sample := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)):
        progress.warning(
            f"{file} is not UTF-8 and was read as {code_page}. If '{sample.group()}' looks wrong, "
            "name its code page in ENCODING."
        )
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _likely_code_page(data: bytes) -> str:
    """Cyrillic words consist of high bytes alone; Western ones have one here and there."""
    runs = [len(run) for run in re.findall(rb"[\xc0-\xff]+", data[: limits.MEGABYTE])]
    return "cp1251" if sum(run for run in runs if run > 2) > sum(runs) / 2 else "cp1252"


def load_delimited(path: Path, options: ReadOptions, progress: Progress) -> RawTable:
    text = decode_text(path.read_bytes(), path.name, options.encoding, progress)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path.name}: this is not a text file. Save it as CSV, XLSX or ODS.")
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared.group(1) if declared else max(_DELIMITERS, key=lambda d: _fit(text, d))
    lines = max(text.count("\n"), text.count("\r"))
    limits.check_table_size(path.name, lines, text.count(delimiter))

    # Strict, as an unclosed quotation mark would otherwise swallow every later row.
    reader = csv.reader(
        io.StringIO(_without_padding(text, delimiter), newline=""),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    rows: list[list[str]] = []
    try:
        for row in reader:
            rows.append(row)
            if len(rows) % 20_000 == 0:
                checkpoint(progress)
    except csv.Error:
        raise InputError(
            f"{path.name}, row {len(rows) + 1}: a quotation mark is not closed, or stands inside "
            'a quoted cell. Close it, or double it ("").'
        ) from None
    return RawTable(path.name, rows, delimiter=delimiter)


def _without_padding(text: str, delimiter: str) -> str:
    return re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|\Z)', '"', text)


def _fit(text: str, delimiter: str) -> int:
    """How many of the first rows this delimiter cuts into the same number of cells."""
    head = io.StringIO(text[:100_000], newline="")
    rows = islice(csv.reader(head, delimiter=delimiter, skipinitialspace=True), 200)
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)
