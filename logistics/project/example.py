"""Giving the user a copy of the example to work in."""

from __future__ import annotations

import shutil
from pathlib import Path

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER, SETTINGS_FILE
from sitesupply.logistics.staging import Staging


def copy_example(folder: Path) -> None:
    """Into a new or empty folder, or an earlier copy, whose files stay as the user left them."""
    with Staging() as staging:
        if folder.is_dir() and any(folder.iterdir()) and not (folder / SETTINGS_FILE).is_file():
            raise OutputError(f"{folder} has other files in it. Choose another folder.")
        for source in EXAMPLE_FOLDER.rglob("*.*"):
            target = folder / source.relative_to(EXAMPLE_FOLDER)
            if not target.exists():
                shutil.copyfile(source, staging.path(target))
        staging.commit()
