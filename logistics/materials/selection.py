"""The entry point: from components, alternatives and suppliers to the front and one design."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.materials import summary
from sitesupply.logistics.materials.chosen import DesignMap, design_demand, design_map
from sitesupply.logistics.materials.combinations import NO_OFFER
from sitesupply.logistics.materials.components import list_components
from sitesupply.logistics.materials.designs import describe_designs, list_choices
from sitesupply.logistics.materials.haulage import Haulage, measure_haulage
from sitesupply.logistics.materials.matching import match_quotes, number_decisions
from sitesupply.logistics.materials.offers import price_offers
from sitesupply.logistics.materials.options import PUBLISHED, MaterialOptions, Scenario
from sitesupply.logistics.materials.rating import fill_scores, rate
from sitesupply.logistics.materials.search import Found, find_designs
from sitesupply.logistics.materials.sites import at_sites
from sitesupply.logistics.progress import SILENT, Part, Progress, checkpoint, nth_part
from sitesupply.logistics.roads.distances import Distances, Places

_DEFAULTS = MaterialOptions()


@dataclass(frozen=True)
class Case:
    """Validated COMPONENTS, ALTERNATIVES and RATED_SUPPLIERS, and where they are."""

    components: pd.DataFrame
    alternatives: pd.DataFrame
    suppliers: pd.DataFrame
    distances: Distances | None = None
    sites: pd.DataFrame | None = None
    """Positions that replace the components' own: `site` (or None) and `geometry`."""
    site_name: str | None = None
    """Names the components' site, or picks one of several."""


@dataclass(frozen=True)
class MaterialSelection:
    front: pd.DataFrame
    choices: pd.DataFrame
    design: int
    """The one that `demand` and `map` are of."""
    demand: pd.DataFrame
    map: DesignMap
    comparison: pd.DataFrame | None
    scenario: Scenario
    error: np.ndarray | None
    """The most that thinning lost in rated cost and rated carbon. None for harmony search."""
    hypervolume_share: float | None


def select_materials(
    case: Case, options: MaterialOptions = _DEFAULTS, progress: Progress = SILENT
) -> MaterialSelection:
    components, offers, haulage = gather_offers(case, options, Part(progress, 0, 0.2))
    summary.report_case(offers, options, progress)

    middle = 0.3 if options.compare else 0.9
    rated, front, found = _front(offers, options, Part(progress, 0.2, middle))
    summary.report_front(front, offers, options, progress)
    design = _chosen_design(front, options.design)
    comparison = _compare(offers, options, Part(progress, middle, 0.9)) if options.compare else None

    checkpoint(progress, 0.9)
    taken = found.offers[design - 1]
    chosen = rated.iloc[taken[taken != NO_OFFER]]
    progress.message(f"The map and the demand are of design {design}.")
    return MaterialSelection(
        front=front.assign(chosen=front["design"] == design),
        choices=list_choices(rated, found.offers),
        design=design,
        demand=design_demand(chosen, components, options, progress),
        map=design_map(chosen, design, haulage, options.radius_km, progress),
        comparison=comparison,
        scenario=options.scenario,
        error=found.error,
        hypervolume_share=found.hypervolume_share,
    )


def gather_offers(
    case: Case, options: MaterialOptions, progress: Progress = SILENT
) -> tuple[pd.DataFrame, pd.DataFrame, Haulage]:
    """The components with their decisions, every offer with its real values, and the distances."""
    components = list_components(case.components, case.alternatives, progress)
    components = number_decisions(at_sites(components, case.sites, case.site_name, progress))
    matched = match_quotes(components, case.alternatives, case.suppliers, progress)
    # A supplier of nothing that is needed may be off the roads, or have no position.
    used, matched["quote"] = np.unique(matched["quote"], return_inverse=True)
    quotes = case.suppliers.iloc[used].reset_index(drop=True)
    sites = Places.of(components.drop_duplicates("site"), "site")
    haulage = measure_haulage(quotes, sites, case.distances, progress)
    offers = price_offers(matched, components, quotes, haulage, options.radius_km, progress)
    if options.scenario is not Scenario.UNRATED or options.compare:
        offers = fill_scores(offers, progress)
    return components, offers, haulage


def _front(
    offers: pd.DataFrame, options: MaterialOptions, progress: Progress
) -> tuple[pd.DataFrame, pd.DataFrame, Found]:
    rated = rate(offers, Scenario(options.scenario), options.supplier_weights)
    found = find_designs(rated, options, progress)
    front, taken = describe_designs(rated, found.offers, options.weights or (1, 1))
    return rated, front, replace(found, offers=taken)


def _compare(offers: pd.DataFrame, options: MaterialOptions, progress: Progress) -> pd.DataFrame:
    fronts = []
    for done, scenario in enumerate(PUBLISHED):
        progress.message(f"{scenario.label}:")
        part = nth_part(progress, done, len(PUBLISHED))
        _, front, _ = _front(offers, replace(options, scenario=scenario), part)
        fronts.append(front.assign(scenario=int(scenario), weighting=scenario.label))
    comparison = pd.concat(fronts, ignore_index=True)
    summary.report_comparison(comparison, progress)
    return comparison


def _chosen_design(front: pd.DataFrame, wanted: int | None) -> int:
    if wanted is None:
        return int(front["design"][front["recommended"]].iloc[0])
    if not 1 <= wanted <= len(front):
        raise InputError(
            f"DESIGN is {wanted}, but the front has designs 1 to {len(front)}. Give one of those, "
            "or leave it empty for the recommended one."
        )
    return wanted
