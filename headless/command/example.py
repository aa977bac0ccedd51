"""`sitesupply example`."""

from __future__ import annotations

import filecmp
import shutil
from pathlib import Path

from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.project.example import example_files
from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER
from sitesupply.logistics.staging import Staging
from sitesupply.logistics.wording import listing


def write_example(folder: Path) -> None:
    """Files that are there already and unchanged are no obstacle. Any other clash is."""
    with Staging() as staging:
        for name in _missing_files(folder):
            shutil.copyfile(EXAMPLE_FOLDER / name, staging.path(folder / name))
        staging.commit()
    print(f"The example is in {folder}. All of its data is synthetic. To plan it, run:")
    print(f"  sitesupply plan {_quoted(folder)}")


def _missing_files(folder: Path) -> list[Path]:
    names = example_files()
    present = [name for name in names if (folder / name).exists() or (folder / name).is_symlink()]
    _, changed, unreadable = filecmp.cmpfiles(EXAMPLE_FOLDER, folder, present, shallow=False)
    if clashes := [*changed, *unreadable]:
        raise OutputError(
            f"{folder} already holds {listing(clashes)}, which the example would overwrite. "
            "Nothing was written. Choose another folder."
        )
    return [name for name in names if name not in present]


def _quoted(folder: Path) -> str:
    return f'"{folder}"' if " " in str(folder) else str(folder)
