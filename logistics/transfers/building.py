"""From the planner's tables to a case, with all the faults between tables reported together."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.periods import is_dated
from sitesupply.logistics.progress import SILENT, Progress
from sitesupply.logistics.tables.units import known_unit
from sitesupply.logistics.transfers import needs as need_rows
from sitesupply.logistics.transfers.case import CENTER, LOT, Case, Materials
from sitesupply.logistics.transfers.links import road_links, table_links
from sitesupply.logistics.transfers.materials import MaterialList
from sitesupply.logistics.transfers.places import PlaceList, list_places
from sitesupply.logistics.transfers.rates import find_rates, holding_of_needs
from sitesupply.logistics.transfers.tables import TransferInputs, common_unit
from sitesupply.logistics.wording import listing


def build_case(inputs: TransferInputs, progress: Progress = SILENT) -> Case:
    _check_transport(inputs, progress)
    problems = Problems()
    places = list_places(inputs, progress)
    listed = MaterialList(inputs, problems, progress)
    timing = Problems()
    need_rows.check_needs(inputs.needs, timing, progress)
    problems.found += timing.found
    needs = _numbered_needs(inputs.needs, places, listed, problems)
    load_unit = "t" if inputs.links is None else common_unit([inputs.links], problems)
    space_unit = common_unit([f for f in (inputs.sites, inputs.center) if f is not None], problems)
    materials = listed.described(needs, load_unit, space_unit)
    calendar, periods = None, 1
    if not timing.found:
        needs, calendar = need_rows.by_period(needs, inputs, progress)
        periods = calendar.count if calendar else int(needs["period"].max())
    shape = (periods, len(places.names), len(listed.names))
    need_rows.check_size(*shape)
    lots = _lots(inputs.stock, places, listed, problems, progress)
    if inputs.links is not None:
        links = table_links(inputs.links, places, periods, problems, progress)
    problems.raise_if_any()
    if inputs.links is None and inputs.distances is not None:
        links = road_links(inputs, inputs.distances, places, periods, progress)

    need, safety_stock, site_price = need_rows.gridded(needs, shape)
    dated = is_dated(inputs.needs)
    holding = holding_of_needs(needs, shape[1:], calendar if dated else None)
    rates = find_rates(listed, materials, site_price, holding, progress)
    _warn_of_unused_figures(inputs.needs, progress)
    _warn_of_mixed_units(listed, places, load_unit, space_unit, progress)
    usable, expired = _split_lots(lots, materials, places, periods, progress)
    return Case(
        places.names.spelled,
        places.points,
        places.storage,
        materials,
        rates,
        links,
        need,
        safety_stock,
        usable,
        expired,
        calendar,
    )


def _check_transport(inputs: TransferInputs, progress: Progress) -> None:
    if inputs.links is None and inputs.distances is None:
        raise InputError("Give LINKS, or CENTER with ROADS or DISTANCES.")
    if inputs.links is not None and inputs.distances is not None:
        progress.warning("LINKS gives all the links, so ROADS and DISTANCES are not used.")
    if inputs.center_storage is not None and inputs.center_storage < 0:
        raise InputError("CENTER_CAPACITY is negative. Give 0 or more, or leave it empty.")


def _numbered_needs(
    needs: pd.DataFrame, places: PlaceList, listed: MaterialList, problems: Problems
) -> pd.DataFrame:
    """With the numbers of their `place` and `kind` of material, and in that material's unit."""
    place, factor = places.numbers(needs, "site", problems), listed.factors(needs)
    for row in needs[place == CENTER].head(1).itertuples():
        problems.at(row, "site", f"'{row.site}' is the supply center. Give it another name.")
    amounts = {name: needs[name] * factor for name in ("quantity", "safety_stock")}
    rates = {name: needs[name] / factor for name in ("price", "holding_cost", "tonnes_per_unit")}
    return needs.assign(
        place=place, kind=listed.names.numbers(needs["material"]), **amounts, **rates
    )


def _lots(
    stock: pd.DataFrame | None,
    places: PlaceList,
    listed: MaterialList,
    problems: Problems,
    progress: Progress,
) -> np.ndarray:
    if stock is None:
        return np.empty(0, LOT)
    lots = np.empty(len(stock), LOT)
    lots["period"] = stock["arrival_period"].fillna(1).clip(lower=1).to_numpy() - 1
    lots["place"] = places.numbers(stock, "location", problems)
    lots["material"] = listed.names.numbers(stock["material"])
    lots["born"] = lots["period"] - stock["age"].fillna(0).to_numpy()
    lots["quantity"] = stock["quantity"].to_numpy() * listed.factors(stock)
    perishable = ~np.isnan(listed.figures("shelf_life"))[lots["material"]]
    if (ageless := stock["age"].isna() & perishable).any():
        rows = listing(stock["source_row"][ageless])
        progress.warning(f"STOCK: row {rows} has no age, and counts as fresh.")
    return lots[lots["quantity"] > 0]


def _split_lots(
    lots: np.ndarray, materials: Materials, places: PlaceList, periods: int, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """The usable lots and the expired ones."""

    def named(some: np.ndarray) -> str:
        return listing(
            f"{quantity:g} of {materials.names[material]} at {places.names.spelled[place]}"
            for _, place, material, _, quantity in some.tolist()
        )

    if (late := lots["period"] >= periods).any():
        progress.warning(
            f"STOCK that arrives after period {periods} is left out: {named(lots[late])}."
        )
    lots = lots[~late]
    expired = lots["period"] - lots["born"] >= materials.shelf_life[lots["material"]]
    if expired.any():
        progress.warning(
            f"STOCK whose age has reached its shelf life cannot be used, and counts as loss: "
            f"{named(lots[expired])}. Fresh stock has age 0."
        )
    return lots[~expired], lots[expired]


def _warn_of_unused_figures(needs: pd.DataFrame, progress: Progress) -> None:
    if needs["storage"].notna().any():
        progress.warning("The storage in NEEDS is not used. Give each site's storage in SITES.")
    if needs["holding_cost"].notna().any() and not is_dated(needs):
        progress.warning("The holding_cost in NEEDS is not used. Give it in MATERIALS.")


def _warn_of_mixed_units(
    listed: MaterialList,
    places: PlaceList,
    load_unit: str | None,
    space_unit: str | None,
    progress: Progress,
) -> None:
    units = {known_unit(unit) or unit for unit in listed.units if unit}
    if len(units) < 2:
        return
    mixed = f"The materials come in different units ({listing(sorted(units))})"
    if load_unit is None:
        progress.warning(f"{mixed}, and LINKS names none, so its figures are per unit of each.")
    unmeasured = space_unit is None and np.isnan(listed.figures("space_per_unit")).any()
    if unmeasured and np.isfinite(places.storage).any():
        progress.warning(
            f"{mixed}, and each unit takes 1 of storage unless MATERIALS gives its space_per_unit."
        )
