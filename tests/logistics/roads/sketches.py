"""Small networks and places, written as coordinates in metres."""

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.roads.building import build_network
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.options import RoadOptions

WEST, EAST = (0, 0), (1000, 0)


def road(*vertices, **tags):
    return {"geometry": shapely.LineString(vertices), **tags}


def shortcut(**tags):
    """From WEST to EAST it is 1 km over a middle piece with these tags, and 1.8 km around it."""
    plain = {"highway": "residential"}
    return [
        road(WEST, (300, 0), **plain),
        road((300, 0), (700, 0), **(plain | tags)),
        road((700, 0), EAST, **plain),
        road((300, 0), (300, 400), (700, 400), (700, 0), **plain),
    ]


def network(roads, progress=SILENT, avoid=(), **options):
    return build_network(pd.DataFrame(roads), RoadOptions(**options), progress, avoid=avoid)


def places(*positions, kind="site"):
    names = tuple(f"{kind} {number}" for number in range(len(positions)))
    return Places(kind, names, shapely.points(np.array(positions, dtype=float).reshape(-1, 2)))


def there_and_back(roads, start=WEST, end=EAST, progress=SILENT, **options):
    """The two distances in metres, or None where there is no way."""
    ends = places(start, end)
    km = network(roads, progress, **options).between(ends, ends, progress).distance_km
    return tuple(None if np.isnan(one) else round(one * 1000, 3) for one in (km[0, 1], km[1, 0]))


def minutes(roads, progress=SILENT, **options):
    trips = network(roads, progress, **options).between(places(WEST), places(EAST))
    return trips.time_min[0, 0]
