"""The parameters that say what is needed: a model, a table of sites, or a table of demand."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.parameters.catalog import MODEL_PARAMETERS
from sitesupply.logistics.parameters.options import read_calendar
from sitesupply.logistics.parameters.values import Values

if TYPE_CHECKING:
    import pandas as pd

    from sitesupply.logistics.bim.site_demand import DemandOptions, DemandTables

UNUSED_WITH = {
    "IFC": (),
    "SITES": ("MORE_MODELS", "SITE_NAME", "LOCATION"),
    "DEMAND": tuple(each.name for each in MODEL_PARAMETERS),
}


def check_source(values: Values) -> None:
    given = [name for name in UNUSED_WITH if values.given(name)]
    if len(given) != 1:
        found = f"{' and '.join(given)} are given" if given else "Nothing says what is needed"
        raise InputError(
            f"{found}. Give one of IFC (a model), SITES (a table of several sites' models) and "
            "DEMAND (a table of what is needed)."
        )
    if unused := [name for name in UNUSED_WITH[given[0]] if values.given(name)]:
        raise InputError(f"{', '.join(unused)} cannot be used with {given[0]}. Leave it empty.")


def demand_options(
    values: Values, location: tuple[float, float] | None, footprints: bool
) -> DemandOptions:
    from sitesupply.logistics.bim.site_demand import DemandOptions

    return DemandOptions(
        site_name=values.text("SITE_NAME"),
        location=location,
        start=values.date("START"),
        finish=values.date("FINISH"),
        calendar=read_calendar(values),
        footprints=footprints,
    )


def demand_tables(values: Values, schedule: pd.DataFrame | None) -> DemandTables:
    from sitesupply.logistics.bim.site_demand import DemandTables

    return DemandTables(schedule, *map(values.optional_table, ("LINKS", "RULES", "EXTRA_DEMAND")))
