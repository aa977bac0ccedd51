"""The command's arguments. Each parameter of `planproject` is a flag."""

from __future__ import annotations

import argparse
import configparser
from pathlib import Path
from typing import Any

from sitesupply.logistics.parameters.catalog import OUTPUT, PROJECT_PARAMETERS, PROJECT_TOPICS
from sitesupply.logistics.parameters.parameter import Parameter, Takes

_METADATA = Path(__file__).parents[2] / "metadata.txt"
_PLACEHOLDERS = {
    Takes.TEXT: "TEXT",
    Takes.NUMBER: "NUMBER",
    Takes.DATE: "YYYY-MM-DD",
    Takes.POINT: "LON,LAT",
    Takes.FILE: "FILE",
    Takes.FILES: "FILE",
}
_FIRST_STEPS = """try it:
  sitesupply example riverton
  sitesupply plan riverton"""
_PLAN = """Works out what is needed when, whom to buy it from, in how many deliveries,
the traffic, and where a consolidation center would pay. It writes report.html,
schedule.xlsx, plan.gpkg and cost_surface.tif to FOLDER/plan.

Inputs and options come from FOLDER/project.ini, and flags override them. Without
that file, they come from flags, and from files in FOLDER with obvious names:
quotes.csv, roads.gpkg or an .osm.pbf, and sites.csv, demand.csv or one .ifc."""
_PLAN_END = """A header that is not recognised is named by --TABLE-COLUMN-field HEADER, as in
--suppliers-price-field Preis. A layer or sheet is named as "FILE|layername=NAME".

exit codes:
  0    done
  1    an input is missing or wrong
  2    the command line is wrong
  3    the results could not be written
  4    with --strict: the plan is written, but some demand has no supplier
  5    another failure, such as too little memory
  130  stopped by Ctrl-C"""


def version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(_METADATA, encoding="utf-8")
    return metadata["general"]["version"]


def flag_of(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    """A parameter that is given is there under its own name, as it was typed."""
    # argparse would take a western longitude, as in --location -8.6,41.1, for a flag.
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--location"] and not word.startswith("--"):
            word = f"{joined.pop()}={word}"
        joined.append(word)
    return _parser().parse_args(joined)


def _parser() -> argparse.ArgumentParser:
    # An abbreviated flag in a script would break when a later release adds a similar one.
    style: Any = {"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter}
    parser = argparse.ArgumentParser(
        prog="sitesupply",
        description="Construction logistics: from IFC models, quotes and roads to a supply plan.",
        epilog=_FIRST_STEPS,
        **style,
    )
    parser.add_argument("--version", action="version", version=f"sitesupply {version()}")
    commands = parser.add_subparsers(dest="command", required=True, title="commands")

    about = "write the inputs of a synthetic example to FOLDER, overwriting nothing"
    example = commands.add_parser("example", help=about, description=about, **style)
    example.add_argument("folder", metavar="FOLDER", type=Path, help="it is made if need be")

    plan = commands.add_parser(
        "plan",
        help="plan the project in FOLDER",
        usage="sitesupply plan [FOLDER] [flags]",
        description=_PLAN,
        epilog=_PLAN_END,
        **style,
    )
    _add_plan_flags(plan)
    return parser


def _add_plan_flags(plan: argparse.ArgumentParser) -> None:
    plan.add_argument(
        "folder", metavar="FOLDER", type=Path, nargs="?", default=Path(), help="default: this one"
    )
    plan.add_argument("-o", "--output", dest=OUTPUT.name, metavar="FOLDER", help=OUTPUT.help)
    plan.add_argument("-q", "--quiet", action="store_true", help="log only warnings and errors")
    plan.add_argument("--json", action="store_true", help="print the plan's summary as JSON")
    plan.add_argument("--strict", action="store_true", help="exit with 4 if demand is unsupplied")
    unlisted = dict(PROJECT_PARAMETERS)
    for topic, parameters in PROJECT_TOPICS.items():
        group = plan.add_argument_group(topic)
        for parameter in parameters:
            group.add_argument(flag_of(parameter.name), **_flag(unlisted.pop(parameter.name)))
    for name in unlisted:
        plan.add_argument(flag_of(name), dest=name, help=argparse.SUPPRESS)


def _flag(parameter: Parameter) -> dict[str, Any]:
    settings = {"dest": parameter.name, "help": parameter.help}
    if parameter.takes is Takes.FLAG:
        return settings | {"action": argparse.BooleanOptionalAction}
    if (default := parameter.default) is not None:
        default = parameter.choices[default] if parameter.choices else default
        settings["help"] += f" (default: {str(default).removesuffix('.0')})"
    settings["metavar"] = "|".join(parameter.choices) or _PLACEHOLDERS[parameter.takes]
    several = {"nargs": "+", "action": "extend"} if parameter.takes is Takes.FILES else {}
    return settings | several
