import pandas as pd
import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.tables.catalog.demand import FINISH, MATERIAL, QUANTITY, START, UNIT
from sitesupply.logistics.tables.catalog.schedule import DELAYS
from sitesupply.logistics.tables.raw import ReadOptions
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.tables.schema import Column, Kind, Table

GOODS = Table(
    "goods",
    "",
    (
        MATERIAL,
        *(column.but(required=False) for column in (QUANTITY, UNIT, START, FINISH)),
        Column("price", Kind.NUMBER, "Price", unit="/unit"),
        Column("fee_per_km", Kind.NUMBER, "Fee (per km)", unit="/km"),
        Column("distance_km", Kind.NUMBER, "Distance (km)", unit="km"),
        Column("carbon", Kind.NUMBER, "Carbon", unit="kg/unit"),
        Column("waste", Kind.NUMBER, "Waste", unit="share"),
    ),
)


@pytest.fixture
def read(tmp_path):
    def read(text, table=GOODS, encoding="utf-8", log=None, **options):
        (tmp_path / "goods.csv").write_bytes(text.encode(encoding))
        options = ReadOptions(encoding=options.pop("code_page", None), **options)
        return TableReader(None, options, log or Recorder()).file(tmp_path / "goods.csv", table)

    return read


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("fee_per_km", "2", "fee_per_km", 2),
        ("Fee per km (EUR)", "2", "fee_per_km", 2),
        ("Fee per mile", "1.609344", "fee_per_km", 1),
        ("Fee €/km", "2", "fee_per_km", 2),
        ("Price per kg", "2", "price", 2000),
        ("Price EUR/kg", "2", "price", 2000),
        ("Price per kg €", "2", "price", 2000),
        ("Price (t)", "2", "price", 2),
        ("Price", "2 €/kg", "price", 2000),
        ("Quantity in kg", "500", "quantity", 0.5),
        ("Quantity (kg)", "5 t", "quantity", 5),
        ("Quantity (t per truck)", "5", "quantity", 5),
        ("distance_m", "1500", "distance_km", 1.5),
        ("Distance [miles]", "10", "distance_km", 16.09344),
        ("Carbon (kg CO2e/kg)", "2", "carbon", 2000),
        ("carbon (kgCO₂e per unit)", "2", "carbon", 2),
        ("carbon (tCO2e)", "2", "carbon", 2000),
        ("Waste %", "5", "waste", 0.05),
        ("Waste%", "5", "waste", 0.05),
        ("Waste", "5 %", "waste", 0.05),
        ("Quantity", "n/a", "quantity", float("nan")),
    ],
)
def test_stated_units_are_converted(read, header, cell, column, value):
    frame = read(f"material;unit;{header}\nSand;t;{cell}", log=(log := Recorder()))
    assert frame[column][0] == pytest.approx(value, nan_ok=True)
    assert log.warnings == []


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Quantity (m3)", "5"),
        ("Quantity (tons)", "5"),
        ("Quantity (t/day)", "5"),
        ("Price (k€)", "5"),
        ("Price (€/100 pcs)", "5"),
        ("Price per m3", "5"),
        ("Price", "1.5k"),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(read, header, cell):
    with pytest.raises(InputError, match=r"row 2, column .* does not fit"):
        read(f"material;unit;{header}\nSand;t;{cell}")


@pytest.mark.parametrize(("header", "cell"), [("delay", "2 weeks"), ("Delay (calendar days)", "2")])
def test_calendar_time_is_not_taken_for_working_days(read, header, cell):
    assert read("id,Delay (days)\nA,2 days", DELAYS)["delay_days"][0] == 2
    with pytest.raises(InputError, match="Give it as: working days"):
        read(f"id,{header}\nA,{cell}", DELAYS)


def test_a_header_gives_the_unit_of_a_table_without_one(read):
    assert read("material,Price per m³\nSand,4")[["unit", "price"]].iloc[0].tolist() == ["m3", 4]


@pytest.mark.parametrize(
    ("text", "options", "value"),
    [
        ("material;quantity\nA;1,200\nB;2,5", {}, 1.2),
        ("material;quantity;price\nA;1,200;2.5", {}, 1200),
        ("material,quantity\nA,1.200", {}, 1.2),
        ("material;quantity\nA;1,200", {"decimal_mark": "."}, 1200),
        ("material;quantity\nA;1,200", {"decimal_mark": ","}, 1.2),
        ("material;quantity\nA;1,200\nB;2,5", {"decimal_mark": "."}, 1.2),
    ],
)
def test_what_settles_a_number(read, text, options, value):
    assert read(text, **options)["quantity"][0] == value


@pytest.mark.parametrize(
    "text",
    [
        'material,quantity\nA,"1,200"',
        "material;quantity\nA;1.200",
        "material;quantity\nA;1,200\nB;2,5\nC;2.5",
    ],
)
def test_an_ambiguous_number_names_its_cell_and_the_option(read, text):
    with pytest.raises(
        InputError, match=r"row 2, column 'quantity': '1[.,]200' could be.*DECIMAL_MARK"
    ):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "month"),
    [
        ("material,start,finish\nA,03/04/2026,24/04/2026", {}, 4),
        ("material,start,finish\nA,03/04/2026,04/24/2026", {}, 3),
        ("material,Start (dd/mm/yyyy)\nA,03/04/2026", {}, 4),
        ("material,start\nA,03.04.2026", {}, 4),
        ("material,start\nA,03/04/2026", {"day_first": False}, 3),
    ],
)
def test_what_settles_a_date(read, text, options, month):
    assert read(text, **options)["start"][0].month == month


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "Кирпич"),
        ("cp1251", "ЦЕМЕНТ"),
        ("cp1252", "Béton"),
        ("cp1252", "Größe"),
        ("cp932", "コンクリート"),
        ("cp932", "鉄筋"),
        ("cp949", "콘크리트"),
        ("gbk", "混凝土"),
        ("gbk", "钢筋水泥"),
    ],
)
def test_a_guessed_code_page_is_shown_with_a_sample(read, encoding, name):
    frame = read(f"material,price\n{name},1", encoding=encoding, log=(log := Recorder()))
    assert frame["material"][0] == name
    assert f"read as {encoding}. If '{name}' looks wrong" in log.warnings[0]


def test_one_stray_byte_does_not_garble_a_utf8_file(read):
    text = "material,price\nGrüße,1\nB".encode().decode("latin-1") + "\xe9ton,2"
    with pytest.raises(InputError, match="line 3: the file is UTF-8, but"):
        read(text, encoding="latin-1")


def test_a_named_code_page(read):
    frame = read("material,price\nŻwir płukany,1", encoding="cp1250", code_page="cp1250")
    assert frame["material"][0] == "Żwir płukany"


@pytest.mark.parametrize("cell", ["007", "'007", '="007"', '"=""007"""', '" 007" ', "\u200b007"])
def test_an_id_keeps_its_zeros(read, cell):
    assert read(f"material,price\n{cell},1")["material"][0] == "007"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("material,price\nSand,1,5", "row 2: the row has 3 cells and the header 2"),
        ('material,price\n"Sand,1\nLime,2', "row 2: a quotation mark is not closed"),
        ("material,price\nSand,€1\nLime,$2", r"row 3, column 'price': this is in \$"),
        ("material,price\nA,$1\nB,USD 1\nC,CAD 2", "row 4, column 'price': this is in CAD"),
        ("material,price\nSand,#DIV/0!", "its formula gives #DIV/0!"),
        ("material,price,Price (EUR)\nSand,1,2", "mean the same"),
        ("name,price\nSand,1", "the column 'material' is missing.*Found: price, name"),
        ("material,price\n", "has no rows"),
        ("", "the file is empty"),
        ("\n\n", "there is nothing in it"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=f"goods.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("material,quantity,price\nSand,1", "fewer cells than the header"),
        ("material,price,,\nSand,1,5,", "to the right of the last header"),
        ("material,qantity\nSand,1", "If it is meant as 'quantity'"),
        ("material,Distance (leagues)\nSand,1", "'leagues' .* is no known unit"),
    ],
)
def test_what_may_be_a_slip_gets_a_warning(read, text, warning):
    read(text, log=(log := Recorder()))
    assert pd.Series(log.warnings).str.contains(warning).tolist() == [True]


def test_rows_keep_the_numbers_that_the_user_sees(read):
    frame = read("sep=;\nTitle\n\nmaterial;price\nSand;1\n;\nmaterial;price\nLime;2\n")
    assert frame[["material", "source_row"]].to_numpy().tolist() == [["Sand", 5], ["Lime", 8]]


@pytest.mark.parametrize(("price", "is_said"), [("Price (EUR)", True), ("Price per kg", False)])
def test_a_unit_that_one_header_lends_to_another_is_said(read, price, is_said):
    frame = read(f"material,Quantity (kg),{price}\nSand,500,2", log=(log := Recorder()))
    assert frame["unit"][0] == "kg"
    assert any(f"is also taken for '{price}'" in text for text in log.warnings) == is_said


def test_a_unit_in_a_cell_needs_the_rows_unit(read):
    with pytest.raises(InputError, match="name the unit in a column 'unit'"):
        read("material,price\nSand,2 EUR/kg")
