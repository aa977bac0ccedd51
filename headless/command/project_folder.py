"""The settings of a run: flags first, then project.ini or else the folder's obvious files."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from sitesupply.headless.command.arguments import flag_of
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.parameters.demand_source import UNUSED_WITH
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.project.folder import GEOPACKAGE, WORKBOOK
from sitesupply.logistics.project.settings_file import SETTINGS_FILE, read_settings
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.raw import TABLE_ENDINGS
from sitesupply.logistics.wording import listing

_LAYERS = (".gpkg", ".geojson", ".json", ".shp", ".fgb", ".gml", ".kml", ".gdb", ".zip")
_TABLES = (*TABLE_ENDINGS, *_LAYERS)
# A file is obvious if it has the parameter's name and one of these endings. "" is a folder.
_ENDINGS = {
    **dict.fromkeys(("SITES", "DEMAND", "LINKS", "RULES", "EXTRA_DEMAND", "VEHICLES"), _TABLES),
    **dict.fromkeys(("ROADS", "AVOID", "AREA", "EXCLUDE"), _LAYERS),
    "SUPPLIERS": (*_TABLES, ""),
    "SCHEDULE": (*TABLE_ENDINGS, ".xml", ".xer"),
    "LAND_COST": (".tif", ".tiff"),
}
_WHATEVER_THE_NAME = {".ifc": "IFC", ".ifczip": "IFC", ".pbf": "ROADS", ".osm": "ROADS"}
_NEEDED = {
    ("IFC", "SITES", "DEMAND"): "a model, a table of sites or a table of demand",
    ("SUPPLIERS",): "the quotes",
    ("ROADS",): "the roads",
}


def project_settings(folder: Path, flags: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """By `planproject`'s names. An empty flag takes a setting back."""
    if not folder.is_dir():
        raise InputError(
            f"{folder} is no folder. Name the project's folder, or make one to try with: "
            "sitesupply example FOLDER"
        )
    if (folder / SETTINGS_FILE).exists():
        found = read_settings(folder, progress)
        if replaced := [name for name in _ruled_out(flags) if found.pop(name, None)]:
            progress.message(f"With these flags, {SETTINGS_FILE}'s {listing(replaced)} is unused.")
    else:
        found = _obvious_files(folder, flags, progress)
    settings = {name: value for name, value in (found | flags).items() if value != ""}
    _check_needed(settings, folder)
    return settings


def _ruled_out(flags: dict[str, Any]) -> list[str]:
    """A flag that says what is needed replaces the other ways of saying so."""
    sources = [name for name in UNUSED_WITH if flags.get(name)]
    others = [name for source in sources for name in (*UNUSED_WITH, *UNUSED_WITH[source])]
    return [name for name in others if name not in flags]


def _obvious_files(folder: Path, flags: dict[str, Any], progress: Progress) -> dict[str, Any]:
    candidates: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        is_result = path.name == WORKBOOK and (folder / GEOPACKAGE).exists()
        if not is_result and not path.name.startswith((".", "~$")):
            candidates.setdefault(_parameter_of(path), []).append(path)
    unwanted = ["", *flags, *_ruled_out(flags)]
    sources = [name for name in UNUSED_WITH if name in candidates and name not in unwanted]
    if sources == ["IFC", "SITES"]:
        unwanted.append("IFC")  # the table of sites names the models
    elif sources == ["DEMAND"]:
        unwanted += UNUSED_WITH["DEMAND"]

    problems, found = Problems(), {}
    for name, paths in candidates.items():
        if name not in unwanted and len(paths) > 1:
            files = listing(path.name for path in paths)
            problems.add(str(folder), f"any of {files} could be {name}. Give {flag_of(name)} FILE.")
        elif name not in unwanted:
            found[name] = str(paths[0])
            progress.message(f"{name} is {paths[0]}, by its name.")
    problems.raise_if_any()
    return found


def _parameter_of(path: Path) -> str:
    """The parameter that a file obviously is, or ""."""
    ending, stem = path.suffix.lower(), header_key(path.stem).replace("quotes", "suppliers")
    named = (name for name, ends in _ENDINGS.items() if header_key(name) == stem and ending in ends)
    return next(named, _WHATEVER_THE_NAME.get(ending, ""))


def _check_needed(settings: dict[str, Any], folder: Path) -> None:
    problems = Problems()
    for names, what in _NEEDED.items():
        if not any(name in settings for name in names):
            problems.add(
                "",
                f"Nothing names {what}. Give {' or '.join(map(flag_of, names))} FILE, or a line "
                f"{names[0]} = FILE in {folder / SETTINGS_FILE}.",
            )
    problems.raise_if_any()
