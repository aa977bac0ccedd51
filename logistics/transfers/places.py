"""The center and the sites: which is which, where they are, and how much they hold."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.names import name_key
from sitesupply.logistics.transfers.case import CENTER
from sitesupply.logistics.transfers.tables import Names, TransferInputs
from sitesupply.logistics.wording import listing

_CENTER_NAMES = ("Center", "Centre", "Supply center", "Supply centre")


@dataclass(frozen=True)
class PlaceList:
    names: Names
    points: np.ndarray
    storage: np.ndarray

    def numbers(self, frame: pd.DataFrame, column: str, problems: Problems) -> np.ndarray:
        """Notes each name that is unknown, once, and gives -1 for it."""
        numbers = self.names.numbers(frame[column])
        for row in frame[numbers < 0].drop_duplicates(column).itertuples():
            name = getattr(row, column)
            problems.at(
                row,
                column,
                f"'{name}' is neither in SITES nor the center, '{self.names.spelled[CENTER]}'."
                f"{self.names.hint(name)} Correct the name, or add it to SITES.",
            )
        return numbers


def list_places(inputs: TransferInputs, progress: Progress) -> PlaceList:
    sites, center = inputs.sites, inputs.center
    if center is not None and len(center) > 1:
        raise InputError(
            f"{center['source_file'].iloc[0]}: CENTER has {len(center)} rows, and the plan has one "
            "supply center. Keep one, or select it and use the selected features only."
        )
    name = _center_name(inputs)
    progress.message(f"The supply center is '{name}'.")
    # A row of SITES that is just called "Center" is the center, unless it acts as a site.
    served = Names(
        [*inputs.needs["site"], *([] if inputs.links is None else inputs.links["destination"])]
    )
    usual = Names(_CENTER_NAMES)
    names = Names([name, *(site for site in sites["site"] if site in served or site not in usual)])
    for alias in _CENTER_NAMES:
        names.also(alias, CENTER)

    # Later sources replace earlier ones.
    points = np.full(len(names), None, dtype=object)
    storage = np.full(len(names), np.inf)
    sources = [
        (inputs.needs, names.numbers(inputs.needs["site"])),
        (sites, names.numbers(sites["site"])),
    ]
    if center is not None:
        sources.append((center, np.array([CENTER])))
    for frame, numbers in sources:
        placed = frame["geometry"].notna().to_numpy() & (numbers >= 0)
        points[numbers[placed]] = frame["geometry"].to_numpy()[placed]
    for frame, numbers in sources[1:]:
        limited = frame["storage"].notna().to_numpy()
        storage[numbers[limited]] = frame["storage"].to_numpy()[limited]
    if inputs.center_storage is not None:
        storage[CENTER] = inputs.center_storage
    return PlaceList(names, points, storage)


def _center_name(inputs: TransferInputs) -> str:
    stated = inputs.center_name
    if stated is None and inputs.center is not None:
        stated = inputs.center["center"].iloc[0]
    if inputs.links is None:
        usual = [name for name in inputs.sites["site"] if name in Names(_CENTER_NAMES)]
        return stated or next(iter(usual), _CENTER_NAMES[0])
    if inputs.center_name or (stated and stated in Names(inputs.links["origin"])):
        return str(stated)
    return _center_of_links(inputs.links, Names(inputs.sites["site"]), Names(inputs.needs["site"]))


def _center_of_links(links: pd.DataFrame, sites: Names, needing: Names) -> str:
    """An origin without needs: one called so, else one not among the sites, else a pure source."""
    origins = [name for name in Names(links["origin"]).spelled if name not in needing]
    uses = Counter(map(name_key, links["origin"]))
    destinations = Names(links["destination"])
    called_so = [name for name in origins if name in Names(_CENTER_NAMES)]
    # Any others that are not sites are reported as faults, with their rows.
    strangers = sorted((n for n in origins if n not in sites), key=lambda n: -uses[name_key(n)])
    sources = [name for name in origins if name not in destinations]
    if called_so or strangers or len(sources) == 1:
        return (called_so or strangers or sources)[0]
    candidates = f" It could be {listing(sources or origins)}." if origins else ""
    raise InputError(
        f"{links['source_file'].iloc[0]}: it is not clear which origin is the supply center."
        f"{candidates} Add links from one called 'Center', or give CENTER_NAME."
    )
