import datetime

import openpyxl
import pytest

from sitesupply.logistics.errors import InputError, OutputError
from sitesupply.logistics.report.template import write_template
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Shape


@pytest.fixture
def path(tmp_path):
    write_template(DEMAND, tmp_path / "demand.xlsx")
    return tmp_path / "demand.xlsx"


def test_a_filled_template_is_read(path):
    book = openpyxl.load_workbook(path)
    start, finish = datetime.date(2027, 3, 1), datetime.date(2027, 3, 9)
    book.active.append(["Mill", "Walls", "Brick", 1200, "pcs", start, finish, "007"])
    book.save(path)
    (row,) = TableReader().file(path, DEMAND.but(shape=Shape.NONE)).itertuples()
    assert (row.site, row.quantity, row.activity_id, row.finish.day) == ("Mill", 1200, "007", 9)


def test_an_unfilled_template_asks_to_be_filled(path):
    with pytest.raises(InputError, match="has no rows"):
        TableReader().file(path, DEMAND)


def test_cells_are_checked_and_explained(path):
    book = openpyxl.load_workbook(path)
    checks = {check.promptTitle: check for check in book.active.data_validations.dataValidation}
    limits = {title: (c.type, c.operator, c.formula1, c.formula2) for title, c in checks.items()}
    assert limits["Quantity"] == ("decimal", "greaterThanOrEqual", "0", None)
    assert limits["Site storage"] == ("decimal", "greaterThan", "0", None)
    assert limits["Longitude"] == ("decimal", "between", "-180", "180")
    assert limits["Direct only"] == ("list", None, '"yes,no"', None)
    assert checks["Start"].type == "date"
    assert checks["Quantity"].prompt == "Needed in every row. How much is needed."
    assert book.active.column_dimensions["H"].number_format == "@"
    assert ("Quantity", "yes", "number", "How much is needed.") in book["Help"].values


def test_another_ending_is_refused(tmp_path):
    with pytest.raises(OutputError, match="xlsx"):
        write_template(DEMAND, tmp_path / "demand.csv")
