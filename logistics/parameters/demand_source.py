"""Which of a project's parameters says what is needed, and which others go with it."""

from __future__ import annotations

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.parameters.catalog import MODEL_PARAMETERS
from sitesupply.logistics.parameters.values import Values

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
