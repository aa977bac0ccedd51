"""Weights of criteria: typed in, or the table that `bestworstweights` writes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterString

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.catalog.weights import WEIGHTS
from sitesupply.processing_algorithms.support.parameters import Custom, Declaration, TableInput

if TYPE_CHECKING:
    from sitesupply.logistics.progress import Progress
    from sitesupply.processing_algorithms.support.inputs import Inputs


def weight_parameters(
    help_text: str,
    name: str = "WEIGHTS",
    label: str = "Weights for the recommendation",
    table_label: str = "Or: a table of weights",
) -> tuple[Declaration, ...]:
    """A text box, which also takes a table's path or layer, and a picker for such a table.

    The picker is there because dialogs and models offer no layers for a text box.
    """
    return (
        Custom(name, label, help_text, _text_box),
        TableInput(
            f"{name}_TABLE",
            table_label,
            "In place of typed weights: the result of the best-worst method, or your own table.",
            WEIGHTS,
            optional=True,
        ),
    )


def read_weights(
    inputs: Inputs, criteria: Sequence[str], progress: Progress, name: str = "WEIGHTS"
) -> tuple[float, ...] | None:
    """Weights that sum to 1, in the order of `criteria`, or None if none were given."""
    from sitesupply.logistics.pareto.weights import table_weights, typed_weights

    table = inputs.optional_table(f"{name}_TABLE")
    if not inputs.given(name):
        return None if table is None else table_weights(table, criteria, progress)
    if table is not None:
        raise InputError(f"Both {name} and {name}_TABLE are given. Empty one of them.")
    if inputs.file_name(name) == name:
        text = inputs.text(name) or "; ".join(map(str, inputs.read(name, "parameterAsMatrix")))
        if text:
            return typed_weights(text, criteria, name, progress)
    return table_weights(inputs.layer(name, WEIGHTS), criteria, progress)


def _text_box(name: str, label: str) -> QgsProcessingParameterString:
    return QgsProcessingParameterString(name, label, optional=True)
