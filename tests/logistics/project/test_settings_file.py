import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.project.settings_file import SETTINGS, read_settings

TEXTS = st.text('019.,;-+e[]|"/\\ nafü\0')


def settings_of(folder, text, encoding="utf-8"):
    (folder / "project.ini").write_bytes(text.encode(encoding))
    return read_settings(folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_values_are_read_as_people_type_them(tmp_path, encoding):
    lines = (
        *("# A comment", "[Plan]", "title = Süd: 100% #2", "  Cell size = 50", "cost = Time # why"),
        *('ROADS = "data\\town.gpkg|layername=a/b"', "MORE_MODELS = a.ifc; b.ifc", "AREA ="),
        *("LOCATION = -8.61, 41.15", "DRAW_FOOTPRINTS = no", "LAND_COST = 2.5"),
    )
    assert settings_of(tmp_path, "\r\n".join(lines), encoding) == {
        "TITLE": "Süd: 100% #2",
        "CELL_SIZE": "50",
        "COST": "1",
        "ROADS": f"{tmp_path}/data/town.gpkg|layername=a/b",
        "MORE_MODELS": [f"{tmp_path}/a.ifc", f"{tmp_path}/b.ifc"],
        "LOCATION": "-8.61,41.15 [EPSG:4326]",
        "DRAW_FOOTPRINTS": "False",
        "LAND_COST": "2.5",
    }


def test_all_faults_are_reported_with_their_rows(tmp_path):
    text = "[plan]\nSETUP_COTS =\nSETUP_COST = 2.500\nHANDLING_COST = 1,5\nSTART = 03/04/2027"
    with pytest.raises(InputError) as caught:
        settings_of(tmp_path, text)
    for fault in (
        "row 2: There is no option SETUP_COTS. Did you mean SETUP_COST?",
        "row 3: SETUP_COST is '2.500'. Write 2.5 or 2500",
        "row 4: HANDLING_COST is '1,5'",
        "row 5: START is '03/04/2027'",
    ):
        assert f"project.ini, {fault}" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("COST = 1", "row 1"),
        ("[plan]\nCOST = 1\ncost = 0", "row 3"),
        ("[plan]\nquotes.csv", "row 2"),
        ("[plan]\n[roads]\nCOST = 1", r"has \[plan\], \[roads\]"),
        ("[DEFAULT]\nCOST = 1", r"has \[DEFAULT\]"),
        ("[plan]\nROADS = a\0b", "row 2"),
    ],
)
def test_no_line_is_passed_over(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        settings_of(tmp_path, text)


@given(name=st.sampled_from([x for x in SETTINGS if "_FIELD" not in x]), value=TEXTS)
def test_any_value_is_read_or_refused(tmp_path_factory, name, value):
    try:
        settings = settings_of(tmp_path_factory.mktemp("project"), f"[plan]\n{name} = {value}")
    except InputError as error:
        assert "project.ini" in str(error)
    else:
        assert settings.keys() <= {name}
