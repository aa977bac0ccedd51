"""The Python packages that SiteSupply needs, and whether they are there. This imports none."""

from __future__ import annotations

import re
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

    def is_met(self) -> bool:
        if util.find_spec(self.module) is None:
            return False
        try:
            return _numbers(metadata.version(self.package)) >= _numbers(self.oldest)
        except metadata.PackageNotFoundError:
            return True  # some QGIS installers ship packages without their metadata


REQUIREMENTS = (
    Requirement("numpy", "numpy", "1.22", "all calculations"),
    Requirement("pandas", "pandas", "1.5", "all tables"),
    Requirement("shapely", "shapely", "2.0", "all geometry"),
    Requirement("scipy", "scipy", "1.10", "routes and optimization"),
    Requirement("networkx", "networkx", "2.8", "schedules"),
    Requirement("matplotlib", "matplotlib", "3.6", "charts"),
    Requirement("jinja2", "jinja2", "3.0", "the report"),
    Requirement("openpyxl", "openpyxl", "3.0.9", "Excel workbooks"),
    Requirement("defusedxml", "defusedxml", "0.7", "workbooks and XML schedules"),
    Requirement("ifcopenshell", "ifcopenshell", "0.9", "IFC models"),
    Requirement("highspy", "highspy", "1.9", "exact optimization"),
    Requirement("platypus", "platypus-opt", "1.4", "evolutionary methods"),
)
ALWAYS_NEEDED = ("numpy", "pandas", "shapely")


def unmet(modules: Iterable[str] | None = None) -> list[Requirement]:
    """Those of `modules`, or of all requirements, that are absent or too old."""
    wanted = None if modules is None else set(modules)
    return [r for r in REQUIREMENTS if (wanted is None or r.module in wanted) and not r.is_met()]


def require(modules: Iterable[str]) -> None:
    if missing := unmet(modules):
        names = ", ".join(f"{r.package} {r.oldest} or later (for {r.purpose})" for r in missing)
        raise MissingPackageError(
            f"This needs Python packages that are not installed: {names}. In QGIS, choose "
            "Plugins > SiteSupply > Install missing packages."
        )


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version)[:3])
