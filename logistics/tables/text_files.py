"""Text in any encoding, and delimited text with any delimiter."""

from __future__ import annotations

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.code_pages import likely_code_page
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.raw import RawTable, ReadOptions
from sitesupply.logistics.tables.schema import Table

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
    marked = marked_encoding(data)
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked or (not encoding and _is_mostly_utf8(data)):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{file}, line {line}: the file is {(marked or 'utf-8').upper()}, but a character "
                "here is not. Type it again, and save the file."
            ) from None
    code_page = encoding or likely_code_page(data)
    try:
        text = data.decode(code_page)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}, line {line}: the text is neither UTF-8 nor {code_page}. "
            "Save it as UTF-8, or name its code page in ENCODING."
        ) from None
    if not encoding and (sample := _sample(text)):
        progress.warning(
            f"{file} is not UTF-8 and was read as {code_page}. If '{sample}' looks wrong, "
            "name its code page in ENCODING."
        )
    return text


def _sample(text: str) -> str:
    """A word with a letter that the code page decides, or else such a sign."""
    found = re.search(r"[^\x00-\x7f\W]", text) or re.search(r"[^\x00-\x7f]", text)
    if found is None:
        return ""
    before = re.split(r"\W", text[max(found.start() - 20, 0) : found.start()])[-1]
    return before + found.group() + re.split(r"\W", text[found.end() : found.end() + 20])[0]


def marked_encoding(data: bytes) -> str | None:
    """What a text's first bytes show: a byte-order mark, or the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page hardly ever forms UTF-8's sequences by chance."""
    text = data[: limits.MEGABYTE].decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - broken > broken


def load_delimited(
    path: Path, options: ReadOptions, progress: Progress, table: Table | None = None
) -> RawTable:
    """If `table` is given, the delimiter is the one that makes a header for it."""
    text = decode_text(path.read_bytes(), path.name, options.encoding, progress)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path.name}: this is not a text file. Save it as CSV, XLSX or ODS.")
    declared = re.match(r'"?sep=([^"\r\n])"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda d: _fit(text, d, table))
    lines = max(text.count("\n"), text.count("\r"))
    limits.check_table_size(path.name, lines, text.count(delimiter) + lines)

    # The usual limit is less than the outline of a plot. It is shared, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|\r|\n|\Z)')
    # Strict, as an unclosed quotation mark would otherwise swallow every later row.
    reader = csv.reader(
        (padding.sub('"', line) if '" ' in line else line for line in text_lines(text)),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    rows: list[list[str]] = []
    try:
        for row in paced(reader, progress):
            rows.append(row)
    except csv.Error:
        raise InputError(
            f"{path.name}, row {len(rows) + 1}: a quotation mark is not closed, or stands inside "
            'a quoted cell. Close it, or double it ("").'
        ) from None
    return RawTable(path.name, rows, delimiter=delimiter)


def text_lines(text: str) -> Iterator[str]:
    """With their endings. Unlike `io.StringIO` this makes no copy of four bytes a character."""
    return (match.group() for match in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))


def _fit(text: str, delimiter: str, table: Table | None) -> tuple[int, int]:
    """How many columns this delimiter names, and how many rows it cuts to one width."""
    reader = csv.reader(text_lines(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
    rows = list(islice(reader, 200))
    widths = Counter(map(len, rows))
    header = find_header(RawTable("", rows), table) if table else None
    if header and header.columns:
        return len(header.columns), widths[len(rows[header.index])]
    return 0, max((count for width, count in widths.items() if width > 1), default=0)
