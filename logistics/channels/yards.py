"""Which storage a site means by a name: its own, or one that the sites share."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from sitesupply.logistics.channels.case import Site, Yard
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.names import header_key, name_key
from sitesupply.logistics.wording import listing

_ON_SITE = re.compile(r"(?:on|building|construction)?site(?:storage|yard|laydown)?|baustelle|obra")


class Yards:
    def __init__(self, table: pd.DataFrame, sites: list[Site]) -> None:
        self.names = list(dict.fromkeys(table["storage"]))
        self._rows = {
            (name_key(row.storage), row.site and name_key(row.site)): row
            for row in table.itertuples()
        }
        self._site_keys = {name_key(site.name) for site in sites}
        self._made: dict[tuple[str, Site | None], Yard] = {}

    def has(self, name: str) -> bool:
        return any(name_key(name) == key for key, _ in self._rows)

    def of(self, name: str, site: Site) -> Yard | None:
        """None if all storages of that name belong to other sites."""
        key, site_key = name_key(name), name_key(site.name)
        row = self._rows.get((key, site_key)) or self._rows.get((key, None))
        if row is None or (row.site is None and key != site_key and key in self._site_keys):
            return None
        on_site = row.on_site or key == site_key or bool(_ON_SITE.fullmatch(header_key(name)))
        owner = site if on_site or row.site else None
        if (key, owner) not in self._made:
            self._made[key, owner] = self._yard(row, owner, on_site)
        return self._made[key, owner]

    def _yard(self, row: Any, owner: Site | None, on_site: bool) -> Yard:
        point = row.geometry
        # One row that stands for every site's own storage cannot say where each of them is.
        stands_for_many = row.site is None and len(self._site_keys) > 1
        if owner and on_site and (point is None or (stands_for_many and owner.point is not None)):
            point = owner.point
        max_area_m2 = np.inf if pd.isna(row.max_area_m2) else row.max_area_m2
        cost_per_m2 = float(np.nan_to_num(row.cost_per_m2))
        return Yard(row.storage, owner, on_site, point, max_area_m2, cost_per_m2)

    def report_sharing(self, progress: Progress) -> None:
        if len(self._site_keys) == 1:
            return
        own = [yard.name for yard in self._made.values() if yard.owner]
        shared = [yard.name for yard in self._made.values() if not yard.owner]
        progress.message(
            f"The sites share the sources' capacities. Storages that they share: "
            f"{listing(shared) or 'none'}. A site's own: {listing(own) or 'none'}. "
            "The storages' columns on_site and site change this."
        )
