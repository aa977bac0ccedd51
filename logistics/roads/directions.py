"""One-way streets, in OpenStreetMap's words and in the codes of other schemas."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.logistics.roads.tags import Tags
from sitesupply.logistics.wording import listing

# F and T are "from" and "to" the line's first vertex, as in Geofabrik's and many cities' layers.
_FORWARD = ("yes", "y", "true", "1", "ja", "f", "ft", "forward", "with")
_BACKWARD = ("-1", "reverse", "t", "tf", "backward", "against")
_BOTH = ("no", "n", "false", "0", "nein", "b", "both", "two-way", "twoway", "alternating")
# Its direction changes with the hour, so that no plan can count on it.
_NEITHER = ("reversible",)


def directions(
    tags: Tags, roads: np.ndarray, options: RoadOptions, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each line may be driven as it is drawn, and whether against that."""
    if options.forward_values or options.backward_values:
        return _as_told(tags, options, progress)
    oneway = tags["oneway"]
    backward_only, neither = oneway.among(_BACKWARD), oneway.among(_NEITHER)
    stated = oneway.among((*_FORWARD, *_BACKWARD, *_BOTH, *_NEITHER))
    implied = tags["junction"].among(("roundabout", "circular"))
    implied |= tags["highway"].among(["motorway"])
    forward_only = oneway.among(_FORWARD) | (implied & ~stated)

    if (unknown := roads & oneway.filled & ~stated).any():
        text = f"{tags.describe(oneway, unknown)} names no direction that is known"
        remedy = "List the one-way values under FORWARD_VALUES and BACKWARD_VALUES."
        if tags.is_picked("oneway"):
            raise InputError(f"{text}. {remedy}")
        progress.warning(f"{text}, and is taken as empty. {remedy}")
    found = set(oneway.values)
    if found & {"f", "t"} and "b" not in found and not tags.has_field("fclass"):
        progress.warning(
            f"{tags.file}, column '{oneway.field}': F is taken as one-way in the direction of "
            "drawing, and T as against it. If they mean false and true, set FORWARD_VALUES to T."
        )
    # Beside FT, TF and blanks for two-way streets, N is Esri's code for no traffic at all.
    if found & {"ft", "tf"} and "n" in found and (oneway.among(("", "b")) & roads).any():
        neither |= oneway.among(["n"])
        progress.warning(
            f"{tags.file}, column '{oneway.field}': N is taken as closed in both directions. "
            "If it means two-way, set FORWARD_VALUES to FT and BACKWARD_VALUES to TF."
        )
    return ~backward_only & ~neither, ~forward_only & ~neither


def _as_told(tags: Tags, options: RoadOptions, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    oneway = tags["oneway"]
    forward, backward = (
        {value.strip().lower() for value in values}
        for values in (options.forward_values, options.backward_values)
    )
    if both := forward & backward:
        raise InputError(
            f"FORWARD_VALUES and BACKWARD_VALUES both hold {listing(sorted(both))}. Keep one."
        )
    if absent := (forward | backward) - set(oneway.values):
        progress.warning(
            f"{tags.file}, column '{oneway.field}': no road has the one-way value "
            f"{listing(sorted(absent))}. Check it, and pick the field under ROADS_ONEWAY_FIELD."
        )
    return ~oneway.among(backward), ~oneway.among(forward)
