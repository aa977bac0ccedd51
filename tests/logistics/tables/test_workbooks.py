import contextlib
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.tables.catalog.demand import MATERIAL, QUANTITY
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Column, Kind, Table
from sitesupply.tests.logistics.tables.retyping import write_ods, write_xlsx

GOODS = Table("goods", "", (MATERIAL, QUANTITY, Column("waste", Kind.NUMBER, "Waste", unit="%")))
LINES = [["material", "quantity", "waste"], ["Sand", 1, 0.05], ["Lime", 2, None]]
WRITERS = pytest.mark.parametrize(("name", "write"), [("t.xlsx", write_xlsx), ("t.ods", write_ods)])


def edited_xlsx(path, edit):
    book = openpyxl.load_workbook(write_xlsx(path, {"Sheet1": LINES}))
    edit(book.active)
    book.save(path)
    return TableReader().file(path, GOODS)


def rewrite_sheet(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, change(data) if re.search("sheet1.xml|content", name) else data)
    return path


def test_number_formats_show_percentages_and_zeros(tmp_path):
    def edit(sheet):
        sheet["A2"], sheet["A2"].number_format, sheet["C2"].number_format = 7, "000", "0%"

    assert edited_xlsx(tmp_path / "t.xlsx", edit).iloc[0].tolist()[:3] == ["007", 1, 5]


def test_a_merged_name_holds_for_its_rows_and_a_merged_amount_is_refused(tmp_path):
    frame = edited_xlsx(tmp_path / "t.xlsx", lambda sheet: sheet.merge_cells("A2:A3"))
    assert list(frame["material"]) == ["Sand", "Sand"]
    with pytest.raises(InputError, match="row 3, column 'quantity': it is merged"):
        edited_xlsx(tmp_path / "t.xlsx", lambda sheet: sheet.merge_cells("B2:B3"))


def test_a_formula_without_a_result_is_not_an_empty_cell(tmp_path):
    with pytest.raises(InputError, match="row 3, column 'waste': its formula has no result"):
        edited_xlsx(tmp_path / "t.xlsx", lambda sheet: sheet.cell(3, 3, "=C2"))


def test_ods_repeats_comments_and_hidden_sheets(tmp_path):
    text = "<table:table-cell><text:p>{}</text:p></table:table-cell>".format
    rows = (
        f"<table:table-row>{text('material')}{text('quantity')}{text('waste')}</table:table-row>"
        '<table:table-row table:number-rows-repeated="2"><table:table-cell>'
        "<office:annotation><text:p>Ask</text:p></office:annotation>"
        "<text:p>Fine<text:s/><text:span>sand</text:span></text:p></table:table-cell>"
        '<table:table-cell table:number-columns-repeated="2" office:value-type="float" '
        'office:value="3"/></table:table-row><table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    hidden = '<style:style style:name="Old"><style:table-properties table:display="false"/>'
    hidden += "</style:style>"
    path = write_ods(tmp_path / "t.ods", {"Old": LINES, "New": rows}, styles=hidden)
    frame = TableReader().file(path, GOODS)
    assert frame[list(GOODS.names)].to_numpy().tolist() == [["Fine sand", 3, 3]] * 2


@WRITERS
def test_the_sheet_is_chosen_by_its_columns_and_its_name(tmp_path, name, write):
    reader = TableReader(progress=(log := Recorder()))
    sheets = {"Notes": [["Read me"]], "March": LINES, "April": LINES[:2]}
    assert len(reader.file(write(tmp_path / name, sheets), GOODS)) == 2
    assert "only sheet 'March' was read, though April" in log.warnings[0]
    assert len(reader.file(write(tmp_path / name, sheets | {"Goods": LINES[:2]}), GOODS)) == 1


def test_a_folder_is_read_as_one_table(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", {"Sheet1": LINES})
    (tmp_path / "b.csv").write_text("qty;material\n2,5;Clay")
    (tmp_path / "~$a.xlsx").write_text("Excel's lock")
    assert list(TableReader().file(tmp_path, GOODS)["quantity"]) == [1, 2, 2.5]


@WRITERS
def test_xml_entities_are_not_expanded(tmp_path, name, write):
    def declare(xml):
        body = re.sub(rb"^<\?xml.*?\?>", b"", xml).replace(b">1<", b">&n;<")
        return b'<!DOCTYPE x [<!ENTITY n "1">]>' + body

    path = rewrite_sheet(write(tmp_path / name, {"Sheet1": LINES}), declare)
    with pytest.raises(InputError, match="XML entities"):
        TableReader().file(path, GOODS)


@WRITERS
@settings(max_examples=40)
@given(st.floats(0, 1), st.sampled_from([b"", b"9", b"-", b"<", b'"', b"99999999"]), st.booleans())
def test_a_damaged_workbook_is_read_or_refused(tmp_path_factory, name, write, where, junk, inside):
    def damage(data):
        place = int(where * (len(data) - 1))
        return data[:place] + junk + data[place + 1 :]

    path = write(tmp_path_factory.getbasetemp() / name, {"Sheet1": LINES})
    if inside:
        rewrite_sheet(path, damage)
    else:
        path.write_bytes(damage(path.read_bytes()))
    with contextlib.suppress(InputError):
        assert len(TableReader().file(path, GOODS)) <= 2
