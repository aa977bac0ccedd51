"""A plan on the map: what moves along which way, and between which places."""

from __future__ import annotations

import pandas as pd

from sitesupply.logistics.channels.case import Lane
from sitesupply.logistics.progress import Progress, paced
from sitesupply.logistics.tables.catalog.channel_plan import FLOWS, PLACES

_OF_THE_PLAN = ("channel", "period", "start", "finish", "site", "material", "unit")


def flows(plan: pd.DataFrame, lanes: list[Lane], progress: Progress) -> pd.DataFrame:
    """Material goes to a yard when it is delivered, and on to the site when it is used."""
    records = []
    for row in paced(plan.itertuples(), progress):
        lane = lanes[row.lane]
        for leg, quantity in ((lane.inbound, row.quantity), (lane.onward, row.used)):
            if leg is not None and quantity > 0:
                records.append(
                    {name: getattr(row, name) for name in _OF_THE_PLAN}
                    | {
                        "quantity": quantity,
                        "origin": leg.origin,
                        "destination": leg.destination,
                        "onward": leg is lane.onward,
                        "distance_km": leg.distance_km,
                        "geometry": leg.route,
                    }
                )
    frame = pd.DataFrame(records, columns=[*FLOWS.names, "geometry"])
    largest = frame.groupby("material")["quantity"].transform("max")
    return frame.assign(relative_size=(frame["quantity"] / largest).round(4))


def places(plan: pd.DataFrame, lanes: list[Lane]) -> pd.DataFrame:
    found = []
    for lane in (lanes[index] for index in plan["lane"].unique()):
        site, yard = lane.need.site, lane.yard
        found.append((lane.offer.source, "source", lane.source_point))
        found.append((site.name, "site", site.point))
        if yard and not yard.on_site:
            found.append((yard.name, "yard", yard.point))
        elif yard and site.point is None:
            found.append((site.name or yard.name, "site", yard.point))
    known = [place for place in dict.fromkeys(found) if place[2] is not None]
    return pd.DataFrame(known, columns=[*PLACES.names, "geometry"])
