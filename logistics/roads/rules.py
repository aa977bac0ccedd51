"""What the tags of each line mean for one truck."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.access import Access, truck_access, warn_of_unknown_access
from sitesupply.logistics.roads.classes import drivable, road_class
from sitesupply.logistics.roads.directions import directions
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.signs import HEIGHT, SPEED, WEIGHT, Sign
from sitesupply.logistics.roads.tags import Tags
from sitesupply.logistics.wording import count_of

_WEIGHT_TAGS = (
    *("maxweight", "maxweight:hgv", "maxweight:forward", "maxweight:backward"),
    *("maxweightrating", "maxweightrating:hgv"),
)
_WEIGHT_EXCEPTIONS = ("maxweight", "maxweightrating", "maxweightrating:hgv")
_EXCEPT_FOR_ACCESS = re.compile(r"none\s*@[\s(]*(?:destination|delivery)")
_NOT_SO = ("", "no", "n", "f", "false", "0", "building_passage")


@dataclass(frozen=True)
class Rules:
    """An entry for each line of the layer."""

    is_road: np.ndarray
    road_class: np.ndarray
    forward: np.ndarray
    """Whether the truck may drive it as it is drawn. A closed road allows neither direction."""
    backward: np.ndarray
    local_only: np.ndarray
    speed_kmh: np.ndarray
    has_frontage: np.ndarray
    """Whether a plot beside it can have a gate onto it, unlike a motorway, bridge or tunnel."""
    levels: np.ndarray
    """Three columns: the level at its first vertex, along it, and at its last vertex."""


def read_rules(tags: Tags, options: RoadOptions, progress: Progress) -> Rules:
    access, permitted = truck_access(tags, options)
    roads = drivable(tags, permitted, options, progress)
    warn_of_unknown_access(tags, roads, options, progress)
    forward, backward = directions(tags, roads, options, progress)
    signs = _Signs(tags, roads, options, progress)
    too_heavy, too_tall = signs.too_heavy(), signs.too_tall()
    excepted = np.zeros(len(tags), dtype=bool)
    for name in _WEIGHT_EXCEPTIONS:
        excepted |= tags[f"{name}:conditional"].map(_EXCEPT_FOR_ACCESS.search, bool)
    closed = (access == Access.CLOSED) | (too_heavy & ~excepted) | too_tall
    local_only = ~closed & ((access == Access.LOCAL) | too_heavy)
    counts = {
        "one-way": forward != backward,
        "closed to trucks": access == Access.CLOSED,
        "closed by a weight limit": too_heavy & ~excepted,
        "closed by a height limit": too_tall,
        "without through traffic": local_only,
    }
    told = [f"{n:,} {what}" for what, lines in counts.items() if (n := (lines & roads).sum())]
    progress.message(f"{tags.file}: {', '.join([count_of(roads.sum(), 'road'), *told])}.")
    if not (roads & (forward != backward)).any():
        progress.message(
            f"{tags.file}: every road is two-way. If a field says otherwise, pick it under "
            "ROADS_ONEWAY_FIELD."
        )

    bridge, tunnel = (~tags[name].among(_NOT_SO) for name in ("bridge", "tunnel"))
    motorway = tags["highway"].among(("motorway", "motorway_link", "freeway", "interstate"))
    return Rules(
        is_road=roads,
        road_class=tags["highway"].map(lambda name: name or None, object),
        forward=forward & ~closed,
        backward=backward & ~closed,
        local_only=local_only,
        speed_kmh=signs.speeds(),
        has_frontage=~(bridge | tunnel | motorway | tags["motorroad"].among(["yes"])),
        levels=_levels(tags, bridge.astype(float) - tunnel),
    )


@dataclass(frozen=True)
class _Signs:
    tags: Tags
    roads: np.ndarray
    options: RoadOptions
    progress: Progress

    def too_heavy(self) -> np.ndarray:
        names = [name for name in _WEIGHT_TAGS if self.options.is_heavy or "hgv" not in name]
        return self._exceeded(WEIGHT, names, self.options.vehicle_weight_t, "weight")

    def too_tall(self) -> np.ndarray:
        names = ["maxheight", "maxheight:physical"]
        return self._exceeded(HEIGHT, names, self.options.vehicle_height_m, "height")

    def speeds(self) -> np.ndarray:
        names = ["maxspeed", "maxspeed:forward", "maxspeed:backward"]
        signed = self._lowest(SPEED, names, "the usual speed of its class is used")
        default = self.options.default_speed_kmh
        usual = self.tags["highway"].map(
            lambda name: known.speed_kmh if (known := road_class(name)) else default
        )
        if unsigned := int((np.isinf(signed) & self.roads).sum()):
            self.progress.message(
                f"{self.tags.file}: no speed is given for {count_of(unsigned, 'road')}, so the "
                f"usual one of the class applies, or else DEFAULT_SPEED ({default:g} km/h)."
            )
        speeds = np.where(np.isinf(signed), usual, signed)
        if self.options.is_heavy:
            speeds = np.minimum(speeds, self._lowest(SPEED, ["maxspeed:hgv"], "it is ignored"))
        return np.minimum(speeds, self.options.top_speed_kmh or math.inf)

    def _exceeded(self, sign: Sign, names: list[str], size: float | None, what: str) -> np.ndarray:
        limits = self._lowest(sign, names, None if size is None else "the road stays open")
        limited, parameter = (
            int((np.isfinite(limits) & self.roads).sum()),
            f"VEHICLE_{what.upper()}",
        )
        if size is None and limited:
            self.progress.message(
                f"{self.tags.file}: there is a {what} limit on {count_of(limited, 'road')}. "
                f"None is applied, as {parameter} is empty."
            )
        elif size is not None and not limited:
            self.progress.message(
                f"{self.tags.file}: no road has a {what} limit, so {parameter} closes none. If a "
                f"field holds them, pick it under ROADS_MAX{what.upper()}_FIELD."
            )
        # A truck of exactly the limit passes, also after a conversion of units.
        return limits < (size or 0) - 1e-6

    def _lowest(self, sign: Sign, names: list[str], if_unreadable: str | None) -> np.ndarray:
        lowest = np.full(len(self.tags), math.inf)
        for tag in (self.tags[name] for name in names):
            unit = tag.unit or (sign.us_unit if self.options.us_units else "")
            limits = np.array([sign.read(text, unit) for text in tag.values])[tag.codes]
            if if_unreadable and (unreadable := np.isnan(limits) & self.roads).any():
                self.progress.warning(
                    f"{self.tags.describe(tag, unreadable)} cannot be read as a limit, so "
                    f"{if_unreadable}. Write a number with its unit, or set ROAD_UNITS."
                )
            lowest = np.fmin(lowest, limits)
        return lowest


def _levels(tags: Tags, implied: np.ndarray) -> np.ndarray:
    first, along, last = (tags[name].map(_number) for name in ("from_level", "layer", "to_level"))
    # Geofabrik writes layer 0 where OpenStreetMap has none, also on bridges.
    along = np.where(np.isnan(along) | (along == 0), implied, along)
    ends = [np.where(np.isnan(end), along, end) for end in (first, last)]
    return np.column_stack([ends[0], along, ends[1]])


def _number(text: str) -> float:
    match = re.match(r"[-+]?\d{1,3}(?:\.\d+)?(?=$|;)", text)
    return float(match.group()) if match else math.nan
