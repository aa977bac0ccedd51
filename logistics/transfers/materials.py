"""The materials of a case: their units, limits and substitutes."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.transfers import MATERIALS
from sitesupply.logistics.tables.frames import empty_frame
from sitesupply.logistics.tables.units import conversion_factor
from sitesupply.logistics.transfers.case import KEEPS_FOR_EVER, Materials
from sitesupply.logistics.transfers.tables import Names, TransferInputs
from sitesupply.logistics.wording import listing


class MaterialList:
    """Those that are needed, in stock or a substitute, each with its row of MATERIALS or NaN."""

    def __init__(self, inputs: TransferInputs, problems: Problems, progress: Progress) -> None:
        self._inputs, self._problems, self._progress = inputs, problems, progress
        table = empty_frame(MATERIALS) if inputs.materials is None else inputs.materials
        needed = Names(inputs.needs["material"])
        stocked = [] if inputs.stock is None else list(inputs.stock["material"])
        self._substitutes = self._usable_substitutes(
            Names([*needed.spelled, *stocked, *table["material"]]), needed
        )
        offered = [row.substitute for row in self._substitutes]
        self.names = Names([*needed.spelled, *offered, *stocked])
        numbers = self.names.numbers(table["material"])
        self.rows = (
            table[numbers >= 0].set_index(numbers[numbers >= 0]).reindex(range(len(self.names)))
        )
        self.units = self._units()

        if inputs.materials is not None and (absent := self.named(self.rows["material"].isna())):
            progress.warning(f"MATERIALS has no row for {absent}: no limits and no costs apply.")
        if (numbers < 0).any():
            progress.message(
                f"MATERIALS that nobody needs: {listing(table['material'][numbers < 0])}."
            )
        if useless := listing(n for n in stocked if n not in Names([*needed.spelled, *offered])):
            progress.warning(f"No site needs the stock of {useless}. Check the spelling.")

    def figures(self, column: str) -> np.ndarray:
        return self.rows[column].to_numpy(dtype=float)

    def named(self, which: np.ndarray | pd.Series) -> str:
        return listing(self.names.spelled[number] for number in np.flatnonzero(which))

    def factors(self, frame: pd.DataFrame) -> np.ndarray:
        """How many of its material's own units make the unit of each row."""
        pairs = list(
            zip(self.names.numbers(frame["material"]).tolist(), frame["unit"], strict=True)
        )
        known = {}
        for position, (number, unit) in enumerate(pairs):
            if (number, unit) not in known:
                own = self.units[number]
                factor = conversion_factor(unit, own) if unit and own else 1.0
                known[number, unit] = factor or 1.0
                if factor is None:
                    text = (
                        f"'{unit}' cannot be converted to '{own}', this material's unit. Use that."
                    )
                    self._problems.at(frame.iloc[position], "unit", text)
        return np.array([known[pair] for pair in pairs], dtype=float)

    def described(
        self, needs: pd.DataFrame, load_unit: str | None, space_unit: str | None
    ) -> Materials:
        """`needs` are in the materials' own units, and name them by their number, `kind`."""
        life = self.figures("shelf_life")
        direct = np.isin(np.arange(len(life)), needs["kind"][needs["direct_only"]]) & np.isnan(life)
        if direct.any():
            self._progress.warning(
                f"{self.named(direct)} cannot be stored, so it has a shelf life of one period and "
                "is planned as if the center sent it. Leave it out if it is ordered apart."
            )
        life = np.where(direct, 1, np.nan_to_num(life, nan=KEEPS_FOR_EVER))
        return Materials(
            self.names.spelled,
            self.units,
            np.minimum(life, KEEPS_FOR_EVER).astype(np.int64),
            np.nan_to_num(self.figures("supply_limit"), nan=np.inf, posinf=np.inf),
            self._in_unit(space_unit, needs, self.figures("space_per_unit"), "Storage"),
            self._in_unit(load_unit, needs, np.full(len(life), np.nan), "Transport"),
            *self._ranks_and_ratios(),
        )

    def _usable_substitutes(self, known: Names, needed: Names) -> list:
        table = self._inputs.substitutes
        if table is None:
            return []
        wanted = needed.numbers(table["material"]) >= 0
        if not wanted.all():
            unneeded = listing(table["material"][~wanted])
            self._progress.warning(f"SUBSTITUTES names {unneeded}, which no site needs.")
        rows = list(table[wanted].itertuples())
        for row in rows:
            # It would be free and unlimited, and so replace everything.
            if row.substitute not in known:
                self._problems.at(
                    row,
                    "substitute",
                    f"'{row.substitute}' is in no other table.{known.hint(row.substitute)} "
                    "Correct the name, or add it to MATERIALS with its price.",
                )
        return rows

    def _units(self) -> tuple[str | None, ...]:
        units = [unit if isinstance(unit, str) else None for unit in self.rows["unit"]]
        guessed: dict[int, str] = {}
        for frame in (self._inputs.needs, self._inputs.stock):
            if frame is None:
                continue
            stated = frame.dropna(subset=["unit"]).drop_duplicates(["material", "unit"])
            for number, unit in zip(
                self.names.numbers(stated["material"]), stated["unit"], strict=True
            ):
                if units[number] is None:
                    units[number] = guessed[number] = unit
                elif number in guessed and conversion_factor(unit, guessed[number]) not in (
                    1,
                    None,
                ):
                    self._progress.warning(
                        f"{self.names.spelled[number]} comes in {guessed[number]} and in {unit}. "
                        f"Its results, and its figures in MATERIALS, are in {guessed[number]}."
                    )
        return tuple(units)

    def _in_unit(
        self, unit: str | None, needs: pd.DataFrame, stated: np.ndarray, what: str
    ) -> np.ndarray:
        """What one unit of each material is in `unit`, where that is not `stated` already."""
        if unit is None:
            return np.nan_to_num(stated, nan=1.0)
        of_needs = needs.groupby("kind")["tonnes_per_unit"].mean().reindex(self.rows.index)
        per_tonne = conversion_factor("t", unit) or np.nan
        for fallback in (
            np.array([own and conversion_factor(own, unit) for own in self.units], dtype=float),
            self.figures("tonnes_per_unit") * per_tonne,
            of_needs.to_numpy(dtype=float) * per_tonne,
        ):
            stated = np.where(np.isnan(stated), fallback, stated)
        if unknown := self.named(np.isnan(stated)):
            self._progress.warning(
                f"{what} is counted in {unit}, and a unit of {unknown} is taken to be 1 {unit}. "
                "If it is not, give its unit, tonnes_per_unit or space_per_unit in MATERIALS."
            )
        return np.nan_to_num(stated, nan=1.0)

    def _ranks_and_ratios(self) -> tuple[np.ndarray, np.ndarray]:
        count = len(self.names)
        rank, ratio = np.full((count, count), np.nan), np.ones((count, count))
        for row in self._substitutes:
            needed, given = self.names.numbers([row.material, row.substitute])
            unit, other = self.units[needed], self.units[given]
            same = conversion_factor(unit, other) if unit and other else 1.0
            if np.isnan(row.ratio) and same is None:
                text = f"the need is in {unit} and the substitute in {other}. Give the ratio."
                self._problems.at(row, "ratio", text)
            rank[needed, given] = row.preference
            ratio[needed, given] = (same or 1.0) if np.isnan(row.ratio) else row.ratio
        np.fill_diagonal(rank, 0)
        np.fill_diagonal(ratio, 1)
        return rank, ratio
