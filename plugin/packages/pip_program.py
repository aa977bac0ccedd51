"""A pip that is new enough, also where Python came without one."""

from __future__ import annotations

import os
import re
import sys
import sysconfig
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from sitesupply.logistics.errors import SiteSupplyError
from sitesupply.logistics.progress import Progress
from sitesupply.plugin.packages.interpreter import run

_FIRST_WITH_REPORTS = (23, 0, 1)  # the first that also writes one for an externally managed Python
_DISTRIBUTION_WHEELS = Path("/usr/share/python-wheels")
# Wheels only, so that nothing is compiled; one retry, so that being offline shows at once.
_INSTALL = ("install", "--only-binary=:all:", "--retries=1", "--timeout=10", "--progress-bar=off")
# Else pip counts on packages that this Python has and QGIS does not see, and leaves them out.
_NO_OWN_PACKAGES = "-S"
_OFFLINE = re.compile(r"NewConnectionError|ConnectTimeout|ReadTimeout|ProxyError|NameResolution")


class InstallError(SiteSupplyError):
    """Nothing was installed. `details` is what pip or Python said."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details


class NoPipError(InstallError):
    """This Python has no pip, and no wheel of it."""


@dataclass(frozen=True)
class Pip:
    command: tuple[str | Path, ...]
    environment: Mapping[str, str]
    progress: Progress

    def install(self, *arguments: str | Path) -> None:
        outcome = run([*self.command, *_INSTALL, *arguments], self.environment, self.progress)
        if not outcome.succeeded:
            raise InstallError(_reason(outcome.output), outcome.output)

    def version(self) -> tuple[int, ...]:
        """Empty if it does not run."""
        said = run([*self.command, "--version"], self.environment, self.progress).output
        found = re.search(r"^pip (\d+(?:\.\d+)*)", said, re.MULTILINE)
        return tuple(int(part) for part in found[1].split(".")) if found else ()


def find_pip(python: Path, scratch: Path, proxy: str, progress: Progress) -> Pip:
    """The user's own pip settings, such as a company's mirror, stay in force."""
    environment = {
        **({"https_proxy": proxy, "http_proxy": proxy} if proxy else {}),
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),  # to see what QGIS sees
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "PIP_NO_INPUT": "1",
        "PIP_REQUIRE_VIRTUALENV": "0",
        "PIP_USER": "0",
        **dict.fromkeys(("TMPDIR", "TEMP"), str(scratch)),  # a cancelled pip leaves its files
    }
    for arguments in [("-m", "pip"), *((wheel / "pip",) for wheel in _pip_wheels())]:
        pip = Pip((python, _NO_OWN_PACKAGES, *arguments), environment, progress)
        if (version := pip.version()) >= _FIRST_WITH_REPORTS:
            return pip
        if version:
            pip.install("--target", scratch / "newer", "pip")
            path = os.pathsep.join([str(scratch / "newer"), environment["PYTHONPATH"]])
            newer = {**environment, "PYTHONPATH": path}
            return replace(pip, command=(python, _NO_OWN_PACKAGES, "-m", "pip"), environment=newer)
    raise NoPipError("QGIS's Python lacks pip, the program that installs packages.")


def _pip_wheels() -> list[Path]:
    """pip runs straight from the wheel that Python keeps for making virtual environments."""
    bundled = Path(sysconfig.get_path("stdlib")) / "ensurepip" / "_bundled"
    return [wheel for place in (bundled, _DISTRIBUTION_WHEELS) for wheel in place.glob("pip-*.whl")]


def _reason(output: str) -> str:
    if "No space left" in output or "not enough space" in output:
        return "The disk is full."
    if "CERTIFICATE_VERIFY_FAILED" in output:
        return "The package server's certificate is not trusted here. Ask your IT department."
    if _OFFLINE.search(output):
        return (
            "The package server cannot be reached. Check the internet connection, and the proxy "
            "under Settings > Options > Network."
        )
    if found := re.search(r"No matching distribution found for (\S+)", output):
        return f"No version of {found[1]} was found for this computer and this version of QGIS."
    if "ResolutionImpossible" in output:
        return "The packages do not fit those that come with this QGIS. A newer QGIS may help."
    return "pip could not install the packages."
