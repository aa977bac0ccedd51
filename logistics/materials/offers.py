"""Offers: the real cost and carbon of one material of an alternative from one supplier."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.materials.haulage import Haulage
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.designs import PHASES
from sitesupply.logistics.tables.catalog.materials import LATER_PHASES, SUPPLIER_CRITERIA
from sitesupply.logistics.wording import listing

PHASE_COLUMNS = tuple(f"{phase}_{what}" for what in ("cost", "carbon") for phase in PHASES)
_LATER_COLUMNS = tuple(f"{phase}_{what}" for what in ("cost", "carbon") for phase in LATER_PHASES)
_ZERO_IF_EMPTY = ("cost_per_unit_km", "carbon_per_unit_km", "recycled_share", *_LATER_COLUMNS)


def price_offers(
    matched: pd.DataFrame,
    components: pd.DataFrame,
    quotes: pd.DataFrame,
    haulage: Haulage,
    radius_km: float,
    progress: Progress,
) -> pd.DataFrame:
    """The matched rows that can be delivered, with totals for the component's whole quantity."""
    _report_empty_cells(quotes, progress)
    offers = matched.assign(
        site_index=pd.Index(haulage.sites.names).get_indexer(matched["site"]),
    )
    offers["distance_km"] = haulage.distance_km[offers["quote"], offers["site_index"]]
    offers = _deliverable(offers, progress).reset_index(drop=True)
    way = (offers["quote"].to_numpy(), offers["site_index"].to_numpy())
    quote = quotes.iloc[way[0]].reset_index(drop=True).fillna(dict.fromkeys(_ZERO_IF_EMPTY, 0.0))

    def amount_for(component_quantity: pd.Series) -> pd.Series:
        totals = component_quantity.groupby(components["decision"]).sum()
        return offers["amount"] * offers["decision"].map(totals)

    quantity = offers["quantity"] = amount_for(components["quantity"])
    for what, made in (("cost", "price"), ("carbon", "carbon")):
        offers[f"material_{what}"] = quantity * quote[made]
        offers[f"transport_{what}"] = (
            quantity * quote[f"{what}_per_unit_km"] * offers["distance_km"]
        )
        for phase in LATER_PHASES:
            offers[f"{phase}_{what}"] = quantity * quote[f"{phase}_{what}"]
        offers[what] = sum(offers[f"{phase}_{what}"] for phase in PHASES)

    offers["regional"] = haulage.straight_km[way] <= radius_km
    offers["leed_cost"] = amount_for(components["quantity"] * components["leed"]) * quote["price"]
    offers["recycled_cost"] = offers["leed_cost"] * quote["recycled_share"]
    offers["regional_cost"] = offers["leed_cost"] * offers["regional"]
    offers["distance_km"] = offers["distance_km"].where(haulage.known[way])
    copied = ["supplier", "material", *(f"score_{name}" for name in SUPPLIER_CRITERIA)]
    return offers.join(quote[copied])


def _deliverable(offers: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    reached = offers["distance_km"].notna()
    whole = (
        reached.groupby(offers["part"]).transform("any").groupby(offers["build"]).transform("all")
    )
    hopeless = offers[~whole.groupby(offers["decision"]).transform("any")]
    if len(hopeless):
        raise InfeasibleError(
            f"No alternative can be delivered for {listing(hopeless['component'])} at "
            f"{listing(hopeless['site'])}: the suppliers have no way there. Check the roads and "
            "the vehicle's limits, or give their distance_km."
        )
    if not whole.all():
        progress.warning(
            "These alternatives are left out, as no supplier of one of their materials has a way "
            f"to the site: {listing(offers['alternative'][~whole])}."
        )
    return offers[reached & whole].copy()


def _report_empty_cells(quotes: pd.DataFrame, progress: Progress) -> None:
    """A column that is partly filled favours the suppliers who left it empty."""
    empty = quotes[list(_ZERO_IF_EMPTY)].isna()
    if absent := [column for column in empty if empty[column].all()]:
        progress.message(f"Not given, and so taken as 0: {', '.join(absent)}.")
    for column in empty:
        if column not in absent and empty[column].any():
            rows = quotes["source_row"][np.asarray(empty[column])]
            progress.warning(
                f"{quotes['source_file'].iloc[0]}: {column} is empty in row {listing(rows)}, "
                "and is taken as 0 there."
            )
