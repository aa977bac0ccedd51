"""The Python packages that SiteSupply needs, and whether they are there. This imports none."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata, util

from sitesupply.logistics.errors import MissingPackageError


@dataclass(frozen=True)
class Requirement:
    module: str
    package: str
    oldest: str
    purpose: str
    below: str = ""
    """The installer stays below this version, which may break what SiteSupply relies on."""

    @property
    def specifier(self) -> str:
        return f"{self.package}>={self.oldest}" + (f",<{self.below}" if self.below else "")

    def is_met(self) -> bool:
        loaded = self._loaded_version()
        return loaded >= _numbers(self.oldest) if any(loaded) else self._is_installed()

    def awaits_restart(self) -> bool:
        """Python cannot exchange a package that it has already imported."""
        return self._old_one_is_loaded() and self._is_installed(if_unknown=False)

    def _old_one_is_loaded(self) -> bool:
        loaded = self._loaded_version()
        return any(loaded) and loaded < _numbers(self.oldest)

    def _loaded_version(self) -> tuple[int, ...]:
        return _numbers(str(getattr(sys.modules.get(self.module), "__version__", "")))

    def _is_installed(self, if_unknown: bool = True) -> bool:
        if util.find_spec(self.module) is None:
            return False
        try:
            return _numbers(metadata.version(self.package)) >= _numbers(self.oldest)
        except metadata.PackageNotFoundError:
            return if_unknown  # some QGIS installers ship packages without their metadata


REQUIREMENTS = (
    Requirement("numpy", "numpy", "1.22", "all calculations"),
    Requirement("pandas", "pandas", "1.5", "all tables"),
    Requirement("shapely", "shapely", "2.0", "all geometry", below="3"),
    Requirement("scipy", "scipy", "1.10", "routes and optimization"),
    Requirement("networkx", "networkx", "2.8", "schedules"),
    Requirement("matplotlib", "matplotlib", "3.6", "charts"),
    Requirement("jinja2", "jinja2", "3.0", "the report", below="4"),
    Requirement("openpyxl", "openpyxl", "3.0.9", "Excel workbooks", below="4"),
    Requirement("defusedxml", "defusedxml", "0.7", "workbooks and XML schedules"),
    Requirement("ifcopenshell", "ifcopenshell", "0.9", "IFC models", below="0.10"),
    Requirement("highspy", "highspy", "1.9", "exact optimization", below="2"),
    Requirement("platypus", "platypus-opt", "1.4", "evolutionary methods", below="2"),
)
ALWAYS_NEEDED = ("numpy", "pandas", "shapely")


def unmet(modules: Iterable[str] | None = None) -> list[Requirement]:
    """Those of `modules`, or of all requirements, that are absent or too old."""
    wanted = None if modules is None else set(modules)
    return [r for r in REQUIREMENTS if (wanted is None or r.module in wanted) and not r.is_met()]


def require(modules: Iterable[str]) -> None:
    if missing := unmet(modules):
        if all(r.awaits_restart() for r in missing):
            raise MissingPackageError(restart_advice(missing))
        names = ", ".join(f"{r.package} {r.oldest} or later (for {r.purpose})" for r in missing)
        raise MissingPackageError(
            f"This needs Python packages that are not installed: {names}. In QGIS, choose "
            "Plugins > SiteSupply > Install missing packages."
        )


def restart_advice(requirements: Iterable[Requirement]) -> str:
    """What to do about those that are installed but not yet in use, or "" if there are none."""
    names = ", ".join(r.package for r in requirements if r.awaits_restart())
    return names and (
        f"Restart QGIS to finish the install: an older version of {names} is still in use. If "
        "this message returns, another plugin loads the old version at every start. Disable that "
        "plugin, or give SiteSupply a profile of its own (Settings > User Profiles)."
    )


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version)[:3])
