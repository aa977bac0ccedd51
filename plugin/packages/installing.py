"""The install itself: choose versions, unpack them aside, try them, and move them into place."""

from __future__ import annotations

import json
import os
import sys
import tempfile
from pathlib import Path

from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint
from sitesupply.plugin.packages.interpreter import find_python, run
from sitesupply.plugin.packages.pip_program import InstallError, Pip, find_pip
from sitesupply.plugin.packages.store import ADDED, SUPERSEDING, next_install
from sitesupply.plugin.packages.wishes import Wishes, canonical


class OldNumPyError(InstallError):
    """No command helps: QGIS and GDAL are compiled against the NumPy that they come with."""


def install(wishes: Wishes, store: Path, progress: Progress = SILENT, proxy: str = "") -> None:
    """Adds all that is wished for to the store, or nothing."""
    if any(each.module == "numpy" for each in wishes.superseded()):
        raise OldNumPyError(
            "This QGIS comes with a NumPy that is too old for SiteSupply. Replacing it would "
            "break QGIS, so please install a newer QGIS."
        )
    progress.message("Looking for Python")
    python = find_python(progress)
    if python is None:
        raise InstallError("The Python program that belongs to this QGIS was not found.")
    try:
        store.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(
            prefix="unfinished-", dir=store, ignore_cleanup_errors=True
        ) as name:
            scratch = Path(name)
            pip = find_pip(python, scratch, proxy, progress)
            versions = _choose_versions(pip, wishes, scratch)
            _unpack(pip, versions, wishes, scratch / "install", Part(progress, 0.4, 0.9))
            _try_importing(python, wishes, scratch / "install", progress)
            checkpoint(progress, 1)
            (scratch / "install").rename(next_install(store))
    except OSError as error:
        raise InstallError(f"{store} could not be written: {error.strerror}.") from error


def _choose_versions(pip: Pip, wishes: Wishes, scratch: Path) -> dict[str, str]:
    """Asked to install into a folder, pip would add a NumPy of its own. So it first only plans."""
    checkpoint(pip.progress, 0.1)
    pip.progress.message("Downloading the versions that fit this QGIS")
    kept = wishes.kept()
    constraints, report = scratch / "constraints.txt", scratch / "report.json"
    pins = [f"{name}=={version}\n" for name, version in kept.items() if version]
    constraints.write_text("".join(pins), encoding="utf-8")
    pip.install("--dry-run", "--report", report, "--constraint", constraints, *wishes.specifiers())
    planned = [each["metadata"] for each in json.loads(report.read_bytes())["install"]]
    versions = {canonical(each["name"]): each["version"] for each in planned}
    return {name: version for name, version in versions.items() if name not in kept}


def _unpack(
    pip: Pip, versions: dict[str, str], wishes: Wishes, folder: Path, progress: Progress
) -> None:
    places = {each.package: folder / SUPERSEDING / each.module for each in wishes.superseded()}
    (folder / ADDED).mkdir(parents=True)
    for done, (name, version) in enumerate(versions.items()):
        checkpoint(progress, done / len(versions))
        progress.message(f"Installing {name} {version}")
        target = places.get(name, folder / ADDED)
        pip.install("--no-deps", "--no-compile", "--target", target, f"{name}=={version}")


def _try_importing(python: Path, wishes: Wishes, folder: Path, progress: Progress) -> None:
    """In a process of its own, so that a package which crashes does not take QGIS with it."""
    checkpoint(progress, 0.9)
    progress.message("Checking that they work")
    path = [*(folder / SUPERSEDING).glob("*"), *filter(None, sys.path), folder / ADDED]
    modules = ", ".join(each.module for each in wishes.missing)
    program = f"import sys; sys.path[:] = sys.argv[1:]; import {modules}"
    outcome = run([python, "-c", program, *map(str, path)], os.environ, progress)
    if not outcome.succeeded:
        raise InstallError("The packages do not work on this computer.", outcome.output)
