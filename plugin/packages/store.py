"""Where the installed packages are kept, and how Python comes to find them.

Each install is one numbered folder, which appears by a single rename. Its `added` packages go last
on the path, where they hide nothing. Each of its `superseding` packages goes first, but only for
as long as the version that comes with QGIS is too old.
"""

from __future__ import annotations

import importlib
import sys
import sysconfig
from pathlib import Path

from sitesupply.logistics.requirements import unmet

ADDED = "added"
SUPERSEDING = "superseding"


def store_in(profile: str | Path) -> Path:
    """Several versions of QGIS share a profile, and compiled packages fit only one Python."""
    python = f"{sys.implementation.cache_tag}-{sysconfig.get_platform()}"
    return Path(profile) / "python" / "sitesupply-packages" / python


def installs(store: Path) -> list[Path]:
    """The finished installs, newest first."""
    numbered = [folder for folder in store.glob("*") if folder.name.isdecimal()]
    return sorted(numbered, key=lambda folder: -int(folder.name))


def next_install(store: Path) -> Path:
    return store / str(1 + max((int(folder.name) for folder in installs(store)), default=0))


def activate(store: Path) -> None:
    """Put the store's packages on Python's path. This imports none of them."""
    for install in installs(store):
        if str(install / ADDED) not in sys.path:
            sys.path.append(str(install / ADDED))
    importlib.invalidate_caches()
    for install in installs(store):
        for folder in sorted((install / SUPERSEDING).glob("*")):
            if str(folder) not in sys.path and unmet([folder.name]):
                sys.path.insert(0, str(folder))
