"""What the plugin and `headless` each know of a run's parameters."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Protocol

from sitesupply.logistics.tables.schema import Table

if TYPE_CHECKING:
    import pandas as pd


class Values(Protocol):
    """An option that was left empty reads as its default, or else as None."""

    def declares(self, name: str) -> bool: ...

    def given(self, name: str) -> bool: ...

    def number(self, name: str) -> float: ...

    def optional_number(self, name: str) -> float | None: ...

    def integer(self, name: str) -> int: ...

    def choice(self, name: str) -> int: ...

    def flag(self, name: str) -> bool: ...

    def text(self, name: str) -> str | None: ...

    def date(self, name: str) -> datetime.date | None: ...

    def optional_table(self, name: str) -> pd.DataFrame | None: ...

    def layer(self, name: str, table: Table) -> pd.DataFrame: ...
