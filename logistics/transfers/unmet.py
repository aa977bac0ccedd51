"""What falls short, and why."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sitesupply.logistics.errors import InfeasibleError
from sitesupply.logistics.transfers.batches import Batches, find_batches
from sitesupply.logistics.transfers.case import CENTER, KEEPS_FOR_EVER, Case
from sitesupply.logistics.transfers.paths import reachable
from sitesupply.logistics.transfers.plan import HELD, LOST, Plan
from sitesupply.logistics.wording import listing

NO_LINK = "No link leads to the site by this period."
NO_SUPPLY = "The supply limit is 0, and no stock can reach the site."
SHELF_LIFE = "The shelf life is too short: all that can reach the site expires too early."
STORAGE = "Storage is full, so it cannot be brought in earlier and held."
SUPPLY_LIMIT = "The supply limit is reached, and the stock within reach goes to other needs."
STOCK_USED_UP = "Nothing bought can reach the site in time, and the stock within reach is used up."
ISSUE_ORDER = "Older stock must be issued first, and it expires too early."
NOT_PROVEN = "The search found no way to supply it, though there may be one."
SERVICE_LEVEL = "The service level allows it, and this plan does better without it."


def beyond_reach(case: Case, batches: Batches, service_level: float) -> tuple[float, float]:
    """The need and the safety stock that no plan can meet, however much is on sale."""
    sources = _purchases(case, batches) | _lots(case, batches)
    usable, lasting = _within_reach(case, batches, sources)
    return float(case.need[~usable].sum() * service_level), float(case.safety_stock[~lasting].sum())


def reasons(plan: Plan, batches: Batches, proven: bool) -> tuple[np.ndarray, np.ndarray]:
    """Why more could not be supplied, by period, place and material: for needs, for safety stock.

    Each reason is the first limit that stands in the way when they are applied one after another.
    """
    case = plan.case
    limit = case.materials.supply_limit
    ageless = replace(
        case, materials=replace(case.materials, shelf_life=np.full(len(limit), KEEPS_FOR_EVER))
    )
    unlimited = replace(ageless, materials=replace(ageless.materials, supply_limit=limit + 1))
    on_sale = _purchases(case, batches, limit - plan.bought > 10 * case.negligible)
    spare = on_sale | _left_over(plan, batches)
    has_room = case.storage - plan.total(HELD) @ case.materials.space > 1e-6
    tests = {
        NO_LINK: _from_any_source(unlimited),
        NO_SUPPLY: _from_any_source(ageless),
        SHELF_LIFE: _from_any_source(case),
        SUPPLY_LIMIT: _within_reach(case, batches, spare),
        STORAGE: _within_reach(case, batches, spare, has_room),
    }
    bought = _within_reach(case, batches, _purchases(case, batches))
    found = []
    for side in (0, 1):
        why = np.full(case.need.shape, ISSUE_ORDER if proven else NOT_PROVEN, dtype=object)
        for reason, passed in reversed(tests.items()):
            why[~passed[side]] = reason
        why[(why == SUPPLY_LIMIT) & ~bought[side] & (limit > 0)] = STOCK_USED_UP
        found.append(why)
    return found[0], found[1]


def overflow_error(plan: Plan) -> InfeasibleError:
    case = plan.case
    cells = listing(
        f"{case.places[place]} in period {period + 1} is {plan.overflow[period, place]:,.6g} over "
        f"its storage of {case.storage[place]:,.6g}"
        for period, place in np.argwhere(plan.overflow)
    )
    return InfeasibleError(
        f"The stock on hand and on order does not fit, even after use and transfers: {cells}. "
        "Raise the storage, correct STOCK, or add links to places with room."
    )


def _from_any_source(case: Case) -> tuple[np.ndarray, np.ndarray]:
    batches = find_batches(case)
    return _within_reach(case, batches, _purchases(case, batches) | _lots(case, batches))


def _within_reach(
    case: Case, batches: Batches, sources: np.ndarray, has_room: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """By period, place and material: whether a need can be served, and stock be held."""
    batch, place = np.nonzero(reachable(case, batches, sources, has_room))
    present, lasting = np.zeros((2, *case.need.shape), dtype=bool)
    cells = np.array([batches.period[batch], place, batches.material[batch]])
    present[tuple(cells)] = True
    lasting[tuple(cells[:, ~batches.expires[batch]])] = True
    if has_room is not None:
        lasting &= has_room[:, :, None]
    return present @ ~np.isnan(case.materials.rank).T, lasting


def _purchases(case: Case, batches: Batches, on_sale: np.ndarray | bool = True) -> np.ndarray:
    sources = np.zeros((len(batches), len(case.places)), dtype=bool)
    sources[batches.fresh[(batches.fresh >= 0) & on_sale], CENTER] = True
    return sources


def _lots(case: Case, batches: Batches) -> np.ndarray:
    sources = np.zeros((len(batches), len(case.places)), dtype=bool)
    sources[batches.of_lot, case.lots["place"]] = True
    return sources


def _left_over(plan: Plan, batches: Batches) -> np.ndarray:
    """Stock that expires unused."""
    case, lost = plan.case, plan.of_kind(LOST)
    lost = lost[case.last_period(lost["material"], lost["born"]) == lost["period"]]
    sources = np.zeros((len(batches), len(case.places)), dtype=bool)
    sources[batches.find(lost["period"], lost["material"], lost["period"]), lost["place"]] = True
    return sources
