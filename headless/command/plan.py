"""`sitesupply plan`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.headless.api.project import Plan, plan_project
from sitesupply.headless.command.console import Console
from sitesupply.headless.command.project_folder import project_settings
from sitesupply.logistics.errors import OutputError
from sitesupply.logistics.progress import Part
from sitesupply.logistics.project import folder as names
from sitesupply.logistics.tables.frames import plain_values

DEFAULT_OUTPUT = "plan"


def plan_folder(folder: Path, flags: dict[str, Any], console: Console, as_json: bool) -> Plan:
    settings = project_settings(folder, flags, console)
    settings.pop("LOAD_LAYERS", None)
    output = Path(settings.pop("OUTPUT", folder / DEFAULT_OUTPUT))
    if file := next((path for path in (output, *output.parents) if path.is_file()), None):
        raise OutputError(f"{file} is a file. Name a folder for the plan with --output.")
    options = {name.lower(): value for name, value in settings.items()}
    plan = plan_project(**options, progress=Part(console, 0, 0.6))
    plan.write(output, progress=Part(console, 0.6, 1))

    console.clear_bar()
    summary = {name: _plain(column) for name, column in plan.layers["summary"].items()}
    summary |= {"warnings": list(dict.fromkeys(plan.warnings)), "folder": str(output)}
    print(json.dumps(summary, indent=2) if as_json else _in_words(summary, output))
    return plan


def _plain(column: pd.Series) -> Any:
    value = plain_values(column)[0]
    return value.date().isoformat() if isinstance(value, pd.Timestamp) else value


def _in_words(summary: dict[str, Any], output: Path) -> str:
    total = f"{summary['total_cost']:,.2f} {summary['currency'] or ''}".strip()
    if not summary["complete"]:
        total += f" (INCOMPLETE: demand rows without a supplier: {summary['unsupplied']:,})"
    lines = {
        "Total cost": total,
        "Orders": f"{summary['orders']:,}",
        "Suppliers": f"{summary['suppliers']:,}",
        "Truck trips": f"{summary['trips']:,}",
        "Carbon": f"{summary['carbon_kg']:,.0f} kg CO2e from transport",
        "Center": summary["center_verdict"],
        "Warnings": len(summary["warnings"]),
        "Report": output / names.REPORT,
        "Schedule": output / names.WORKBOOK,
        "Layers": output / names.GEOPACKAGE,
        "Surface": output / names.SURFACE,
    }
    return "\n".join([summary["title"], *(f"  {k + ':':13}{v}" for k, v in lines.items())])
