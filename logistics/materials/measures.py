"""How much there is of some rows of a take-off, in the unit that it is bought by."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.tables.units import conversion_factor
from sitesupply.logistics.wording import listing

MEASURES = {"m3": "volume_m3", "m2": "area_m2", "m": "length_m", "pcs": "count"}

_COUNTED = ("IfcDoor", "IfcWindow")
_BY_AREA = ("IfcWall", "IfcCurtainWall", "IfcSlab", "IfcRoof", "IfcCovering", "IfcPlate")
_BY_LENGTH = ("IfcPipeSegment", "IfcDuctSegment", "IfcCable", "IfcFlowSegment", "IfcRailing")


def class_key(name: object) -> str:
    """IfcWallStandardCase, IfcWall and Walls are the same."""
    return header_key(name).removeprefix("ifc").removesuffix("standardcase").removesuffix("s")


def usual_unit(rows: pd.DataFrame, by_volume: bool = False) -> str:
    """What an estimator would measure these elements in. A bulk material goes `by_volume`."""
    classes = rows["ifc_class"].map(str)
    kinds = [(_COUNTED, "pcs")] + ([] if by_volume else [(_BY_AREA, "m2"), (_BY_LENGTH, "m")])
    usual = [unit for names, unit in kinds if all(name.startswith(names) for name in classes)]
    units = [*usual, *MEASURES]
    return next((unit for unit in units if rows[MEASURES[unit]].notna().any()), units[0])


def measured(
    rows: pd.DataFrame, unit: str, component: str, progress: Progress, whole_elements: bool = False
) -> pd.Series:
    """Each row's part of the whole, in `unit`: of its material, or else of its element."""
    factors = {column: conversion_factor(own, unit) for own, column in MEASURES.items()}
    column = next((column for column, factor in factors.items() if factor), None)
    if column is None or rows[column].isna().all():
        offered = [own for own, column in MEASURES.items() if rows[column].notna().any()]
        raise InputError(
            f"The model does not measure '{component}' in {unit}. In an alternatives table, give "
            f"its amounts for a component_unit that it has: {listing(offered) or 'none'}."
        )
    element = rows["guid"].where(rows["guid"].notna(), rows.index.map(str))
    values = rows[column].groupby(element)
    if unmeasured := element[values.transform("count") == 0].tolist():
        progress.warning(
            f"'{component}' is short of {len(set(unmeasured))} element(s) that have no {column}: "
            f"{listing(unmeasured, 5)}."
        )
    amounts = rows[column]
    if column != "volume_m3" and whole_elements:
        # Each layer of a wall has a row with the wall's area, or a multiple of it.
        amounts = values.transform("min")
        if column == "area_m2":
            amounts = rows["element_area_m2"].fillna(amounts)
        amounts = amounts.where(~element.duplicated())
    elif column in ("length_m", "count"):
        amounts = amounts.where(~element.duplicated())
    return amounts.fillna(0.0) * factors[column]
