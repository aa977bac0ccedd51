import pytest
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QScrollArea

from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import make_layer
from sitesupply.tests.ui.panel.clicking import (
    LEFT,
    answer_file_dialog,
    choose,
    click,
    groups,
    layer_named,
    open_tab,
    type_into,
    wait,
)


@pytest.fixture
def example(panel, tmp_path):
    answer_file_dialog(tmp_path)
    click(panel.plan.example)
    wait(panel)
    return tmp_path / "riverton"


def test_the_example_is_copied_filled_in_and_mapped(panel, canvas, example):
    values = panel.plan.form.values()
    assert (example / "quotes.csv").read_bytes() == (EXAMPLE / "quotes.csv").read_bytes()
    assert values["SITES"] == str(example / "sites.csv")
    assert values["OUTPUT"] == str(example / "plan")
    assert (values["VEHICLE_WEIGHT"], values["HANDLING_COST"]) == (32, 1.5)
    assert panel.plan.more.toggle.text() == "More (3 filled in)"
    assert layer_named("Sites").featureCount() == 5
    assert {"Sites", "Suppliers", "Roads"} <= {layer.name() for layer in canvas.layers()}
    assert canvas.extent().contains(QgsPointXY(500_000, 6_050_000))  # 3 E, 54.6 N in UTM


def test_opening_the_example_again_keeps_the_users_changes(panel, example):
    (example / "rules.csv").write_text("mine")
    answer_file_dialog(example)
    click(panel.plan.example)
    assert (example / "rules.csv").read_text() == "mine"
    assert len(groups()) == 1 and QgsProject.instance().count() == 4


def test_the_example_is_not_mixed_into_other_files(panel, tmp_path):
    (tmp_path / "riverton").mkdir()
    (tmp_path / "riverton" / "sites.csv").write_text("mine")
    answer_file_dialog(tmp_path)
    click(panel.plan.example)
    assert "other files" in panel.status.error.toPlainText()
    assert [path.name for path in (tmp_path / "riverton").iterdir()] == ["sites.csv"]


def test_plan_names_what_is_still_to_choose(panel):
    click(panel.plan.plan)
    assert panel.status.error.toPlainText() == "Still to choose: IFC model, Quotes, Roads, Folder."
    assert not panel.runner.busy


def test_one_model_is_planned_at_a_place_clicked_on_the_map(panel, canvas, example):
    fields = panel.plan.form.fields
    click(panel.plan.clear)
    assert panel.plan.form.values() == {}
    for name, path in (("IFC", "models/mill_lofts.ifc"), ("OUTPUT", "transfers")):
        answer_file_dialog(example / path)
        click(fields[name].browse)
    choose(fields["SUPPLIERS"].editor, "Suppliers")
    choose(fields["ROADS"].editor, "Roads")
    click(fields["LOCATION"].pick)
    clicked = canvas.getCoordinateTransform().toMapCoordinates(320, 230)
    QTest.mouseClick(canvas.viewport(), LEFT, pos=QPoint(320, 230))
    assert not fields["LOCATION"].pick.isChecked()
    type_into(fields["TITLE"].editor, "Lofts")
    click(panel.plan.plan)
    wait(panel)
    assert panel.results.title.text() == "Lofts", panel.status.error.toPlainText()
    plan, inputs = groups()
    (site,) = next(x.layer() for x in plan.findLayers() if x.name() == "Sites").getFeatures()
    assert site.geometry().asPoint().distance(clicked) < 1
    assert plan.isVisible() and not inputs.isVisible()


def test_cancel_stops_the_run_and_writes_nothing(panel, example):
    click(panel.plan.plan)
    assert not panel.plan.plan.isEnabled()
    click(panel.status.cancel)
    wait(panel)
    assert panel.status.note.text() == "Cancelled."
    assert panel.plan.plan.isEnabled() and not (example / "plan" / "plan.gpkg").exists()


def test_bad_input_is_shown_as_plain_text(panel, example):
    (example / "quotes.csv").write_text("supplier,material,price\nA,Brick,<b>dear</b>\n")
    click(panel.plan.plan)
    wait(panel)
    assert panel.status.error.isVisible()
    assert "quotes.csv, row 2" in panel.status.error.toPlainText()
    assert "<b>dear</b>" in panel.status.error.toPlainText()


def test_a_removed_layer_is_missed_and_not_ignored(panel, example):
    click(panel.plan.more.toggle)
    choose(panel.plan.form.fields["AVOID"].editor, "River")
    QgsProject.instance().removeMapLayer(layer_named("River"))
    click(panel.plan.plan)
    wait(panel)
    assert "AVOID" in panel.status.error.toPlainText()


def test_the_full_dialog_gets_the_fields_on_show(panel, desktop, example):
    choose(panel.plan.source, "No model")
    type_into(panel.plan.form.fields["SETUP_COST"].editor, "900")
    click(panel.plan.dialog)
    ((algorithm, values),) = desktop.opened
    assert (algorithm, values["SETUP_COST"]) == ("sitesupply:planproject", 900)
    assert not {"SITES", "RULES", "EXTRA_DEMAND"} & values.keys()


def test_settings_without_a_field_are_shown_and_never_rounded(panel, tmp_path):
    ini = tmp_path / "project.ini"
    ini.write_text("[plan]\nHANDLING_COST = 0.125\nCELL_SIZE = 400\nSTART = 2027-03-01\n")
    answer_file_dialog(ini)
    click(panel.plan.load)
    form = panel.plan.form
    kept = {"START": "2027-03-01", "OUTPUT": str(tmp_path / "plan")}
    assert form.values() == kept | {"HANDLING_COST": "0.125", "CELL_SIZE": "400"}
    click(form.drop_others)
    assert form.values() == kept


def test_a_layers_name_stays_text(panel):
    layer = make_layer([{"geometry": "LineString(0 0, 1 1)", "<b>x": 1}], "LineString")
    layer.setName("<b>Roads")
    QgsProject.instance().addMapLayer(layer)
    roads = panel.plan.form.fields["ROADS"]
    choose(roads.editor, "<b>Roads")
    assert roads.value() == layer.id()
    roads.set_value("/data/<b>roads.gpkg")
    assert roads.editor.toolTip() == "<qt>/data/&lt;b&gt;roads.gpkg</qt>"


def test_scrolling_over_a_cost_does_not_change_it(panel):
    field = panel.plan.form.fields["SETUP_COST"]
    keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    place, turn = QPointF(5, 5), QPoint(0, 120)
    wheel = QWheelEvent(place, place, QPoint(), turn, *keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(field.editor, wheel)
    assert field.value() is None


def test_missing_packages_get_a_banner(panel, desktop):
    assert not panel.banner.isVisible()
    desktop.missing = "Missing: highspy."
    panel.check_packages()
    click(panel.install)
    assert (panel.missing.text(), desktop.opened) == ("Missing: highspy.", ["installer"])


def test_every_page_fits_a_narrow_dock(panel, example):
    click(panel.plan.more.toggle)
    for index in range(panel.tabs.count()):
        open_tab(panel, index)
        wait(panel)
        assert panel.width() == 350
        shown = [area for area in panel.findChildren(QScrollArea) if area.isVisible()]
        assert [area.horizontalScrollBar().maximum() for area in shown] == [0]
