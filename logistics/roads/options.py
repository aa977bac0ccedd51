"""The truck, and how a road layer is to be read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from sitesupply.logistics.option_checks import OptionChecks

DEFAULT_SPEED_KMH = 40.0
MAX_SNAP_M = 250.0
WIDEST_GAP_M = 100.0

PICKABLE_TAGS = ("highway", "oneway", "maxspeed", "maxweight", "maxheight", "access", "layer")
"""The OpenStreetMap tags for which a field of another schema can stand in."""

_LIGHT_TRUCK_T = 3.5


@dataclass(frozen=True)
class RoadOptions:
    fastest: bool = False
    """Whether the best way is the quickest one, and not the shortest."""
    vehicle_weight_t: float | None = None
    vehicle_height_m: float | None = None
    max_snap_m: float = MAX_SNAP_M
    gap_tolerance_m: float = 0.0
    default_speed_kmh: float = DEFAULT_SPEED_KMH
    """For roads that have neither a speed nor a known class."""
    top_speed_kmh: float | None = None
    us_units: bool = False
    """Whether bare numbers in the layer are mph, short tons and feet."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """For any of `PICKABLE_TAGS`, the field that holds it."""
    forward_values: tuple[str, ...] = ()
    """What the one-way field holds for traffic in the direction of drawing only."""
    backward_values: tuple[str, ...] = ()
    closed_classes: tuple[str, ...] = ()
    """Further classes that are no roads for a truck."""

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.above_zero("VEHICLE_WEIGHT", self.vehicle_weight_t, "tonnes")
        checks.above_zero("VEHICLE_HEIGHT", self.vehicle_height_m, "metres")
        checks.above_zero("DEFAULT_SPEED", self.default_speed_kmh, "km/h")
        checks.above_zero("TOP_SPEED", self.top_speed_kmh, "km/h")
        checks.within("MAX_SNAP", self.max_snap_m, unit="m")
        if not 0 <= self.gap_tolerance_m <= WIDEST_GAP_M:
            checks.add(
                "",
                f"GAP_TOLERANCE is {self.gap_tolerance_m:g}. Give 0 to {WIDEST_GAP_M:g} metres, "
                "and draw any longer link as a road.",
            )
        for tag in sorted(set(self.fields) - set(PICKABLE_TAGS)):
            checks.add("", f"No field can stand for '{tag}'. Use {', '.join(PICKABLE_TAGS)}.")
        checks.raise_if_any()

    @property
    def is_heavy(self) -> bool:
        """Whether bans on heavy goods vehicles apply. They do to a truck of unknown weight."""
        return self.vehicle_weight_t is None or self.vehicle_weight_t > _LIGHT_TRUCK_T
