"""Small schedules for the tests. March 2027 begins on a Monday."""

import pandas as pd

from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES, DELAYS, DEMAND_TO_MOVE
from sitesupply.logistics.tables.reading import TableReader


def march(day):
    return None if day is None else pd.Timestamp("2027-02-28") + pd.Timedelta(days=day)


def task(activity_id, start, finish, predecessors=None, **more):
    return {
        "activity_id": activity_id,
        "activity": f"Work {activity_id}",
        "start": march(start),
        "finish": march(finish),
        "predecessors": predecessors,
    } | more


def validated(records, table, columns=None):
    return TableReader().frame(pd.DataFrame(records, columns=columns, dtype=object), table)


def activities(*tasks):
    return validated(tasks, ACTIVITIES)


def delays(started=(), **days):
    rows = [(each, amount, each in started) for each, amount in days.items()]
    return validated(rows, DELAYS, ["activity_id", "delay_days", "started"])


def need(activity_id, start, finish, **more):
    return {
        "site": "Yard",
        "activity": f"Work {activity_id}",
        "activity_id": activity_id,
        "material": "Brick",
        "quantity": 10,
        "unit": "t",
        "start": march(start),
        "finish": march(finish),
    } | more


def demand(*needs):
    return validated(needs, DEMAND_TO_MOVE)


def days_of(frame):
    """Each row's first and last day, counted from 1 March."""
    return [((x.start - march(0)).days, (x.finish - march(0)).days) for x in frame.itertuples()]
