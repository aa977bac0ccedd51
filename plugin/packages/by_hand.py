"""The command that a user or their IT department can run when the install fails."""

from __future__ import annotations

import shlex
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from sitesupply.plugin.packages.wishes import Wishes


@dataclass(frozen=True)
class Instructions:
    where: str
    command: str


def instructions(
    wishes: Wishes, python: Path | None, has_pip: bool = True, platform: str = sys.platform
) -> Instructions:
    """`--user` removes nothing of QGIS's, and naming its NumPy keeps pip from adding another."""
    numpy = wishes.kept().get("numpy")
    packages = [*wishes.specifiers(), *([f"numpy=={numpy}"] if numpy else [])]
    options = "-m pip install --user --only-binary=:all:"
    if platform == "win32":
        where = "OSGeo4W Shell (in the Start menu, under QGIS)"
        program, get_pip = "python", "python -m ensurepip --user"
    else:
        where = "Terminal (in Applications > Utilities)" if platform == "darwin" else "a terminal"
        program = shlex.quote(str(python or "python3"))
        get_pip = f"{program} -m ensurepip --user"
        if platform == "linux" and Path("/etc/debian_version").exists():
            get_pip = "sudo apt install python3-pip"
        if (Path(sysconfig.get_path("stdlib")) / "EXTERNALLY-MANAGED").exists():
            options += " --break-system-packages"
    command = " ".join([program, options, *(f'"{package}"' for package in packages)])
    return Instructions(where, command if has_pip else f"{get_pip} && {command}")
