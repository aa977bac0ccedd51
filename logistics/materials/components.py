"""The components to decide on, from a planner's table, a demand layer or a take-off."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.materials.measures import MEASURES, class_key, measured, usual_unit
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import count_of, listing


def list_components(
    table: pd.DataFrame, alternatives: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    """The rows of a validated COMPONENTS table, each with its component and quantity."""
    if table["component"].isna().all() and table[["material", "ifc_class"]].notna().any(axis=None):
        if table["quantity"].notna().any():
            return _from_demand(table, alternatives, progress)
        if table[list(MEASURES.values())].notna().any(axis=None):
            return _from_take_off(table, alternatives, progress)
    _check_filled(table, "component", "quantity")
    _check_distinct(table)
    return table


def _check_filled(table: pd.DataFrame, *columns: str) -> None:
    problems = Problems()
    for column in columns:
        empty = table[table[column].isna()]
        if len(empty) == len(table):
            problems.add(
                table["source_file"].iloc[0],
                f"the column '{column}' is missing or empty. Add or rename it, or pick it under "
                "the advanced parameters.",
            )
            continue
        for row in empty.itertuples():
            problems.at(row, column, "the cell is empty. Fill it in, or delete the row.")
    problems.raise_if_any()


def _check_distinct(table: pd.DataFrame) -> None:
    """A component may be built in stages, but the same stage twice would be paid twice."""
    problems = Problems()
    columns = ("site", "component", "start", "finish", "activity", "activity_id", "guid")
    first_rows: dict[tuple[str, ...], int] = {}
    for row in table.itertuples():
        key = tuple(name_key(getattr(row, column)) for column in columns)
        if key in first_rows:
            text = f"it is a duplicate of row {first_rows[key]}. Put the whole quantity in one row."
            problems.at(row, "component", text)
        first_rows.setdefault(key, row.source_row)
    problems.raise_if_any()


def _from_demand(
    table: pd.DataFrame, alternatives: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    _check_filled(table, "material", "quantity")
    known = table["material"].map(name_key).isin(alternatives["component"].map(name_key))
    _report_left_out(table[~known], not known.any(), progress)
    return table[known].assign(component=table["material"][known])


def _from_take_off(
    table: pd.DataFrame, alternatives: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    """A row belongs to the component that names its material, or else to one naming its class."""
    names = alternatives["component"]
    table = _bought(table, progress)
    spellings = {name_key(name): name for name in names}
    pairs = zip(table["material"], table["bought_as"], strict=True)
    found = [spellings.get(name_key(own)) or spellings.get(name_key(sold)) for own, sold in pairs]
    by_material = pd.Series(found, table.index, dtype=object)
    by_class = table["ifc_class"].map(class_key).map({class_key(n): n for n in names})
    component = by_material.where(by_material.notna(), by_class)
    _report_left_out(table[component.isna()], component.isna().all(), progress)

    stated = alternatives.dropna(subset="component_unit")
    units = dict(zip(stated["component"].map(name_key), stated["component_unit"], strict=True))
    rows = table.assign(component=component).dropna(subset="component")
    _report_overlap(rows, by_material.notna(), progress)
    parts, assumed = [], []
    for name, own in rows.groupby("component", sort=False):
        is_material = by_material[own.index].notna().all()
        unit = units.get(name_key(name)) or usual_unit(own, by_volume=is_material)
        if name_key(name) not in units:
            assumed.append(f"{name} per {unit}")
        quantity = measured(own, unit, name, progress, whole_elements=not is_material)
        parts.append(_summed_by_stage(own.assign(quantity=quantity, unit=unit)))
    if assumed:
        progress.warning(
            f"The alternatives' amounts are taken to be for {listing(assumed, 20)}. If that is "
            "wrong, say what they are for in a component_unit column."
        )
    return pd.concat(parts, ignore_index=True)


def _bought(table: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    """A take-off also lists what stands already or is demolished."""
    unbought = table["bought_as"].isna()
    if unbought.all() or not unbought.any():
        return table
    progress.warning(
        f"{table['source_file'].iloc[0]}: what has no bought_as is left out, as it is of the "
        f"demand: {count_of(unbought.sum(), 'row')} of {listing(table['material'][unbought])}."
    )
    return table[~unbought]


def _report_overlap(rows: pd.DataFrame, by_material: pd.Series, progress: Progress) -> None:
    named, classed = rows[by_material[rows.index]], rows[~by_material[rows.index]]
    inside = named[named["guid"].isin(classed["guid"].dropna())]
    if len(inside):
        around = classed[classed["guid"].isin(inside["guid"])]
        progress.warning(
            f"{listing(inside['component'])} is a component of its own, and also a layer of "
            f"{listing(around['component'])}. Make sure that their alternatives do not include it."
        )


def _summed_by_stage(rows: pd.DataFrame) -> pd.DataFrame:
    columns = ("site", "activity_id", "start", "finish", "leed")
    stage = rows.groupby([pd.factorize(rows[column])[0] for column in columns]).ngroup()
    totals = rows["quantity"].groupby(stage).transform("sum")
    return rows.assign(quantity=totals)[~stage.duplicated()]


def _report_left_out(rows: pd.DataFrame, nothing_left: bool, progress: Progress) -> None:
    if rows.empty:
        return
    file = rows["source_file"].iloc[0]
    names = listing(rows["material"].where(rows["material"].notna(), rows["ifc_class"]), 15)
    if nothing_left:
        raise InputError(
            f"{file}: no alternative is for any of its materials or IFC classes. In the "
            f"alternatives' component column, use names such as: {names}."
        )
    progress.warning(f"{file}: these have no alternatives, and are in no result: {names}.")
