"""The declaration of a table.

Validation, field pickers, help, aliases in QGIS, blank templates and the reference page all come
from it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

ROW_UNIT = "unit"
"""`Column.unit` of an amount in the unit that its row's `unit` column names."""

PER_ROW_UNIT = "/unit"
"""`Column.unit` of a rate, such as a price, for one of the row's units."""


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"
    INTEGER = "whole number"
    DATE = "date"
    FLAG = "yes or no"


class Shape(Enum):
    NONE = "none"
    POINT = "point"
    LINE = "line"
    POLYGON = "polygon"


@dataclass(frozen=True)
class Column:
    """One column.

    In a validated frame, text is `str` or None, a number is a float or NaN, a date is
    `datetime64[ns]` or NaT, and a flag is a bool. A whole number is an int64 if it is required or
    has a default, and otherwise a float, so that it can be NaN.
    """

    name: str
    kind: Kind
    label: str
    """What QGIS shows in place of the name, with the unit: "Distance (km)"."""
    help: str = ""
    required: bool = False
    """The column must be there, and every row must fill it."""
    default: Any = None
    """What an empty cell means."""
    aliases: tuple[str, ...] = ()
    unit: str = ""
    """Such as "km", "/km", "/unit/days", "%", "share" (0 to 1) or ROW_UNIT; money has none.

    A number whose header or cell names another unit is converted, or refused if it cannot be.
    """
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    """Zero is refused too."""
    choices: tuple[str, ...] = ()
    """The only texts allowed, matched whatever their case or spacing."""

    def but(self, **changes: Any) -> Column:
        """This column with some differences, for use in another table."""
        return replace(self, **changes)


LON = Column(
    "lon",
    Kind.NUMBER,
    "Longitude",
    "Degrees east (WGS 84), if the row has no geometry.",
    aliases=("long", "lng", "x", "längengrad", "longitud"),
    unit="°",
)
LAT = Column(
    "lat",
    Kind.NUMBER,
    "Latitude",
    "Degrees north (WGS 84), if the row has no geometry.",
    aliases=("y", "breitengrad", "latitud"),
    unit="°",
)
FORMAT_VERSION = Column(
    "format_version", Kind.INTEGER, "Format version", "Written by SiteSupply. Leave it as it is."
)


@dataclass(frozen=True)
class Form:
    """How a table is read from a file that SiteSupply wrote for someone to fill in."""

    respondent: str
    """The column that names them. Their name and position need be in one row only."""
    answers: tuple[str, ...]
    """A row with none of these columns filled in is left out, and the log says so."""


@dataclass(frozen=True)
class Table:
    """A table that is read, written, or both.

    A validated frame has every declared column, `source_file` and `source_row` for messages, and,
    if the table has a shape, `geometry`: Shapely geometries in ground metres, or None.
    """

    name: str
    help: str
    columns: tuple[Column, ...]
    shape: Shape = Shape.NONE
    """Points are read from the geometry or from `lon` and `lat`, and written to both."""
    needs_geometry: bool = False
    unique: tuple[str, ...] = ()
    """No two rows may agree in all of these columns, of which "geometry" may be one."""
    ordered: tuple[tuple[str, str], ...] = ()
    """Pairs of columns, such as start and finish, whose second may not be below the first."""
    warn_of_repeats: bool = False
    """Two identical rows are allowed and both count, but they may well be a slip."""
    may_be_empty: bool = False
    format_version: int | None = None
    """For tables that users keep: written to a `format_version` column; a later one is refused."""
    form: Form | None = None

    def __getitem__(self, name: str) -> Column:
        for column in self.columns:
            if column.name == name:
                return column
        raise KeyError(name)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def stored_columns(self) -> tuple[Column, ...]:
        """The columns of its files and layers: its own, its position and its format version."""
        position = (LON, LAT) if self.shape is Shape.POINT else ()
        stamp = (FORMAT_VERSION,) if self.format_version is not None else ()
        return (*self.columns, *position, *stamp)

    def but(self, **changes: Any) -> Table:
        """This table with some differences."""
        return replace(self, **changes)
