"""Matching components to their alternatives, and materials to the suppliers' quotes."""

from __future__ import annotations

from typing import Any

import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.tables.units import AS_QUOTED, conversion_factor, known_unit
from sitesupply.logistics.wording import listing


def number_decisions(components: pd.DataFrame) -> pd.DataFrame:
    """Add `decision`: the rows of one component at one site are built alike, and in one unit."""
    keys = components["site"] + "\n" + components["component"].map(name_key)
    rows = components.assign(decision=pd.factorize(keys)[0]).reset_index(drop=True)
    problems = Problems()
    stated = rows.dropna(subset="unit")
    units = stated.groupby("decision")["unit"].first()
    for row in stated.itertuples():
        unit = units[row.decision]
        if (factor := conversion_factor(row.unit, unit)) is None:
            problems.at(row, "unit", f"'{row.component}' is in {unit} in another row. Use that.")
        else:
            rows.loc[row.Index, "quantity"] = row.quantity * factor
    problems.raise_if_any()
    return rows.assign(unit=pd.Series([units.get(d) for d in rows["decision"]], dtype=object))


def match_quotes(
    components: pd.DataFrame, alternatives: pd.DataFrame, quotes: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    """A row for each quote (by position) for each material of each alternative of each decision.

    `amount` is in the quote's unit, for one unit of the component. `build` numbers the
    alternatives, and `part` their materials.
    """
    problems = Problems()
    sellers = _by_name(quotes.reset_index(drop=True), "material")
    recipes = _by_name(alternatives, "component")
    decisions = list(components.drop_duplicates("decision").itertuples())
    matched, unsold, builds, parts = [], [], 0, 0
    for component in decisions:
        checkpoint(progress)
        assemblies: dict[str, list[Any]] = {}
        for row in recipes.get(name_key(component.component), ()):
            assemblies.setdefault(name_key(row.alternative), []).append(row)
        lacking, first_build = [], builds
        for rows in assemblies.values():
            if absent := [row for row in rows if name_key(row.material) not in sellers]:
                lacking += absent
                continue
            for row in rows:
                for quote, amount in _amounts(component, row, sellers, problems):
                    names = (component.site, component.component, rows[0].alternative)
                    matched.append((component.decision, builds, parts, *names, quote, *amount))
                parts += 1
            builds += 1
        if builds == first_build:
            problems.at(component, "component", _why_unbuilt(component, lacking, alternatives))
        unsold += lacking
    problems.found = list(dict.fromkeys(problems.found))
    problems.raise_if_any()

    _report_unused(decisions, recipes, unsold, progress)
    columns = "decision build part site component alternative quote amount unit implied_unit"
    return _with_units(pd.DataFrame(matched, columns=columns.split()))


def _by_name(table: pd.DataFrame, column: str) -> dict[str, list[Any]]:
    rows: dict[str, list[Any]] = {}
    for row in table.itertuples():
        rows.setdefault(name_key(getattr(row, column)), []).append(row)
    return rows


def _amounts(
    component: Any, recipe: Any, sellers: dict[str, list[Any]], problems: Problems
) -> list[tuple[int, tuple[float, str | None, str | None]]]:
    """Each quote for a material, with the amount, its unit, and the unit that 1 for 1 implies."""
    amount, per = recipe.amount, _text(recipe.component_unit)
    component_unit = _text(component.unit)
    if per and component_unit:
        if (factor := conversion_factor(component_unit, per)) is None:
            text = (
                f"'{component.component}' is measured in {component_unit}. Give amounts for that."
            )
            problems.at(recipe, "component_unit", text)
            return []
        amount *= factor

    quotes = sellers[name_key(recipe.material)]
    quoted = list(dict.fromkeys(unit for quote in quotes if (unit := _text(quote.unit))))
    unit = _text(recipe.unit) or next(iter(quoted), None)
    if not _text(recipe.unit) and any(conversion_factor(quoted[0], u) != 1 for u in quoted[1:]):
        text = f"'{recipe.material}' is quoted in {listing(quoted)}. Say which the amount is in."
        problems.at(recipe, "unit", text)
        return []
    found = []
    for quote in quotes:
        own = _text(quote.unit) or unit
        factor = conversion_factor(unit, own) if unit and own else 1.0
        if factor is None:
            text = f"the alternatives measure '{recipe.material}' in {unit}, not {own}. Use one."
            problems.at(quote, "unit", text)
        else:
            implied = component_unit if amount == 1 else None
            found.append((quote.Index, (amount * factor, own, implied)))
    return found


def _with_units(matched: pd.DataFrame) -> pd.DataFrame:
    """Demand needs a unit. A material that is only ever used 1 for 1 has its component's."""
    implied = matched["implied_unit"].map(lambda unit: _text(unit) or AS_QUOTED)
    agreed = implied.groupby(matched["quote"]).transform("nunique") == 1
    units = matched["unit"].where(matched["unit"].notna(), implied.where(agreed, AS_QUOTED))
    usual = {unit: known_unit(unit) or unit for unit in set(units)}
    return matched.assign(unit=units.map(usual)).drop(columns="implied_unit")


def _text(value: object) -> str | None:
    return value if isinstance(value, str) else None


def _why_unbuilt(component: Any, lacking: list[Any], alternatives: pd.DataFrame) -> str:
    if lacking:
        materials = listing(row.material for row in lacking)
        return (
            f"'{component.component}' cannot be built, as nobody sells {materials}. Add a supplier."
        )
    return (
        f"'{component.component}' has no alternative. Add one, or correct the name. There are "
        f"alternatives for: {listing(alternatives['component'], 12)}."
    )


def _report_unused(
    decisions: list[Any], recipes: dict[str, list[Any]], unsold: list[Any], progress: Progress
) -> None:
    if unsold:
        progress.warning(
            f"Nobody sells {listing(row.material for row in unsold)}, so these alternatives are "
            f"left out: {listing(f'{row.alternative} ({row.component})' for row in unsold)}."
        )
    wanted = {name_key(component.component) for component in decisions}
    if idle := [rows[0].component for key, rows in recipes.items() if key not in wanted]:
        progress.warning(f"There are alternatives for {listing(idle)}, but no such component.")
