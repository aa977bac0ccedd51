"""The colours of a cost surface, on the map and in the report."""

from __future__ import annotations

import numpy as np

# ColorBrewer's yellow-green-blue, which every kind of colour vision reads by its lightness.
# The stops crowd at the cheap end, where the decision is made.
_RAMP = (
    (0.0, "#225ea8"),
    (0.02, "#1d91c0"),
    (0.08, "#41b6c4"),
    (0.22, "#7fcdbb"),
    (0.45, "#c7e9b4"),
    (0.75, "#edf8b1"),
    (1.0, "#ffffcc"),
)


def surface_stops(costs: np.ndarray) -> dict[float, str]:
    """Colours by rank. Far from the sites all cells cost the same, and those count as one."""
    highest = float(costs.max(initial=0.0))
    ranked = np.append(costs[costs < highest], highest)
    stops = {float(np.quantile(ranked, rank)): colour for rank, colour in _RAMP}
    return stops | {float(ranked.min()): _RAMP[0][1], highest: _RAMP[-1][1]}
