"""project.ini: the inputs and options of a project's folder, by their names in `planproject`."""

from __future__ import annotations

import configparser
from pathlib import Path

from sitesupply.logistics.errors import InputError

SETTINGS_FILE = "project.ini"
EXAMPLE_FOLDER = Path(__file__).parents[2] / "examples" / "riverton"
FILE_SETTINGS = (
    *("IFC", "SITES", "DEMAND", "SCHEDULE", "LINKS", "RULES", "EXTRA_DEMAND", "SUPPLIERS"),
    *("ROADS", "AVOID", "AREA", "EXCLUDE", "LAND_COST", "VEHICLES"),
)


def read_settings(folder: Path) -> dict[str, str]:
    """The values of its [plan] section that are filled in, with files' paths made absolute."""
    parser = configparser.ConfigParser(interpolation=None)
    try:
        parser.read_string((folder / SETTINGS_FILE).read_text("utf-8-sig"), SETTINGS_FILE)
        values = {name.upper(): value for name, value in parser.items("plan") if value}
    except (OSError, UnicodeError, configparser.Error) as error:
        raise InputError(
            f"{folder / SETTINGS_FILE} cannot be read: {error}. It needs to be UTF-8 text, with a "
            "line [plan] and then lines such as SUPPLIERS = quotes.csv."
        ) from None
    files = {name: str((folder / values[name]).resolve()) for name in values.keys() & FILE_SETTINGS}
    return values | files
