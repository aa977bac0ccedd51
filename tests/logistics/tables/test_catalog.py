"""Every declared table, in every habit of typing, against the values that were written."""

import importlib
import pkgutil
from datetime import date

import pandas as pd
import pytest

from sitesupply.logistics.tables import catalog
from sitesupply.logistics.tables.frames import plain_values
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.raw import RawTable
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Kind, Table
from sitesupply.tests.logistics.tables.retyping import HABITS, Habit

TABLES = {
    table: f"{module.name}.{name}"
    for module in pkgutil.iter_modules(catalog.__path__)
    for name, table in vars(importlib.import_module(f"{catalog.__name__}.{module.name}")).items()
    if isinstance(table, Table) and table.columns
}
pytestmark = pytest.mark.parametrize("table", TABLES, ids=TABLES.get)


def sample_value(column, row):
    if column.choices:
        return column.choices[row % len(column.choices)]
    if column.name == "unit":
        return "t"
    if column.kind in (Kind.NUMBER, Kind.INTEGER):
        value = ((1200.5, 0.25), (3.0, 12.0))[column.kind is Kind.INTEGER][row]
        low, high = column.minimum, column.maximum
        return float(min(max(value, low or 0), value if high is None else high))
    return {
        Kind.TEXT: ("007", "Müller & Söhne, Köln"),
        Kind.DATE: (date(2027, 3, 4), date(2027, 3, 24)),
        Kind.FLAG: (True, False),
    }[column.kind][row]


def test_every_habit_gives_the_values_that_were_written(tmp_path, table):
    table = table.but(needs_geometry=False)
    rows = [[sample_value(column, row) for column in table.columns] for row in range(2)]
    expected = [[pd.Timestamp(x) if isinstance(x, date) else x for x in row] for row in rows]
    for name in (
        "units in headers",
        "labels as headers",
        "thousands and dollars",
        "all at once",
        "ODS",
    ):
        frame = TableReader().file(HABITS[name].write(tmp_path / "t", table.columns, rows), table)
        read = zip(*(plain_values(frame[column]) for column in table.names), strict=True)
        assert list(map(list, read)) == expected, name


def test_each_name_label_and_alias_finds_its_own_column(table):
    (names,) = Habit().cells(table.columns, [])
    for position, column in enumerate(table.columns):
        for spelling in (column.name, column.label, *column.aliases):
            row = [*names[:position], spelling, *names[position + 1 :]]
            found = find_header(RawTable("", [row]), table).columns.get(column.name)
            assert found and found.position == position, spelling
