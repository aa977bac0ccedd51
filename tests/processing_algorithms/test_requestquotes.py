from pathlib import Path

import openpyxl
import pytest
from qgis.core import QgsVectorLayer

from sitesupply.tests.folders import ROOT
from sitesupply.tests.running import make_layer, run, write_csv

RETURNED = ROOT / "tests" / "logistics" / "sourcing" / "quote_workbooks"
DEMAND = RETURNED / "demand.csv"


def distances(*suppliers):
    sites = ("North Yard", "South Yard")
    return make_layer(
        [{"origin": o, "destination": d, "distance_km": 10} for o in suppliers for d in sites]
    )


@pytest.mark.parametrize("as_layer", [False, True])
def test_a_returned_workbook_goes_straight_into_the_selection(as_layer):
    path = RETURNED / "version_1.xlsx"
    quotes = QgsVectorLayer(f"{path}|layername=Quote", "quotes", "ogr") if as_layer else path
    km = distances("Müller Baustoffe")
    orders = run("selectsuppliers", DEMAND=DEMAND, SUPPLIERS=quotes, DISTANCES=km).rows("ORDERS")
    assert [order["total_cost"] for order in orders] == pytest.approx(
        [None, 2.5 * 900 * 0.9 + 20 + 2 * 10 * 3, 1.5 * 900 + 20 + 10 * 3, 10 * 2 + 10 * 1.5]
    )


def test_from_the_request_to_a_choice_among_the_folder_of_answers(tmp_path):
    asked = [
        {"supplier": name, "material": "Brick", "price": 0.777, "lon": lon, "lat": 50.1}
        for name, lon in (("First", 9.1), ("Second", 9.2))
    ]
    result = run("requestquotes", DEMAND=DEMAND, SUPPLIERS=write_csv(tmp_path / "old.csv", asked))
    assert "No listed supplier sells =1+1, Steel" in result.warnings
    assert Path(result["OUTPUT"]).suffix == ".xlsx"
    for name, other, price in (("First", "Second", 0.6), ("Second", "First", 0.5)):
        path = Path(result["WORKBOOKS"]) / f"Quote - {name}.xlsx"
        book = openpyxl.load_workbook(path)
        cells = {cell for sheet in book for row in sheet.values for cell in row}
        assert {name, 50.1} <= cells and not {other, 0.777} & cells
        book.active["H7"], book.active["I7"], book.active["J7"] = price, 2, 3000
        book.save(path)
    km = distances("First", "Second")
    chosen = run("selectsuppliers", DEMAND=DEMAND, SUPPLIERS=result["WORKBOOKS"], DISTANCES=km)
    brick = chosen.rows("ORDERS")[0]
    assert (brick["supplier"], brick["runner_up"]) == ("Second", "First")
    assert (brick["total_cost"], brick["margin"]) == pytest.approx((3000 + 2 * 10 * 2, 600))
