"""Location among more cells than a table of their costs could hold.

The search works on a shortlist. At its prices, a tile of cells is judged by a made-up candidate
that is as cheap as the tile's best for every order. Only tiles that might hold a better cell are
opened, and yet the bound holds for every cell.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

import numpy as np

from sitesupply.logistics.consolidation.location.assignment import assign_orders
from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.interchange import improve_centers
from sitesupply.logistics.consolidation.location.problem import (
    NO_CENTERS,
    Layout,
    LocationProblem,
    without_idle_centers,
)
from sitesupply.logistics.consolidation.location.relaxation import Relaxation, balances_at, tighten
from sitesupply.logistics.consolidation.location.solving import solve_location

_NEW_A_ROUND = 60
_MOST_ROUNDS = 25
_MOST_FINALISTS = 400
_CELLS_AT_ONCE = 512
_GOOD_ENOUGH_GAP = 1e-4


class TiledCells(Protocol):
    """Candidates without throughputs, numbered from 0."""

    @property
    def tiles(self) -> list[np.ndarray]:
        """The cells of each tile."""

    @property
    def optimistic(self) -> LocationProblem:
        """A candidate for each tile, in nothing dearer than any of its cells."""

    def problem(self, cells: np.ndarray) -> LocationProblem:
        """The problem with only these cells as candidates."""


def solve_on_cells(
    cells: TiledCells,
    count: int | None,
    clock: Clock,
    start: np.ndarray = NO_CENTERS,
    promising: np.ndarray = NO_CENTERS,
) -> Layout:
    """The best layout found, with a bound that holds for all cells.

    `start` may be any cells. `promising` ones, such as those of other counts, join the shortlist.
    """
    centers = start
    shortlist = _first_shortlist(cells, count, not len(promising), clock)
    shortlist = np.unique(np.concatenate([start, promising, shortlist]))
    prices, bound, search = None, _bound_by_orders(cells, count), clock.share(0.7)
    for _ in range(_MOST_ROUNDS):
        problem = cells.problem(shortlist)
        found = improve_centers(problem, np.searchsorted(shortlist, centers), count, search)
        layout = assign_orders(problem, found)
        relaxed, layout = tighten(problem, count, layout, search, prices, most_steps=300)
        prices, centers = relaxed.prices, shortlist[layout.centers]
        bound = max(bound, _bound_by_tiles(cells, prices, count))
        layout = layout.renumbered(shortlist).with_bound(bound)
        if (below := _cells_below(cells, prices, relaxed.threshold, count, clock)) is None:
            break
        rivals, balances = below
        everywhere = _with_rivals(relaxed, shortlist, rivals, balances)
        bound = max(bound, everywhere.bound)
        layout = layout.with_bound(bound)
        new = np.flatnonzero(~np.isin(rivals, shortlist))
        if layout.gap <= _GOOD_ENOUGH_GAP or not len(new) or not search.is_running():
            break
        shortlist = np.union1d(shortlist, _spread_out(cells, rivals[new], balances[new]))
    if layout.gap > 0 and clock.is_running():
        layout = _settle(cells, everywhere, layout, clock)
    if count is not None:
        return layout
    own = replace(layout, centers=np.arange(len(layout.centers)))
    return without_idle_centers(cells.problem(layout.centers), own).renumbered(layout.centers)


def _first_shortlist(
    cells: TiledCells, count: int | None, afresh: bool, clock: Clock
) -> np.ndarray:
    """Evenly spread cells and, `afresh`, those of the best-looking tiles. All, if they are few."""
    tiles, everything = cells.tiles, np.concatenate(cells.tiles)
    wanted = 2 * _NEW_A_ROUND + (count or 0)
    if len(everything) <= 2 * wanted:
        return everything
    rough_count = None if count is None else min(count, len(tiles))
    best = improve_centers(cells.optimistic, (), rough_count, clock.share(0)) if afresh else ()
    spread = everything[np.linspace(0, len(everything) - 1, wanted).astype(int)]
    middles = np.array([tiles[tile][len(tiles[tile]) // 2] for tile in best], dtype=int)
    return np.concatenate([spread, middles])


def _bound_by_orders(cells: TiledCells, count: int | None) -> float:
    """As if each order had the tile that suits it best."""
    tiles = cells.optimistic
    lowest = np.minimum(tiles.via_cost.min(axis=1), tiles.fallback_cost)
    return _bound_by_tiles(cells, lowest, count)


def _bound_by_tiles(cells: TiledCells, prices: np.ndarray, count: int | None) -> float:
    """A weaker bound that opens no tile. Several centers may share one, so each may be the best."""
    floors = balances_at(cells.optimistic, prices)
    earned = floors[floors < 0].sum() if count is None else count * floors.min()
    return float(prices.sum() + earned)


def _cells_below(
    cells: TiledCells, prices: np.ndarray, limit: float, most: int | None, clock: Clock
) -> tuple[np.ndarray, np.ndarray] | None:
    """Cells with a balance below `limit`, and their balances: all, or at least the `most` lowest.

    None if the time runs out first.
    """
    floors = balances_at(cells.optimistic, prices)
    waiting = np.argsort(-floors).tolist()
    found, balances = np.array([], dtype=int), np.array([])
    while waiting and floors[waiting[-1]] < limit:
        if not clock.is_running():
            return None
        opened: list[int] = []
        while waiting and floors[waiting[-1]] < limit and len(opened) < _CELLS_AT_ONCE:
            opened += cells.tiles[waiting.pop()].tolist()
        theirs = balances_at(cells.problem(np.array(opened)), prices)
        found = np.append(found, np.array(opened)[theirs < limit])
        balances = np.append(balances, theirs[theirs < limit])
        if most is not None and len(found) >= most:
            limit = np.partition(balances, most - 1)[most - 1]
    return found, balances


def _with_rivals(
    relaxed: Relaxation, shortlist: np.ndarray, rivals: np.ndarray, balances: np.ndarray
) -> Relaxation:
    new = balances[~np.isin(rivals, shortlist)]
    return replace(relaxed, balances=np.append(relaxed.balances, new))


def _spread_out(cells: TiledCells, rivals: np.ndarray, balances: np.ndarray) -> np.ndarray:
    """The best few, and the best of each of several tiles, as neighbours add little."""
    tile_of = np.empty(sum(map(len, cells.tiles)), dtype=int)
    sizes = [len(tile) for tile in cells.tiles]
    tile_of[np.concatenate(cells.tiles)] = np.repeat(np.arange(len(sizes)), sizes)
    ranked = rivals[np.argsort(balances, kind="stable")]
    leaders = ranked[np.sort(np.unique(tile_of[ranked], return_index=True)[1])]
    return np.union1d(ranked[: _NEW_A_ROUND // 3], leaders[:_NEW_A_ROUND])


def _settle(cells: TiledCells, relaxed: Relaxation, layout: Layout, clock: Clock) -> Layout:
    """Solve exactly among the cells that the bound cannot rule out, or among the best of them."""
    limit = relaxed.threshold + layout.cost - relaxed.bound
    if (below := _cells_below(cells, relaxed.prices, limit, _MOST_FINALISTS + 1, clock)) is None:
        return layout
    rivals, balances = below
    ranks = np.argsort(balances, kind="stable")
    finalists = np.union1d(rivals[ranks[:_MOST_FINALISTS]], layout.centers)
    if not len(finalists):
        return layout.with_bound(layout.cost)
    start = np.searchsorted(finalists, layout.centers)
    final = solve_location(cells.problem(finalists), relaxed.count, clock, start)
    first_left_out = balances[ranks[_MOST_FINALISTS]] if len(ranks) > _MOST_FINALISTS else limit
    with_any_other = relaxed.bound + max(first_left_out - relaxed.threshold, 0.0)
    bound = max(layout.bound, min(final.bound, with_any_other))
    return (final.renumbered(finalists) if final.cost < layout.cost else layout).with_bound(bound)
