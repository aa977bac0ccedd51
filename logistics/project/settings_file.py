"""project.ini: the inputs and options of a project's folder, by their names in `planproject`."""

from __future__ import annotations

import configparser
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.parameters.catalog import LOAD_LAYERS, OUTPUT, PROJECT_PARAMETERS
from sitesupply.logistics.parameters.parameter import Parameter, Takes, plain_number, unknown_name
from sitesupply.logistics.progress import SILENT, Progress

SETTINGS_FILE = "project.ini"
EXAMPLE_FOLDER = Path(__file__).parents[2] / "examples" / "riverton"
SETTINGS = PROJECT_PARAMETERS | {each.name: each for each in (OUTPUT, LOAD_LAYERS)}

_COMMENT = re.compile(r"(^|\s+)#\s.*")  # but not as in "Plot #2"
_FORM = "It needs a line [plan], and then lines such as SUPPLIERS = quotes.csv, each name once."


def read_settings(folder: Path, progress: Progress = SILENT) -> dict[str, Any]:
    """The values that are filled in, checked, as text that `planproject` takes.

    Paths are absolute, and MORE_MODELS is a list of them.
    """
    problems, settings = Problems(), {}
    for row, name, typed in _entries(folder / SETTINGS_FILE, progress):
        if name not in SETTINGS:
            problems.add(SETTINGS_FILE, unknown_name(name, SETTINGS), row)
            continue
        try:
            if (value := SETTINGS[name].read(_unquoted(typed))) is not None:
                settings[name] = _as_text(SETTINGS[name], value, folder)
        except InputError as error:
            problems.add(SETTINGS_FILE, str(error), row)
    problems.raise_if_any()
    return settings


def _entries(path: Path, progress: Progress) -> Iterator[tuple[int | None, str, str]]:
    # An indented line would otherwise be taken for the rest of the value above it.
    lines = [line.strip() for line in _text(path, progress).splitlines()]
    parser = configparser.ConfigParser(interpolation=None, default_section="")
    parser.optionxform = _name  # type: ignore[assignment, method-assign]
    try:
        parser.read_file(lines, SETTINGS_FILE)
    except configparser.Error as error:
        row = getattr(error, "lineno", None) or getattr(error, "errors", [[1]])[0][0]
        raise InputError(
            f"{SETTINGS_FILE}, row {row}: '{lines[row - 1][:80]}' cannot stand here. {_FORM}"
        ) from None
    sections = parser.sections()
    if [section.strip().lower() for section in sections] != ["plan"]:
        found = ", ".join(f"[{section}]" for section in sections) or "no section"
        raise InputError(f"{SETTINGS_FILE} has {found}. {_FORM}")
    rows = {_name(re.split("[=:]", line)[0]): row for row, line in enumerate(lines, start=1)}
    for name, typed in parser.items(sections[0]):
        yield rows.get(name), name, _COMMENT.sub("", typed)


def _text(path: Path, progress: Progress) -> str:
    from sitesupply.logistics.tables.text_files import decode_text

    limits.check_file(path, limits.SETTINGS_FILE_BYTES)
    try:
        return decode_text(path.read_bytes(), path.name, None, progress)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}). Check that you may open it."
        ) from None


def _name(typed: str) -> str:
    return re.sub(r"[\s-]+", "_", typed.strip()).upper()


def _unquoted(typed: str) -> str:
    return typed[1:-1] if re.fullmatch(r'"[^"]*"', typed) else typed


def _as_text(parameter: Parameter, value: Any, folder: Path) -> str | list[str]:
    if parameter.takes is Takes.FILES:
        return [_path(_unquoted(each), folder) for each in value]
    is_figure = parameter.name == "LAND_COST" and plain_number(value) is not None
    if parameter.takes is Takes.FILE and not is_figure:
        return _path(value, folder)
    if parameter.takes is Takes.POINT:
        return "{},{} [{}]".format(*value)
    return str(value).removesuffix(".0") if parameter.takes is Takes.NUMBER else str(value)


def _path(typed: str, folder: Path) -> str:
    if "\0" in typed:
        raise InputError("The path holds a character that no file's name can. Type it again.")
    name, bar, layer = typed.partition("|")
    return str((folder / name.replace("\\", "/")).resolve()) + bar + layer
