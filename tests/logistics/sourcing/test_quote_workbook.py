import shutil
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import shapely

from sitesupply.logistics.errors import InputError, OutputError
from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.sourcing.quote_request import request_quotes
from sitesupply.logistics.sourcing.quote_workbook import write_workbook
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.quotes import BIDDERS, SUPPLIERS
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.tests.logistics.sourcing.cases import need, table

RETURNED = Path(__file__).parent / "quote_workbooks"
HEADER_ROW = 6
FORMULA, BRICK, STEEL = 7, 8, 9


@pytest.fixture
def reader():
    """Its plane is that of the degrees themselves."""
    ground = Ground(lambda x, y, source, target: (x, y))
    ground.crs = "EPSG:4326"
    return TableReader(ground, progress=Recorder())


@pytest.fixture
def blank(reader, tmp_path):
    demand = reader.file(RETURNED / "demand.csv", DEMAND)
    write_workbook(request_quotes(demand, None, reader.ground), tmp_path / "blank.xlsx")
    return tmp_path / "blank.xlsx"


def filled(blank, name, answers):
    book = openpyxl.load_workbook(blank)
    columns = {cell.value.split(" (")[0]: cell.column for cell in book.active[HEADER_ROW]}
    for row, cells in answers.items():
        for header, value in cells.items():
            book.active.cell(row, columns[header], value)
    book.save(blank.with_name(name))
    return blank.with_name(name)


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_format_1_as_libreoffice_saved_it(reader, ending):
    quotes = reader.file(RETURNED / f"version_1.{ending}", SUPPLIERS)
    columns = ["supplier", "material", "unit", "price", "fee_per_km", "capacity", "lead_days"]
    assert quotes[columns].to_numpy().tolist() == [
        ["Müller Baustoffe", "=1+1", "pcs", 2, 1.5, 100, 1],
        ["Müller Baustoffe", "Steel", "t", 900, 3, 2, 7],
    ]
    assert quotes.loc[1, ["order_cost", "discount_from", "discount_percent"]].tolist() == [
        20,
        2,
        10,
    ]
    assert quotes["geometry"].tolist() == [shapely.Point(9, 50)] * 2
    assert reader.progress.warnings == []
    assert any("row 8 has no price" in message for message in reader.progress.messages)


def test_it_says_what_how_much_when_and_where(blank):
    quote, needs = openpyxl.load_workbook(blank)
    assert [cell.value for cell in quote[STEEL][1:7]] == [
        "Steel", 4, "t", datetime(2027, 3, 8), datetime(2027, 4, 9), "North Yard, South Yard",
    ]  # fmt: skip
    *_, last = needs.values
    assert last[:5] + last[-2:] == ("Steel", "South Yard", "Slab", 1.5, "t", 50, 9.02)


def test_no_name_becomes_a_formula(reader, tmp_path):
    demand = table([need(material="=1+1", site="=A1", activity="=B2\x07", unit="=C3")], DEMAND)
    request = request_quotes(demand, table([{"supplier": "=D4"}], BIDDERS), reader.ground)
    write_workbook(request, tmp_path / "request.xlsx", note="=E5")
    book = openpyxl.load_workbook(tmp_path / "request.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {"=1+1", "=A1", "=B2", "=C3", "=D4", "=E5"} <= texts
    assert all(cell.data_type != "f" for cell in cells)


def test_the_cells_to_fill_in_are_checked(blank):
    sheet = openpyxl.load_workbook(blank).active
    checks = {
        header.value: (check.operator, check.formula1, check.formula2)
        for check in sheet.data_validations.dataValidation
        for header in sheet[HEADER_ROW]
        if f"{header.column_letter}{STEEL}" in check.sqref and check.showErrorMessage
    }
    assert checks["Price (per unit)"] == ("greaterThanOrEqual", "0", None)
    assert checks["Delivery fee (per km)"] == ("greaterThanOrEqual", "0", None)
    assert checks["Truck capacity"] == ("greaterThan", "0", None)
    assert checks["Lead time (days)"] == ("between", "0", "3650")
    assert checks["Latitude"] == ("between", "-90", "90")
    assert checks["Longitude"] == ("between", "-180", "180")
    assert all(len(check.prompt) <= 255 for check in sheet.data_validations.dataValidation)


def test_a_folder_may_hold_a_workbook_that_came_back_empty(reader, blank):
    filled(
        blank, "first.xlsx", {FORMULA: {"Supplier": "First", "Price": "n/a"}, BRICK: {"Price": 0.6}}
    )
    shutil.copy(RETURNED / "version_1.ods", blank.parent)
    quotes = reader.file(blank.parent, SUPPLIERS)
    assert quotes["supplier"].tolist() == ["First", "Müller Baustoffe", "Müller Baustoffe"]
    (warning,) = reader.progress.warnings
    assert warning.startswith("blank.xlsx") and "no price is filled in" in warning


def test_a_name_or_position_is_not_guessed_among_two(reader, blank):
    first = {"Supplier": "First", "Price": 1, "Latitude": 50, "Longitude": 9}
    answers = {FORMULA: first, BRICK: {"Supplier": "Second", "Price": 1}}
    quotes = reader.file(filled(blank, "two.xlsx", answers), SUPPLIERS)
    assert quotes["geometry"].tolist() == [shapely.Point(9, 50), None]
    with pytest.raises(InputError, match="row 9, column 'Supplier': the cell is empty"):
        reader.file(filled(blank, "three.xlsx", answers | {STEEL: {"Price": 1}}), SUPPLIERS)


def test_a_half_filled_row_is_an_error(reader, blank):
    half = filled(blank, "half.xlsx", {BRICK: {"Supplier": "A", "Truck capacity": 100}})
    with pytest.raises(InputError, match=r"half\.xlsx.*row 8, column 'Price"):
        reader.file(half, SUPPLIERS)


def test_an_ordinary_table_gets_no_such_leniency():
    rows = pd.DataFrame({"supplier": ["A", None], "material": ["x", "y"], "price": [None, 1]})
    with pytest.raises(InputError, match="2 problems"):
        TableReader().frame(rows, SUPPLIERS)


def test_a_later_format_is_refused(reader, blank):
    later = filled(blank, "later.xlsx", {BRICK: {"Supplier": "A", "Price": 1, "Format version": 2}})
    with pytest.raises(InputError, match=r"later\.xlsx.*format 2.*Update the plugin"):
        reader.file(later, SUPPLIERS)


def test_each_supplier_gets_only_its_own_lines_under_a_safe_name(reader):
    sells = [("A/B", "brick"), ("a:b", None), ("Idle", "Paint")]
    bidders = table([{"supplier": s, "material": m} for s, m in sells], BIDDERS)
    request = request_quotes(table([need(), need(material="Sand")], DEMAND), bidders, reader.ground)
    own = {
        name: (part.lines["material"].tolist(), part.needs["material"].tolist())
        for name, part in request.by_supplier()
    }
    assert own == {
        "Quote - A_B.xlsx": (["Brick"], ["Brick"]),
        "Quote - a_b (2).xlsx": (["Brick", "Sand"], ["Brick", "Sand"]),
    }


def test_nothing_to_ask_and_a_wrong_ending_are_refused(reader, tmp_path):
    with pytest.raises(InputError, match="every quantity is 0"):
        request_quotes(table([need(quantity=0)], DEMAND), None, reader.ground)
    with pytest.raises(OutputError, match=r"\.xlsx"):
        write_workbook(
            request_quotes(table([need()], DEMAND), None, reader.ground), tmp_path / "a.csv"
        )
