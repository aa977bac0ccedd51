"""What is in a folder, and which of its files this process has open."""

import os
from pathlib import Path


def contents(folder):
    """Folders count too, so that one which is left behind shows."""
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def open_files(folder):
    targets = (Path(os.path.realpath(link)) for link in Path("/proc/self/fd").iterdir())
    return sorted(target for target in targets if target.is_relative_to(folder))
