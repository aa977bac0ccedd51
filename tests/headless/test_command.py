"""The command up to where it writes a plan, which test_install tries without QGIS."""

import pytest

from sitesupply.headless.command.main import main
from sitesupply.headless.command.project_folder import project_settings
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import SILENT
from sitesupply.tests.folders import EXAMPLE


@pytest.fixture
def project(tmp_path):
    assert main(["example", str(tmp_path)]) == 0
    return tmp_path


def names(folder, *files, **flags):
    for file in files:
        (folder / file).touch()
    settings = project_settings(folder, flags, SILENT)
    return {name: value.removeprefix(f"{folder}/") for name, value in settings.items()}


def test_the_example_never_overwrites(project, capsys):
    (project / "rules.csv").unlink()
    (project / "quotes.csv").write_text("mine")
    assert main(["example", str(project)]) == 3
    assert "already holds quotes.csv" in capsys.readouterr().err
    assert (project / "quotes.csv").read_text() == "mine"
    assert not (project / "rules.csv").exists()

    (project / "quotes.csv").unlink()
    assert main(["example", str(project)]) == 0
    assert (project / "rules.csv").read_bytes() == (EXAMPLE / "rules.csv").read_bytes()
    assert main(["example", str(project / "rules.csv")]) == 3


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["--suppliers", "none.csv", "--roads", "none.gpkg"], 1, "2 problems"),
        (["--cell-size", "1,5"], 1, "CELL_SIZE is '1,5'"),
        (["--cell-size", "1"], 1, "Raise CELL_SIZE"),
        (["--location", "-8.6,41.1"], 1, "LOCATION cannot be used with SITES"),
        (["--roads", ""], 1, "Nothing names the roads. Give --roads FILE"),
        (["--suppliers-price-field", "Preis"], 1, "Preis"),
        (["--output", str(EXAMPLE / "rules.csv")], 3, "rules.csv is a file"),
    ],
)
def test_a_fault_has_a_message_and_an_exit_code(project, capsys, words, code, message):
    assert main(["plan", str(project), *words]) == code
    log = capsys.readouterr().err
    assert message in log
    assert "Traceback" not in log
    assert not (project / "plan").exists()


@pytest.mark.parametrize(("words", "code"), [([], 2), (["plan", "--cell"], 2), (["plan", "-h"], 0)])
def test_the_command_line_is_checked(words, code, capsys):
    with pytest.raises(SystemExit) as caught:
        main(words)
    assert caught.value.code == code
    assert "usage: sitesupply" in "".join(capsys.readouterr())


def test_flags_override_the_file(project):
    settings = names(project, DEMAND="mine.csv", SETUP_COST="9", EXCLUDE="")
    assert (settings["DEMAND"], settings["SETUP_COST"]) == ("mine.csv", "9")
    assert settings["HANDLING_COST"] == "1.5"
    assert not {"SITES", "RULES", "EXTRA_DEMAND", "EXCLUDE"} & settings.keys()


def test_without_the_file_obvious_names_count(tmp_path):
    files = ("Quotes.XLSX", "~$Quotes.xlsx", "town.osm.pbf", "house.ifc", "rules.csv", "notes.csv")
    found = {"SUPPLIERS": "Quotes.XLSX", "ROADS": "town.osm.pbf", "RULES": "rules.csv"}
    assert names(tmp_path, *files) == found | {"IFC": "house.ifc"}
    with pytest.raises(InputError, match=r"any of house\.ifc, shed\.ifc could be IFC. Give --ifc"):
        names(tmp_path, "shed.ifc")
    assert names(tmp_path, IFC="shed.ifc") == found | {"IFC": "shed.ifc"}
    # An earlier plan's workbook is no schedule of the works.
    later = names(tmp_path, "sites.csv", "plan.gpkg", "schedule.xlsx")
    assert later == found | {"SITES": "sites.csv"}
