"""What is bought for each row of a take-off."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from sitesupply.logistics.bim.figures import Figures
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.rules import AS_MODELLED, Rule, default_rules, name_in_model
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.units import conversion_factor

_MEASURE_WORDS = {"m3": "volume", "m2": "area", "m": "length", "pcs": "count"}


class Purchase(NamedTuple):
    model_name: str
    rule: Rule
    bought_as: str | None = None
    """None if nothing is bought."""
    unit: str | None = None
    net_quantity: float = 0.0
    tonnes: float | None = None
    """Of the net quantity."""
    converted: bool = True
    """False if the row lacks the figure that its rule needs, and keeps the one that it has."""


def purchases_of(rows: pd.DataFrame, rules: Sequence[Rule], progress: Progress) -> pd.DataFrame:
    """A Purchase for each take-off row, with its index. `rules` come before the default ones."""
    everything = (*rules, *default_rules())
    by_element = any(rule.element for rule in rules)
    matched: dict[tuple[Any, ...], Rule] = {}
    purchases = []
    for row in rows.itertuples():
        checkpoint(progress)
        name = name_in_model(row.material, row.element.kind.noun)
        key = (name, row.ifc_classes, (row.name, row.type_name) if by_element else ())
        if key not in matched:
            matched[key] = next((r for r in everything if r.matches(*key)), AS_MODELLED)
        purchases.append(_purchase(row, name, matched[key]))
    frame = pd.DataFrame(purchases, columns=Purchase._fields, index=rows.index, dtype=object)
    return frame.astype({"net_quantity": float, "tonnes": float, "converted": bool})


def _purchase(row: Any, name: str, rule: Rule) -> Purchase:
    figures = Figures(*(None if v != v else v for v in (row.volume_m3, row.area_m2, row.length_m)))
    own = _as_modelled(figures, row.element.kind.form)
    if rule.leave_out or own is None:
        return Purchase(name, rule)
    material, converted = rule.material or name, True
    quantity, unit = own
    if rule.unit:
        if (in_unit := _in_unit(figures, rule, row.layers)) is not None:
            quantity, unit = in_unit, rule.unit
        else:
            # Under the same name, the two units would be added up or quoted as one.
            material, converted = f"{material} (by {_MEASURE_WORDS[unit]})", False
    tonnes = None
    if converted and (in_tonnes := conversion_factor(unit, "t") or rule.tonnes_per_unit):
        tonnes = quantity * in_tonnes
    elif rule.density and figures.volume_m3 is not None:
        tonnes = figures.volume_m3 * rule.density / 1000
    return Purchase(name, rule, material, unit, quantity, tonnes, converted)


def _as_modelled(figures: Figures, form: Form) -> tuple[float, str] | None:
    if form is Form.PIECE:
        return 1.0, "pcs"
    # A membrane is a layer without thickness, so it goes by its area.
    return next(((v, u) for v, u in zip(figures, ("m3", "m2", "m"), strict=True) if v), None)


def _in_unit(figures: Figures, rule: Rule, layers: float) -> float | None:
    volume = figures.volume_m3 or None
    mass_kg = volume * rule.density if volume and rule.density else None
    if rule.pieces_per_m2:
        area = _area(figures, rule, layers)
        amount = area and area * rule.pieces_per_m2
    elif rule.measure is None:
        amount = mass_kg and rule.tonnes_per_unit and mass_kg / 1000 / rule.tonnes_per_unit
    elif rule.measure == "m2":
        amount = _area(figures, rule, layers)
    else:
        amount = {"m3": volume, "m": figures.length_m, "kg": mass_kg, "pcs": 1.0}[rule.measure]
    factor = conversion_factor(rule.measure, rule.unit) if rule.measure and rule.unit else None
    return amount * (factor or 1.0) if amount else None


def _area(figures: Figures, rule: Rule, layers: float) -> float | None:
    """The area of product: a layer takes a whole number of boards or leaves."""
    volume, area, _ = figures
    if not (rule.thickness_mm and volume):
        return area
    single = volume / (rule.thickness_mm / 1000)
    return single if not area else area / layers * max(round(single / area * layers), layers)
