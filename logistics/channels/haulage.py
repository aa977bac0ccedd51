"""Each lane's way from its source to its storage and on to its site, and what that costs."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from sitesupply.logistics.channels.case import Lane, Leg
from sitesupply.logistics.errors import InputError, Problems, ProblemsError
from sitesupply.logistics.progress import Part, Progress, nth_part
from sitesupply.logistics.roads.distances import Distances, Places
from sitesupply.logistics.wording import listing


class _Place(NamedTuple):
    kind: str
    name: str
    point: Any


class _Way(NamedTuple):
    origin: _Place
    destination: _Place

    @property
    def is_placed(self) -> bool:
        return self.origin.point is not None and self.destination.point is not None

    def __str__(self) -> str:
        return f"{self.origin.name} to {self.destination.name}"


def with_haulage(lanes: list[Lane], distances: Distances | None, progress: Progress) -> list[Lane]:
    """The lanes that trucks can drive, with their legs, and with those in their transport cost."""
    ways = [_ways(lane) for lane in lanes]
    charged = [way for of_lane in ways for way, rate in of_lane if rate]
    placed = [way for of_lane in ways for way, _ in of_lane if way.is_placed]
    if distances is None:
        legs = {way: _straight(way) for way in placed}
    else:
        inbound = [way for (way, rate), *_ in ways if rate]
        legs = _measured([*inbound, *placed], distances, progress)
        # Roads cannot say how far a site without a position is, but a table may.
        with suppress(InputError):
            rest = [way for way in charged if way not in legs]
            legs |= _measured(rest, distances, Part(progress, 1, 1))
    problems = Problems()
    kept, cut_off, free = [], [], []
    for lane, of_lane in zip(lanes, ways, strict=True):
        found = [legs.get(way, Leg(way.origin.name, way.destination.name)) for way, _ in of_lane]
        unknown = [
            way for (way, rate), leg in zip(of_lane, found, strict=True)
            if rate and np.isnan(leg.distance_km)
        ]  # fmt: skip
        if any(way.is_placed for way in unknown):
            cut_off.append(f"{lane.row.channel} ({listing(unknown)})")
            continue
        if distances is not None and of_lane[0][0] in unknown:
            problems.at(
                lane.row,
                "cost_per_unit_km",
                f"the distance from {unknown[0]} is not known. Give both a position, or a row in "
                "DISTANCES, or empty this cell and fill in transport_cost.",
            )
        free += unknown
        haulage = np.nansum(
            [rate * x.distance_km for (_, rate), x in zip(of_lane, found, strict=True)]
        )
        kept.append(
            replace(
                lane,
                transport_cost=lane.transport_cost + float(haulage),
                inbound=found[0],
                onward=found[1] if len(found) > 1 else None,
            )
        )
    problems.raise_if_any()
    _report(lanes, distances is not None, charged, cut_off, free, progress)
    return kept


def _ways(lane: Lane) -> list[tuple[_Way, float]]:
    """Each with its cost per unit and km."""
    yard, site = lane.yard, lane.need.site
    source = _Place("source", lane.offer.source, lane.source_point)
    at_site = _Place("site", site.name or "site", site.point)
    if yard is None:
        return [(_Way(source, at_site), lane.cost_per_km)]
    if yard.on_site:
        return [
            (_Way(source, _Place("site", site.name or yard.name, yard.point)), lane.cost_per_km)
        ]
    store = _Place("storage", yard.name, site.point if yard.point is None else yard.point)
    inbound = (_Way(source, store), lane.cost_per_km)
    if store.point is not None and store.point == site.point:
        return [inbound]
    return [inbound, (_Way(store, at_site), lane.onward_cost_per_km)]


def _straight(way: _Way) -> Leg:
    line = shapely.LineString([way.origin.point, way.destination.point])
    return Leg(way.origin.name, way.destination.name, line.length / 1000, line)


def _measured(ways: Iterable[_Way], distances: Distances, progress: Progress) -> dict[_Way, Leg]:
    """Asks only for the pairs that channels use, so that no other pair is missed aloud."""
    groups: dict[tuple[str, _Place], list[_Place]] = {}
    for origin, destination in dict.fromkeys(ways):
        groups.setdefault((origin.kind, destination), []).append(origin)
    legs, problems = {}, Problems()
    for index, ((_, destination), origins) in enumerate(groups.items()):
        step = nth_part(progress, index, len(groups))
        with problems.catching():
            trips = distances.between(_places(origins), _places([destination]), step)
            rows = np.arange(len(origins))
            routes = trips.routes(rows, rows * 0)
            for origin, km, route in zip(origins, trips.distance_km[:, 0], routes, strict=True):
                legs[_Way(origin, destination)] = Leg(origin.name, destination.name, km, route)
    if problems.found:
        raise ProblemsError(dict.fromkeys(problems.found))
    return legs


def _places(places: list[_Place]) -> Places:
    points = np.array([place.point for place in places], dtype=object)
    return Places(places[0].kind, tuple(place.name for place in places), points)


def _report(
    lanes: list[Lane],
    has_distances: bool,
    charged: list[_Way],
    cut_off: list[str],
    free: list[_Way],
    progress: Progress,
) -> None:
    unplaced = [
        lane.yard.name
        for lane in lanes
        if lane.yard and lane.yard.point is None and lane.need.site.point is not None
    ]
    if unplaced:
        progress.warning(
            f"Storage {listing(unplaced)} has no position, and is taken to be at the site."
        )
    if cut_off:
        progress.warning(f"Channel {listing(cut_off)} is not used, as there is no way.")
    if free:
        progress.warning(
            f"The distance from {listing(free)} is not known, so cost_per_unit_km is not charged "
            "for it. Give the places positions, or include the way in transport_cost."
        )
    if not has_distances and any(way.is_placed for way in charged):
        progress.warning(
            "Without ROADS or DISTANCES, ways are straight lines, so transport costs too little."
        )
    if has_distances and not charged:
        progress.warning("No channel has a cost_per_unit_km, so distance does not affect the plan.")
    if len(free) < len(charged):
        progress.message(
            "Transport is transport_cost, plus cost_per_unit_km for the way to the storage and "
            "for any way on from a yard to the site."
        )
