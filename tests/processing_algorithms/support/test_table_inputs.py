"""Tables as people save them and as QGIS loads them, through algorithms run by id."""

import csv
import importlib
from datetime import date
from pathlib import Path

import pytest
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from sitesupply.logistics import limits
from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.schedule import ACTIVITIES, DELAYS
from sitesupply.logistics.tables.schema import LAT, LON, Column, Kind
from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support.parameters import TableInput, TableOutput
from sitesupply.tests.logistics.tables.retyping import HABITS, MESSY, Habit, write_xlsx
from sitesupply.tests.running import make_layer, run

MARCH = {day: date(2027, 3, day) for day in range(1, 32)}
GRAVEL = ["Köln", "Aushub Süd", "Kies", 1200.0, "t", MARCH[1], MARCH[19], "007"]
GRAVEL += [None, 0.5, 1.0, True, 6.957, 50.94]
BRICKS = ["Köln", "Wände", "Ziegel", 21500.5, "pcs", MARCH[22], MARCH[26], "7"]
BRICKS += [8000.0, None, None, False, 6.957, 50.94]
TABLES = {
    "ACTIVITIES": (
        ACTIVITIES.columns[:5],
        [
            ["007", "Aushub Süd", MARCH[1], MARCH[19], None],
            ["7", "Wände", MARCH[22], MARCH[26], "007"],
        ],
    ),
    "DELAYS": (DELAYS.columns, [["007", 2.0, True], ["7", 0.0, False]]),
    "DEMAND": (
        (*DEMAND.columns, LON, LAT),
        [GRAVEL, BRICKS],
    ),
}


def written(folder, habit=Habit()):  # noqa: B008
    return {name: habit.write(folder / name.lower(), *table) for name, table in TABLES.items()}


def text_layer(path, query=""):
    return QgsVectorLayer(f"{path.as_uri()}?type=csv{query}", path.stem, "delimitedtext")


def copied_as_text(habit, columns, rows):
    """A layer that no longer knows its file, with QGIS's own field names under a title."""
    lines = habit.cells(columns, rows)
    names = [f"field_{n}" for n in range(len(columns))] if habit.title else lines.pop(0)
    texts = [[None if cell is None else str(cell) for cell in line] for line in lines]
    layer = make_layer([{f"f{n}": cell for n, cell in enumerate(line)} for line in texts])
    assert layer.dataProvider().renameAttributes(dict(enumerate(names)))
    layer.updateFields()
    return layer


def assert_as_clean(result):
    first, second = result.rows("NEW_DEMAND")
    columns, (typed, _) = TABLES["DEMAND"]
    expected = {column.name: value for column, value in zip(columns, typed, strict=True)}
    assert {name: first[name] for name in expected} == expected | {"finish": MARCH[23]}
    assert (second["activity_id"], second["quantity"], second["storage"]) == ("7", 21500.5, 8000)
    assert (second["start"], second["direct_only"]) == (MARCH[24], False)


@pytest.mark.parametrize("habit", HABITS.values(), ids=HABITS)
def test_each_habit_as_a_file_and_as_each_kind_of_layer(tmp_path, habit):
    files = written(tmp_path, habit)
    forms = [
        files,
        {name: QgsVectorLayer(str(path), name, "ogr") for name, path in files.items()},
        {name: copied_as_text(habit, *table) for name, table in TABLES.items()},
    ]
    if habit.ending == ".csv":
        forms += [
            {
                name: text_layer(path, f"&geomType=none&detectTypes={x}")
                for name, path in files.items()
            }
            for x in ("no", "yes")
        ]
    for inputs in forms:
        assert_as_clean(run("applydelays", **inputs))


POINTS = "&xField=lon&yField=lat&crs=EPSG:4326"


def test_a_point_layer_that_qgis_typed_itself(tmp_path):
    files = written(tmp_path, HABITS["Windows code page"])
    layer = text_layer(files["DEMAND"], POINTS)
    assert next(layer.getFeatures())["activity_id"] == 7  # what QGIS made of 007
    assert_as_clean(run("applydelays", **files | {"DEMAND": layer}))


def test_a_layer_given_by_its_address(tmp_path):
    files = written(tmp_path)
    address = f"delimitedtext://{files['DEMAND'].as_uri()}?type=csv{POINTS}"
    assert_as_clean(run("applydelays", **files | {"DEMAND": address}))


def test_a_row_that_qgis_drops_for_its_position_is_reported(tmp_path):
    files = written(tmp_path)
    files["DEMAND"].write_text(files["DEMAND"].read_text().replace("6.9570", "east", 1))
    layer = text_layer(files["DEMAND"], POINTS)
    assert layer.featureCount() == 1
    with pytest.raises(QgsProcessingException, match="row 2, column 'lon': 'east' is not a number"):
        run("applydelays", **files | {"DEMAND": layer})


def test_the_layers_own_settings_count(tmp_path):
    files = written(tmp_path)
    files["DEMAND"].write_text(
        "site;activity;material;quantity;unit;start;finish;east;north\n"
        "Łódź;Mur;Żwir;1,200;t;2027-03-01;2027-03-02;500000;5500000\n",
        "cp1250",
    )
    query = (
        "&delimiter=;&encoding=windows-1250&decimalPoint=,&xField=east&yField=north&crs=EPSG:32632"
    )
    (row,) = run("applydelays", **files | {"DEMAND": text_layer(files["DEMAND"], query)}).rows(
        "NEW_DEMAND"
    )
    assert (row["site"], row["quantity"], row["lon"]) == ("Łódź", 1.2, 9)


@pytest.mark.parametrize("narrowed_by", ["filter", "selection"])
def test_part_of_a_typed_layer_keeps_its_ids(tmp_path, narrowed_by):
    files = written(tmp_path)
    source = layer = QgsProject.instance().addMapLayer(text_layer(files["DEMAND"], POINTS))
    if narrowed_by == "filter":
        layer.setSubsetString("material = 'Kies'")
    else:
        layer.selectByExpression("material = 'Kies'")
        source = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    (row,) = run("applydelays", **files | {"DEMAND": source}).rows("NEW_DEMAND")
    QgsProject.instance().removeMapLayer(layer)
    assert (row["activity_id"], row["finish"]) == ("007", MARCH[23])


def test_unsaved_edits_count(tmp_path):
    files = written(tmp_path)
    layer = QgsVectorLayer(str(files["DELAYS"]), "delays", "ogr")
    assert layer.startEditing()
    layer.changeAttributeValue(1, 1, "3")
    assert run("applydelays", **files | {"DELAYS": layer})["FINISH_DELAY_DAYS"] == 3
    layer.rollBack()


@pytest.mark.parametrize("part", ["layername=Later", "layerid=1"])
def test_the_sheet_that_the_layer_shows_is_read(tmp_path, part):
    sheets = {name: [["id", "delay"], ["7", days]] for name, days in (("First", 1), ("Later", 4))}
    uri = f"{write_xlsx(tmp_path / 'book.xlsx', sheets)}|{part}"
    for source in (uri, QgsVectorLayer(uri, "delays", "ogr")):
        assert (
            run("applydelays", **written(tmp_path) | {"DELAYS": source})["FINISH_DELAY_DAYS"] == 4
        )


NEED = {"site": "Yard", "activity": "Wände", "material": "Sand", "quantity": "5", "unit": "t"}
NEED |= {"start": "2027-03-22", "finish": "2027-03-26"}


def test_what_is_ambiguous_names_the_cell_and_the_option_that_settles_it(tmp_path):
    unclear = make_layer([NEED | {"quantity": "1,200", "start": "03/04/2026"}])
    inputs = written(tmp_path) | {"DEMAND": unclear}
    with pytest.raises(QgsProcessingException) as error:
        run("applydelays", **inputs)
    assert error.match("row 1, column 'quantity': '1,200' could be 1200 or 1.2. Set DECIMAL_MARK")
    assert error.match("row 1, column 'start': '03/04/2026' could be .* Set DATE_ORDER")
    (row,) = run("applydelays", **inputs, DECIMAL_MARK=1, DATE_ORDER=2).rows("NEW_DEMAND")
    assert (row["quantity"], row["start"].month) == (1200, 3)


def test_the_faults_of_all_tables_come_together(tmp_path):
    here = NEED | {"lon": "6.9", "lat": "50.9"}
    rows = [here, here | {"quantity": "-5"}, here | {"finish": "2027-03-01"}, here]
    rows += [
        NEED | {"site": "Mill", "lon": "50.9", "lat": "6.9"},
        NEED | {"site": "Dock", "lon": "7"},
    ]
    with pytest.raises(QgsProcessingException) as error:
        run(
            "applydelays",
            ACTIVITIES=make_layer([{"activity_id": "A1"}, {"activity_id": "a 1"}]),
            DELAYS=make_layer([{"activity_id": "A1"}]),
            DEMAND=make_layer(rows),
        )
    for fault in (
        r"row 2: it is a duplicate of row 1 \(activity_id",
        "the column 'delay_days' is missing",
        "row 2, column 'quantity': -5 is negative",
        "row 3, column 'finish': 2027-03-01 is before the start",
        "row 4: it is a duplicate of row 1",
        "row 5: lon and lat .* seem to be swapped",
        "row 6, column 'lat': give both",
    ):
        assert error.match(fault)


def test_an_empty_layer_and_one_without_a_crs_come_together():
    empty = QgsVectorLayer("None?field=supplier&field=material&field=price", "quotes", "memory")
    unplaced = make_layer([NEED | {"geometry": "POINT (500000 5500000)"}], "Point", crs=None)
    with pytest.raises(QgsProcessingException, match=r"(?s)has no CRS.*'quotes'.* has no rows"):
        run("selectsuppliers", DEMAND=unplaced, SUPPLIERS=empty)


def test_a_missing_geometry_comes_together_with_a_position_off_the_earth():
    roads = make_layer([{"geometry": "LINESTRING (6.9 50.9, 7 51)"}], "LineString", "EPSG:4326")
    places = make_layer([{"name": "Pit"}, {"name": "Mill", "lon": 500_000, "lat": 5_500_000}])
    ends = {
        "ORIGINS": places,
        "ORIGIN_ID": "name",
        "DESTINATIONS": places,
        "DESTINATION_ID": "name",
    }
    with pytest.raises(QgsProcessingException) as error:
        run("roaddistances", ROADS=roads, **ends)
    assert error.match("row 1: the row has no geometry")
    assert error.match("row 2: the position .* is not on Earth")


def test_the_roads_tell_which_table_is_swapped():
    roads = make_layer([{"geometry": "LINESTRING (6.9 50.9, 7 51)"}], "LineString", "EPSG:4326")
    quote = {"supplier": "Pit", "material": "Sand", "price": 1, "lon": 7, "lat": 51}
    with pytest.raises(
        QgsProcessingException, match=r"^[^\n]*\(50.9, 6.9\) seem to be swapped[^\n]*$"
    ):
        run(
            "selectsuppliers",
            DEMAND=make_layer([NEED | {"lon": 50.9, "lat": 6.9}]),
            SUPPLIERS=make_layer([quote]),
            ROADS=roads,
        )


def test_identical_needs_both_count_with_a_warning(tmp_path):
    result = run("applydelays", **written(tmp_path) | {"DEMAND": make_layer([NEED, NEED])})
    assert len(result.rows("NEW_DEMAND")) == 2
    assert "row 2 (as row 1)" in result.warnings


def test_a_column_can_be_picked(tmp_path):
    inputs = written(tmp_path) | {"DELAYS": make_layer([{"id": "7", "delay": 1, "worst": 9}])}
    assert run("applydelays", **inputs, DELAYS_DELAY_DAYS_FIELD="worst")["FINISH_DELAY_DAYS"] == 9


def test_the_row_limit_holds_for_layers(tmp_path, monkeypatch):
    inputs = written(tmp_path) | {"DEMAND": make_layer([NEED] * 11)}
    monkeypatch.setattr(limits, "TABLE_ROWS", 10)
    with pytest.raises(QgsProcessingException, match="more than 10 rows"):
        run("applydelays", **inputs)


def typed_rows(path, table):
    """A sample call's CSV file as columns and values."""
    header, *lines = csv.reader(Path(path).read_text("utf-8").splitlines())
    declared = {column.name: column for column in table.stored_columns}
    columns = [declared.get(name) or Column(name, Kind.TEXT, name) for name in header]
    read = {Kind.TEXT: str, Kind.DATE: date.fromisoformat}
    read[Kind.FLAG] = lambda text: text.lower() in ("1", "yes", "true")
    pairs = (zip(columns, line, strict=True) for line in lines)
    return columns, [[read.get(c.kind, float)(x) if x else None for c, x in row] for row in pairs]


def outcome(algorithm, inputs):
    result = run(algorithm().name(), **inputs)
    tables = [x.name for x in algorithm.declarations if isinstance(x, TableOutput)]
    numbers = {name: x for name, x in result.results.items() if isinstance(x, int | float)}
    return numbers | {name: result.rows(name) for name in tables if result.results.get(name)}


@pytest.mark.parametrize("algorithm", algorithm_classes(), ids=lambda each: each().name())
def test_every_algorithm_gives_the_same_for_messy_tables(tmp_path, algorithm):
    call = importlib.import_module(f"sitesupply.tests.calls.{algorithm().name()}")
    inputs = call.parameters(tmp_path)
    tables = {
        each.name: typed_rows(inputs[each.name], each.table)
        for each in algorithm.declarations
        if isinstance(each, TableInput) and str(inputs.get(each.name)).endswith(".csv")
    }
    if not tables or not any(isinstance(each, TableOutput) for each in algorithm.declarations):
        pytest.skip("its sample call reads no CSV table, or it writes no table")
    # Files and layers take turns, so that one more run is enough.
    messy = {
        name: copied_as_text(MESSY, *table) if n % 2 else MESSY.write(tmp_path / f"m{n}", *table)
        for n, (name, table) in enumerate(tables.items())
    }
    assert outcome(algorithm, inputs | messy) == outcome(algorithm, inputs)
