"""Carrying out intended purchases, moves and uses, always from the oldest stock at hand.

Every plan passes through here, whichever method intended it, so that ages and issue order have
one home. An intention that already takes the oldest first comes out unchanged.
"""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from operator import itemgetter

import numpy as np

from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.plan import ENTRY, HELD, LOST, MOVED, USED, Plan

ISSUE = np.dtype(
    [("batch", int), ("place", int), ("kind", int), ("target", int), ("quantity", float)]
)
"""An intended move or use."""

_Issue = tuple[int, int, int, int, float]


def intended(
    kind: int | np.ndarray,
    batch: np.ndarray,
    place: np.ndarray,
    target: np.ndarray,
    quantity: np.ndarray,
) -> np.ndarray:
    issues = np.empty(len(batch), ISSUE)
    for name, values in zip(ISSUE.names, (batch, place, kind, target, quantity), strict=True):
        issues[name] = values
    return issues


def issues_of(plan: Plan, batches: Batches) -> np.ndarray:
    """The intention that gives exactly this plan."""
    rows = plan.entries[plan.entries["kind"] <= USED]
    last = plan.case.last_period(rows["material"], rows["born"])
    batch = batches.find(rows["period"], rows["material"], last)
    return intended(rows["kind"], batch, rows["place"], rows["target"], rows["quantity"])


def carry_out(
    case: Case,
    batches: Batches,
    bought: np.ndarray,
    issues: np.ndarray,
    progress: Progress = SILENT,
) -> Plan:
    """An issue that finds too little stock takes what there is."""
    bought = np.where(bought > case.negligible, bought, 0.0)
    by_cell = _by_material_and_period(case, batches, issues)
    arrivals = defaultdict(list)
    for period, place, material, born, quantity in case.lots.tolist():
        arrivals[material, period].append((place, born, quantity))
    entries = [
        (LOST, period, material, place, -1, born, quantity)
        for period, place, material, born, quantity in case.expired_lots.tolist()
    ]
    oldest_first = True
    for material, purchases in enumerate(bought.T.tolist()):
        checkpoint(progress)
        stock = _Stock(case, material, entries)
        for period, quantity in enumerate(purchases):
            for arrival in arrivals.get((material, period), ()):
                stock.receive(*arrival)
            if quantity:
                stock.receive(CENTER, period, quantity)
            newest = stock.issue(period, _senders_first(by_cell.get((material, period), [])))
            oldest_first &= stock.close(period, newest)
    return Plan(case, bought, np.array(entries, dtype=ENTRY), oldest_first)


class _Stock:
    """One material at every place, by the period in which its age was 0."""

    def __init__(self, case: Case, material: int, entries: list[tuple]) -> None:
        self._material = material
        self._shelf_life = int(case.materials.shelf_life[material])
        self._negligible = float(case.negligible[material])
        self._entries = entries
        self._shelves: list[dict[int, float]] = [{} for _ in case.places]

    def receive(self, place: int, born: int, quantity: float) -> None:
        shelf = self._shelves[place]
        shelf[born] = shelf.get(born, 0.0) + quantity

    def issue(self, period: int, issues: list[_Issue]) -> dict[int, int]:
        """Returns the newest stock that each place gave out."""
        newest: dict[int, int] = {}
        for _, place, kind, target, wanted in issues:
            shelf = self._shelves[place]
            while shelf and wanted > self._negligible:
                born = min(shelf)
                if shelf[born] - wanted > self._negligible:
                    taken = wanted
                    shelf[born] -= taken
                else:
                    taken = shelf.pop(born)
                wanted -= taken
                if born >= newest.get(place, born):
                    newest[place] = born
                self._entries.append((kind, period, self._material, place, target, born, taken))
                if kind == MOVED:
                    self.receive(target, born, taken)
        return newest

    def close(self, period: int, newest_issued: dict[int, int]) -> bool:
        """Hold or lose what is left. Returns whether the oldest stock was issued first."""
        in_order = True
        for place, shelf in enumerate(self._shelves):
            for born in list(shelf):
                in_order &= born >= newest_issued.get(place, born)
                expires = period - born + 1 >= self._shelf_life
                quantity = shelf.pop(born) if expires else shelf[born]
                kind = LOST if expires else HELD
                self._entries.append((kind, period, self._material, place, -1, born, quantity))
        return in_order


def _by_material_and_period(
    case: Case, batches: Batches, issues: np.ndarray
) -> dict[tuple[int, int], list[_Issue]]:
    """Like issues are merged, and sorted by place and then by batch."""
    _, places, materials = case.need.shape
    issues = issues[issues["quantity"] > 0]
    shape = (places, len(batches), 2, max(places, materials))
    fields = ("place", "batch", "kind", "target")
    # A site's own use comes before a move, so that the newer stock is what travels.
    columns = [USED - issues[name] if name == "kind" else issues[name] for name in fields]
    codes = np.ravel_multi_index(columns, [max(size, 1) for size in shape])
    _, first, group = np.unique(codes, return_index=True, return_inverse=True)
    merged = issues[first]
    merged["quantity"] = np.bincount(group, issues["quantity"])
    cells = batches.period[merged["batch"]] * materials + batches.material[merged["batch"]]
    order = np.argsort(cells, kind="stable")
    found, starts = np.unique(cells[order], return_index=True)
    rows, bounds = merged[order].tolist(), [*starts.tolist(), len(merged)]
    return {
        (cell % materials, cell // materials): rows[start:end]
        for cell, start, end in zip(found.tolist(), bounds, bounds[1:], strict=False)
    }


def _senders_first(issues: list[_Issue]) -> list[_Issue]:
    """In an order in which a site has received all its transfers before it issues anything."""
    if (ordered := _along_transfers(issues)) is not None:
        return ordered
    # Two sites exchange old stock for new. Each batch on its own still goes one way.
    of_batch = itemgetter(0)
    groups = [list(group) for _, group in groupby(sorted(issues, key=of_batch), of_batch)]
    return [issue for group in groups for issue in _along_transfers(group) or group]


def _along_transfers(issues: list[_Issue]) -> list[_Issue] | None:
    """None if the transfers go round in a circle."""
    senders = defaultdict(list)
    for _, place, kind, target, _ in issues:
        if kind == MOVED and place != CENTER:
            senders[target].append(place)
    if not senders:
        return issues
    try:
        turn = {place: n for n, place in enumerate(TopologicalSorter(senders).static_order())}
    except CycleError:
        return None
    return sorted(issues, key=lambda issue: turn.get(issue[1], -1))
