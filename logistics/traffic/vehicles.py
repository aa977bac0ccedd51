"""What a truck emits per km, by its class and how full it is."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.traffic import VEHICLES
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.wording import listing

ANY_CLASS = "truck"
_SOURCE = "UK Government GHG Conversion Factors 2025, Freighting goods, diesel: {}"
# Class, kg CO2e per km empty and full, tonnes when full, and the source's row.
# docs/methods/traffic.md says how they were read from it.
_BUILT_IN = (
    ("van", 0.25561, 0.25561, np.nan, "average van"),
    ("small rigid", 0.46138, 0.54068, 2.2, "rigid, 3.5 to 7.5 t"),
    ("medium rigid", 0.55061, 0.70603, 4.8, "rigid, 7.5 to 17 t"),
    ("rigid", 0.774, 1.10905, 8.9, "rigid, over 17 t"),
    ("mixer", 0.774, 1.10905, 8.9, "rigid, over 17 t"),
    ("tipper", 0.774, 1.10905, 8.9, "rigid, over 17 t"),
    ("small articulated", 0.62775, 0.93552, 12.2, "articulated, up to 33 t"),
    ("articulated", 0.64734, 1.06921, 17.9, "articulated, over 33 t"),
    (ANY_CLASS, 0.65975, 1.01203, 13.6, "all heavy goods vehicles"),
)


def vehicle_table(own: pd.DataFrame | None = None) -> pd.DataFrame:
    """The planner's vehicles, then the built-in ones that they do not replace, by `name_key`."""
    rows = [(*figures, _SOURCE.format(row)) for *figures, row in _BUILT_IN]
    table = pd.DataFrame(rows, columns=list(VEHICLES.names))
    if own is not None:
        own = own.assign(source=own["source"].where(own["source"].notna(), own["source_file"]))
        table = pd.concat([own[list(VEHICLES.names)], table])
    table.index = table["vehicle_class"].map(name_key).to_numpy()
    return table[~table.index.duplicated()]


def vehicles_for(classes: pd.Series, table: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    """The row of `vehicle_table` for each of `classes`."""
    keys = classes.map(name_key)
    known = keys.isin(table.index)
    if not known.all():
        progress.warning(
            f"The vehicle class {listing(classes[~known])} is not in the vehicle table, so its "
            f"carbon is that of '{ANY_CLASS}'. Add it to VEHICLES, or use one of: "
            f"{listing(table['vehicle_class'], 20)}."
        )
    return table.loc[keys.where(known, ANY_CLASS)].set_index(classes.index)


def carbon_kg(trips: pd.DataFrame, vehicles: pd.DataFrame) -> pd.Series:
    """Out with the load and back empty. A load of unknown size counts as a full one."""
    by_weight = trips["load_t"] / vehicles["payload_t"]
    fullness = by_weight.fillna(trips["quantity"] / trips["capacity"]).fillna(1.0).clip(upper=1)
    empty, full = vehicles["empty_kg_per_km"], vehicles["full_kg_per_km"]
    return trips["loaded_km"] * (empty + fullness * (full - empty)) + trips["empty_km"] * empty
