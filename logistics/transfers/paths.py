"""The cheapest way to have each batch at each place, through purchases, moves and waiting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.transfers.batches import Batches
from sitesupply.logistics.transfers.case import CENTER, Case


@dataclass(frozen=True)
class Tolls:
    """What each step weighs, per unit. It is infinite where there is no link."""

    dispatch: np.ndarray
    """[batch, site]"""
    transfer: np.ndarray
    """[period, origin, destination], per unit of load, over the best chain of links."""
    next_stop: np.ndarray
    """[period, origin, destination]: where that chain goes first."""
    holding: np.ndarray
    """[batch, place]"""


@dataclass(frozen=True)
class Paths:
    """Each array is [batch, place]."""

    weight: np.ndarray
    sender: np.ndarray
    """The site that transfers it here, or the place itself."""
    dispatched: np.ndarray
    """Before the transfers, it came from the center."""
    waited: np.ndarray
    """Before the dispatches, it was here from the period before."""


@dataclass(frozen=True)
class Steps:
    """The paths to several goals. The first column of each array of steps is the goal's number."""

    source_batch: np.ndarray
    source_place: np.ndarray
    moves: np.ndarray
    """goal, batch, origin, destination"""
    waits: np.ndarray
    """goal, batch, place"""

    def only(self, goals: np.ndarray) -> Steps:
        """The paths to some of the goals, which are numbered anew in that order."""
        number = np.full(len(self.source_batch), -1)
        number[goals] = np.arange(len(goals))
        moves, waits = (np.c_[number[s[:, 0]], s[:, 1:]] for s in (self.moves, self.waits))
        sources = self.source_batch[goals], self.source_place[goals]
        return Steps(*sources, moves[moves[:, 0] >= 0], waits[waits[:, 0] >= 0])


def chains(link_weight: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`Tolls.transfer` and `next_stop`, by Floyd and Warshall's method for all periods at once."""
    places = np.arange(link_weight.shape[1])
    weight = link_weight.copy()
    weight[:, CENTER] = np.inf
    weight[:, places, places] = 0
    next_stop = np.broadcast_to(places, weight.shape)
    for via in places[1:]:
        detour = weight[:, :, via, None] + weight[:, None, via, :]
        shorter = detour < weight
        weight = np.where(shorter, detour, weight)
        next_stop = np.where(shorter, next_stop[:, :, via, None], next_stop)
    return weight, next_stop


def cheapest_paths(
    case: Case, batches: Batches, tolls: Tolls, source: np.ndarray, has_room: np.ndarray
) -> Paths:
    """`source` [batch, place] weighs taking stock there; `has_room` is by period and place."""
    weight = source.copy()
    sender = np.zeros(weight.shape, dtype=int)
    dispatched, waited = np.zeros((2, *weight.shape), dtype=bool)
    load = case.materials.load[batches.material, None, None]
    may_wait = has_room[batches.period] | (case.materials.space[batches.material, None] == 0)
    holding = np.where(may_wait, tolls.holding, np.inf)
    bounds = np.searchsorted(batches.period, np.arange(case.periods + 1))
    for period in range(case.periods):
        rows = np.arange(bounds[period], bounds[period + 1])
        earlier = batches.earlier[rows]
        kept = np.where(earlier[:, None] >= 0, weight[earlier] + holding[earlier], np.inf)
        waited[rows] = kept < weight[rows]
        here = np.minimum(weight[rows], kept)
        exists = np.isfinite(here).any(axis=1)
        if not exists.any():
            continue
        rows, here = rows[exists], here[exists]
        sent = here[:, :1] + tolls.dispatch[rows]
        dispatched[rows] = sent < here
        ways = np.minimum(here, sent)[:, None, :] + load[rows] * tolls.transfer[period].T
        sender[rows], weight[rows] = ways.argmin(axis=2), ways.min(axis=2)
    return Paths(weight, sender, dispatched, waited)


def trace(
    batches: Batches, tolls: Tolls, paths: Paths, batch: np.ndarray, place: np.ndarray
) -> Steps:
    """Follow the paths back from some batches at some places to their sources."""
    goal = np.arange(len(batch))
    source_batch, source_place = batch.copy(), place.copy()
    moves, waits = [np.empty((0, 4), dtype=int)], [np.empty((0, 3), dtype=int)]
    while len(goal):
        sender = paths.sender[batch, place]
        at = sender
        while (on_the_way := at != place).any():
            stop = np.where(on_the_way, tolls.next_stop[batches.period[batch], at, place], at)
            moves.append(np.column_stack([goal, batch, at, stop])[on_the_way])
            at = stop
        dispatched = paths.dispatched[batch, sender]
        place = np.where(dispatched, CENTER, sender)
        moves.append(np.column_stack([goal, batch, place, sender])[dispatched])
        source_batch[goal], source_place[goal] = batch, place
        waited = paths.waited[batch, place]
        goal, batch, place = goal[waited], batches.earlier[batch[waited]], place[waited]
        waits.append(np.column_stack([goal, batch, place]))
    return Steps(source_batch, source_place, np.vstack(moves), np.vstack(waits))


def reachable(
    case: Case, batches: Batches, is_source: np.ndarray, has_room: np.ndarray | None = None
) -> np.ndarray:
    """[batch, place]: where stock from some sources can get to at all."""
    links = np.where(case.links.is_open, 1.0, np.inf)
    tolls = Tolls(links[batches.period, CENTER], *chains(links), np.zeros(is_source.shape))
    has_room = np.ones(case.need.shape[:2], dtype=bool) if has_room is None else has_room
    source = np.where(is_source, 0.0, np.inf)
    return np.isfinite(cheapest_paths(case, batches, tolls, source, has_room).weight)
