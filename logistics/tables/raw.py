"""A table as it was found, before anything in it is understood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.tables.names import visible

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods")


@dataclass(frozen=True)
class ReadOptions:
    """Settles what a file leaves open. What a file shows for itself always comes first."""

    decimal_mark: str | None = None
    """A point or a comma: whether 1,200 is a thousand and two hundred."""
    day_first: bool | None = None
    """Whether 03/04/2026 is in April."""
    encoding: str | None = None
    """The code page of text that is not Unicode, such as "cp1250"."""

    def __post_init__(self) -> None:
        if self.decimal_mark not in (None, ".", ","):
            raise InputError(f"DECIMAL_MARK is '{self.decimal_mark}'. Use '.' or ','.")
        try:
            b"a\0\0\0".decode(self.encoding or "ascii", errors="replace")
        except LookupError:
            raise InputError(
                f"ENCODING '{self.encoding}' is unknown. Use a name such as cp1250 or cp1251."
            ) from None


DETECT = ReadOptions()


class Percentage(float):
    """A spreadsheet cell that shows 5% and holds 0.05."""


class MergedNumber(float):
    """A number merged into this row from above: an amount could be each row's, or their sum."""


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value cannot be known. It is an error only if its column is used."""

    reason: str


@dataclass(frozen=True)
class RawTable:
    """Rows of cells. The header is one of the rows, with perhaps a title above it."""

    file: str
    """What messages call it."""
    rows: Sequence[Sequence[Any]]
    first_row: int = 1
    """The number of `rows[0]` as the user sees it. A layer's field names are its row 0."""
    delimiter: str | None = None
    """Set for delimited text."""
    geometry: Sequence[Any] | None = None
    """A Shapely geometry or None for each of `rows`, the header too, in `crs`."""
    crs: str | None = None
    xy_headers: tuple[str, str] | None = None
    """The columns that hold each row's position in `crs`, in place of `geometry`."""
    decimal_mark: str | None = None
    """As the user set it on loading the table."""


def is_blank(cell: object) -> bool:
    # NaN and NaT are the values that differ from themselves.
    return cell is None or (
        not visible(cell).strip() if isinstance(cell, str) else bool(cell != cell)
    )
