"""The text of an IFC file, as IfcOpenShell's parser needs it.

The parser rejects a byte-order mark, UTF-16 and a Windows path's single backslashes. It drops
letters that are not ASCII without a word, and reads a file that was cut short as far as it goes.
"""

from __future__ import annotations

import codecs
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, OutputError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.text_files import marked_encoding
from sitesupply.logistics.wording import listing

_CHUNK_BYTES = 1_000_000
_TAIL_CHARACTERS = 16_384
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_TRAILER = re.compile(r"ENDSEC\s*;\s*END-ISO-10303-21\s*;?[\s\0\x1a]*$")
_COMMENT = re.compile(r"/\*[^*]*\*+(?:[^/*][^*]*\*+)*/")
_NOT_ASCII = re.compile(r"[^\0-\x7f]+")
_BACKSLASH = re.compile(
    r"\\(\\|S\\[ -~]|P[A-I]\\|X\\[0-9A-Fa-f]{2}|X[24]\\[0-9A-Fa-f]*\\X0\\)?",
)
_NOT_A_NUMBER = re.compile(r"IFC[A-Z]+\(-?(?:1\.#\w+|nan|NaN|inf)\.?\)")
_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4": "IFC4"}
_RELEASE = re.compile(r"(IFC2X3|IFC4X3|IFC4)(_?(ADD|TC|RC|FINAL)\d*)*")


def write_plain_copy(path: Path, copy: Path, progress: Progress) -> None:
    """Write the model as ASCII under a schema name that the parser knows, or refuse it."""
    limits.check_file(path, limits.MODEL_BYTES)
    with _model_stream(path) as stream:
        encoding = marked_encoding(stream.read(4))
        for candidate in [encoding] if encoding else ["utf-8", "cp1252", "latin-1"]:
            stream.seek(0)
            try:
                _write(_chunks(stream, candidate, progress), copy, path.name)
            except UnicodeDecodeError:
                continue
            if candidate in ("cp1252", "latin-1"):
                progress.message(f"{path.name}: names were read as Western European text.")
            return
    raise damaged(path.name, f"its {encoding} text breaks off or holds other bytes")


def damaged(file: str, cause: str) -> InputError:
    return InputError(
        f"{file}: the model is damaged ({cause}), so its quantities would be incomplete. "
        "Export or download it again."
    )


@contextmanager
def _model_stream(path: Path) -> Iterator[IO[bytes]]:
    """The file's bytes or, whatever its ending, those of the one model zipped in it."""
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK":
                stream.seek(0)
                yield stream
                return
    except OSError as error:
        raise InputError(f"{path.name}: the file cannot be read ({error.strerror}).") from None
    with limits.open_zip(path, limits.MODEL_BYTES) as archive:
        try:
            with archive.open(_only_model(archive, path.name)) as member:
                yield member
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
            raise damaged(path.name, "its archive is broken or needs a password") from None


def _only_model(archive: zipfile.ZipFile, file: str) -> str:
    names = [
        name
        for name in archive.namelist()
        if name.lower().endswith(".ifc") and not name.startswith("__MACOSX/")
    ]
    if not names:
        raise InputError(f"{file}: the archive holds no .ifc file. Export the model as .ifc.")
    if len(names) > 1:
        raise InputError(
            f"{file}: the archive holds several models ({listing(names)}). Unpack it, and give "
            "one as IFC and the others as MORE_MODELS."
        )
    return names[0]


def _chunks(stream: IO[bytes], encoding: str, progress: Progress) -> Iterator[str]:
    decode: Callable[..., str] = codecs.getincrementaldecoder(encoding)().decode
    while data := stream.read(_CHUNK_BYTES):
        checkpoint(progress)
        yield decode(data)
    yield decode(b"", True)


def _write(chunks: Iterator[str], copy: Path, file: str) -> None:
    tail = _with_known_schema(next(chunks), file)
    try:
        with copy.open("w", encoding="ascii", newline="") as stream:
            for chunk in chunks:
                text = tail + chunk
                # Cut after a record or a list's item, so as not to split an escape.
                end = max(len(text) - _TAIL_CHARACTERS, 0)
                cut = max(text.rfind(";", 0, end), text.rfind(",", 0, end)) + 1 or end
                stream.write(_escaped(text[:cut]))
                tail = text[cut:]
            stream.write(_escaped(tail.rstrip("\0\x1a \t\r\n")) + "\n")
    except OSError as error:
        raise OutputError(
            f"{file}: no working copy could be made in {copy.parent.parent} ({error.strerror}). "
            "Make room on that disk."
        ) from None
    if not _TRAILER.search(_COMMENT.sub("", tail)):
        raise damaged(file, "it is truncated: the closing END-ISO-10303-21 is missing")


def _with_known_schema(head: str, file: str) -> str:
    if not _COMMENT.sub("", head[:_TAIL_CHARACTERS]).lstrip().startswith("ISO-10303-21"):
        kind = "XML" if head.lstrip().startswith("<") else "not an IFC model"
        raise InputError(
            f"{file}: the file is {kind}. Export the model as .ifc or .ifczip (IFC-SPF)."
        )
    found = _SCHEMA.search(head)
    if found is None:
        raise damaged(file, "its header is truncated or names no schema")
    release = _RELEASE.fullmatch(found[1].strip().upper())
    if release is None:
        raise InputError(
            f"{file}: the schema {found[1][:40]} is not supported. Export the model as IFC2X3, "
            "IFC4 or IFC4X3."
        )
    return (head[: found.start(1)] + _SCHEMAS[release[1]] + head[found.end(1) :]).lstrip()


def _escaped(text: str) -> str:
    text = _NOT_A_NUMBER.sub("$", text)  # a property whose value the exporter could not compute
    if "\\" in text:
        text = _BACKSLASH.sub(lambda found: found[0] * (1 if found[1] else 2), text)
    return text if text.isascii() else _NOT_ASCII.sub(_escape, text)


def _escape(letters: re.Match[str]) -> str:
    """ISO 10303-21 writes other letters in hexadecimal, with two or four bytes each."""
    width, encoding = (4, "utf-32-be") if max(letters[0]) > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{letters[0].encode(encoding).hex().upper()}\\X0\\"
