"""What to ask pip for, and what it must leave as it is."""

from __future__ import annotations

import importlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import metadata, util

from sitesupply.logistics.requirements import REQUIREMENTS, Requirement

# Distributions add versions such as 1.1build1, which pip refuses to read.
_PLAIN_VERSION = re.compile(r"\d+(\.\d+)*((a|b|rc)\d+)?(\.post\d+)?(\.dev\d+)?")


@dataclass(frozen=True)
class Wishes:
    missing: Sequence[Requirement]
    limits: Sequence[str] = ()
    """Further bounds in pip's notation, for packages among the missing."""

    def specifiers(self) -> list[str]:
        return [
            ",".join(
                [each.specifier]
                + [x.removeprefix(each.package) for x in self.limits if x.startswith(each.package)]
            )
            for each in self.missing
        ]

    def superseded(self) -> list[Requirement]:
        """Those that are there, but too old."""
        return [each for each in self.missing if util.find_spec(each.module)]

    def kept(self) -> dict[str, str]:
        """The version of every package that is there and stays, or "" if pip cannot read it."""
        versions: dict[str, str] = {}
        for found in metadata.distributions():
            if name := found.metadata["Name"]:
                versions.setdefault(canonical(name), found.version or "")
        for each in REQUIREMENTS:
            if each.package not in versions and each not in self.missing and each.is_met():
                module = importlib.import_module(each.module)  # it came without its metadata
                versions[each.package] = getattr(module, "__version__", "")
        for each in self.missing:
            versions.pop(each.package, None)
        public = {name: version.partition("+")[0] for name, version in versions.items()}
        return {name: v if _PLAIN_VERSION.fullmatch(v) else "" for name, v in public.items()}


def limits_for(platform: str, geos_version: str) -> tuple[str, ...]:
    """On Linux, a Shapely wheel that another plugin imports first binds to QGIS's GEOS.

    Shapely 2.1 then takes the functions that came with GEOS 3.12 from a copy of its own, and QGIS
    aborts when a geometry passes between the two.
    """
    geos = tuple(int(part) for part in re.findall(r"\d+", geos_version)[:2])
    return ("shapely<2.1",) if platform == "linux" and geos < (3, 12) else ()


def canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
