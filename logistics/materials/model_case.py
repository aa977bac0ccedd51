"""Components and alternatives from an IFC model."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

from sitesupply.logistics.bim.opening import open_model
from sitesupply.logistics.bim.placing import place_site
from sitesupply.logistics.bim.takeoff import TakeOff, take_off
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.materials.measures import class_key, measured, usual_unit
from sitesupply.logistics.materials.model_properties import marked_elements
from sitesupply.logistics.progress import SILENT, Part, Progress
from sitesupply.logistics.tables.catalog.materials import ALTERNATIVES, COMPONENTS
from sitesupply.logistics.tables.frames import raw_from_frame
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Table
from sitesupply.logistics.tables.units import conversion_factor
from sitesupply.logistics.wording import listing


def read_model(
    path: Path,
    alternatives: pd.DataFrame | None,
    suppliers: pd.DataFrame,
    ground: Ground | None = None,
    progress: Progress = SILENT,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Validated COMPONENTS and ALTERNATIVES. With a `ground`, they are where the model says."""
    model = open_model(path, progress)
    taken = take_off([model], Part(progress, 0.1, 0.8))
    components, recipes = _tables(
        taken, model.name, alternatives, suppliers, Part(progress, 0.8, 1)
    )
    if ground is not None and (placed := place_site(taken, ground, None, _AboutSite(progress))):
        components["geometry"] = pd.Series([placed.point] * len(components), dtype=object)
    return components, recipes


class _AboutSite(Part):
    """The warnings about a model's position name the parameter of `ifcdemand`."""

    def warning(self, text: str) -> None:
        super().warning(text.replace("LOCATION", "SITE"))


def _tables(
    taken: TakeOff,
    file: str,
    alternatives: pd.DataFrame | None,
    suppliers: pd.DataFrame,
    progress: Progress,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Elements of one class that offer the same alternatives are one component. A model that offers
    none is used as a take-off, for the planner's own `alternatives`.
    """
    marked = marked_elements(taken.elements, progress)
    if marked.empty:
        if alternatives is None:
            raise InputError(
                f"{file}: no element has the properties 'Material 1', 'Material 2' and so on. Add "
                "them and export the property sets, or give a table of ALTERNATIVES."
            )
        new = taken.rows[[not element.standing for element in taken.rows["element"]]]
        return _validated(new, COMPONENTS, file), alternatives

    problems = Problems()
    components: list[dict[str, Any]] = []
    recipes = []
    offered = marked["alternatives"].map(lambda names: "\n".join(sorted(map(name_key, names))))
    for _, elements in marked.groupby(["ifc_class", offered, "leed"], sort=False):
        name = _component_name(elements, {name_key(each["component"]) for each in components})
        with problems.catching():
            component = _Component(name, elements, progress)
            components.append(component.row())
            recipes += component.recipes(alternatives, suppliers)
    problems.raise_if_any()
    return (
        _validated(pd.DataFrame(components), COMPONENTS, file),
        _validated(pd.DataFrame(recipes), ALTERNATIVES, file),
    )


class _Component:
    def __init__(self, name: str, elements: pd.DataFrame, progress: Progress) -> None:
        self._name, self._elements, self._progress = name, elements, progress
        self._sizes: dict[str, float] = {}
        self._unit = usual_unit(elements)
        if self._size(self._unit) == 0:
            self._unit = "pcs"

    def row(self) -> dict[str, Any]:
        size, count = self._size(self._unit), len(self._elements)
        self._progress.message(f"{self._name}: {size:,.2f} {self._unit} in {count:,} element(s).")
        leed = bool(self._elements["leed"].iloc[0])
        return {"component": self._name, "quantity": size, "unit": self._unit, "leed": leed}

    def recipes(self, table: pd.DataFrame | None, suppliers: pd.DataFrame) -> list[dict[str, Any]]:
        rows, assumed = [], []
        for alternative in self._elements["alternatives"].iloc[0]:
            parts = self._from_table(alternative, table) or self._from_text(alternative, suppliers)
            for material, amount, unit, per in parts:
                if not per:
                    assumed.append(material)
                share = self._size(per or self._unit) / self._size(self._unit)
                names = {"component": self._name, "alternative": alternative, "material": material}
                rows.append({**names, "amount": amount * share, "unit": unit})
        if assumed:
            self._progress.warning(
                f"{self._name}: {listing(assumed)} is taken by the {self._unit} of the elements. "
                "If that is wrong, give the suppliers a unit, or the alternatives a component_unit."
            )
        return rows

    def _size(self, unit: str) -> float:
        if unit not in self._sizes:
            self._sizes[unit] = measured(self._elements, unit, self._name, self._progress).sum()
        return self._sizes[unit]

    def _from_table(self, alternative: str, table: pd.DataFrame | None) -> list[tuple[Any, ...]]:
        """The assembly of that name, if the planner's table has one."""
        if table is None:
            return []
        rows = table[table["alternative"].map(name_key) == name_key(alternative)]
        if rows["component"].map(name_key).nunique() > 1:
            own = (class_key(self._name), class_key(self._elements["ifc_class"].iloc[0]))
            owners, rows = rows["component"], rows[rows["component"].map(class_key).isin(own)]
            if rows["component"].map(name_key).nunique() != 1:
                raise InputError(
                    f"The alternative '{alternative}' is defined for {listing(owners)}. "
                    f"Call the component '{self._name}' where it is meant for those elements."
                )
        columns = ["material", "amount", "unit", "component_unit"]
        return list(rows[columns].itertuples(index=False, name=None))

    def _from_text(self, alternative: str, suppliers: pd.DataFrame) -> list[tuple[Any, ...]]:
        """A material, or "Stud + sheathing + veneer". Each is measured as its suppliers sell it."""
        sold = suppliers["material"].map(name_key)
        is_one = (sold == name_key(alternative)).any()
        materials = [alternative] if is_one else [m.strip() for m in alternative.split("+")]
        layers: dict[str, list[str]] = {}
        for material in filter(None, materials):
            layers.setdefault(name_key(material), []).append(material)
        parts = []
        for key, names in layers.items():
            unit = next(iter(suppliers["unit"][sold == key].dropna()), None)
            if unit and len(materials) > 1 and conversion_factor(unit, "m3"):
                raise InputError(
                    f"'{names[0]}' is sold by the {unit}, and the model does not say how much of "
                    f"'{alternative}' it fills. Give that alternative's amounts in ALTERNATIVES."
                )
            parts.append((names[0], len(names), unit or self._unit, unit))
        return parts


def _component_name(elements: pd.DataFrame, taken: set[str]) -> str:
    types = set(elements["type_name"])
    name = (types.pop() if len(types) == 1 else "") or elements["ifc_class"].iloc[0][len("Ifc") :]
    names = (name, *(f"{name} {number}" for number in range(2, len(taken) + 2)))
    return next(each for each in names if name_key(each) not in taken)


def _validated(rows: pd.DataFrame, table: Table, file: str) -> pd.DataFrame:
    raw = raw_from_frame(rows[[name for name in table.names if name in rows]], file)
    return TableReader().read([raw], table).assign(source_row=None)
