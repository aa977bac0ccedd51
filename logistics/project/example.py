"""Giving the user a copy of the example to work in."""

from __future__ import annotations

import shutil
from pathlib import Path

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER, SETTINGS_FILE
from sitesupply.logistics.staging import Staging


def example_files() -> list[Path]:
    """Its inputs, by their paths within it. A checkout may also hold a plan that was made there."""
    files = (path for path in sorted(EXAMPLE_FOLDER.rglob("*")) if path.is_file())
    names = (path.relative_to(EXAMPLE_FOLDER) for path in files)
    return [name for name in names if name.parts[0] != "plan"]


def copy_example(folder: Path) -> None:
    """Into a new or empty folder, or an earlier copy, whose files stay as the user left them."""
    with Staging() as staging:
        if folder.is_dir() and any(folder.iterdir()) and not (folder / SETTINGS_FILE).is_file():
            raise OutputError(f"{folder} has other files in it. Choose another folder.")
        for name in example_files():
            if not (folder / name).exists():
                shutil.copyfile(EXAMPLE_FOLDER / name, staging.path(folder / name))
        staging.commit()
