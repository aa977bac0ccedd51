import shutil

import pytest
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QTextDocumentFragment
from qgis.PyQt.QtWidgets import QLabel, QToolButton

from sitesupply.tests.running import make_layer, rows, run, write_csv
from sitesupply.tests.ui.panel.clicking import (
    answer_file_dialog,
    choose,
    click,
    click_point,
    groups,
    layer_named,
    open_tab,
    wait,
)
from sitesupply.ui.plan.refreshing import show_plan

NEED = {"site": "<b>Mill", "activity": "Walls", "unit": "t", "start": "2027-03-01"}
NEED |= {"finish": "2027-03-31", "lon": 3.02, "lat": 0}
ROAD = '{"type": "LineString", "coordinates": [[3, 0], [3.02, 0]]}'
TRIP_COST = 2 * 2.2264  # a fee of 2 for each km of 0.02 degrees along the equator


def write_inputs(folder, cheap="<i>Near", price=10, materials=("Brick", "Glass")):
    """100 t of brick, in trucks of 25 t. Nobody sells glass."""
    quote = {"material": "Brick", "unit": "t", "fee_per_km": 2, "capacity": 25, "lon": 3, "lat": 0}
    quotes = [
        quote | {"supplier": cheap, "price": price},
        quote | {"supplier": "Dear", "price": 11},
    ]
    needs = [NEED | {"material": material, "quantity": 100} for material in materials]
    (folder / "roads.geojson").write_text(ROAD)
    return {
        "DEMAND": str(write_csv(folder / "demand.csv", needs)),
        "SUPPLIERS": str(write_csv(folder / "quotes.csv", quotes)),
        "ROADS": str(folder / "roads.geojson"),
        "OUTPUT": str(folder / "plan"),
        "CURRENCY": "EUR",
    }


@pytest.fixture(scope="module")
def made_plan(tmp_path_factory):
    return run("planproject", **write_inputs(tmp_path_factory.mktemp("inputs")))["OUTPUT"]


@pytest.fixture
def folder(panel, made_plan, tmp_path):
    """Of an earlier plan, which has moved, and is open in the panel."""
    shutil.copytree(made_plan, tmp_path / "plan")
    open_tab(panel, 1)
    answer_file_dialog(tmp_path / "plan")
    click(panel.results.earlier)
    wait(panel)
    return tmp_path / "plan"


def test_totals_and_files(panel, desktop, folder):
    results = panel.results
    assert results.total.text() == "1,018 EUR"  # 100 t at 10, and 4 trips
    assert results.trips.text() == "4"
    assert results.gap.isVisible() and results.gap.text().endswith("nobody supplies: 1.")
    for button in results.files.values():
        click(button)
    names = ("report.html", "schedule.xlsx", "plan.qgz", "")
    assert list(map(str, desktop.opened)) == [str(folder / name) for name in names]


def test_a_warning_zooms_to_its_site(panel, canvas, folder):
    card = next(x for x in panel.results.warnings.cards if "Glass" in x.findChild(QLabel).text())
    zoom = card.findChild(QToolButton)
    assert zoom.toolTip() == "<qt>Zoom to &lt;b&gt;Mill</qt>"
    click(zoom)
    (site,) = layer_named("Sites").getFeatures()
    assert canvas.center().distance(site.geometry().asPoint()) < 1


def test_an_orders_cost_against_its_deliveries(panel, folder):
    view = panel.results.orders
    assert view.verdict.text() == "Not ordered: no quote."
    choose(view.order, "Brick")
    for line, material_cost in zip(view.chart.lines, (1000, 1100), strict=True):
        assert [p.y for p in line] == pytest.approx(
            [material_cost + count * TRIP_COST for count in range(1, 11)], abs=0.1
        )
        assert [p.x for p in line if p.faint] == [1, 2, 3]
    assert view.chart.marked.x == 4
    click_point(view.chart, view.chart.lines[1][1])
    assert view.detail.text().startswith("Dear, deliveries: 2. Total 1,108.9")
    assert view.detail.text().endswith("over truck capacity.")

    assert "<i>Near" in QTextDocumentFragment.fromHtml(view.legend.text()).toPlainText()
    guessing = [x for x in panel.findChildren(QLabel) if x.textFormat() == Qt.TextFormat.AutoText]
    assert guessing == []


def test_the_chart_takes_the_text_colour_of_a_dark_theme(panel, folder):
    panel.setStyleSheet("QLabel { color: #ffffff; background: #000000; }")
    choose(panel.results.orders.order, "Brick")
    picture = panel.results.orders.chart.grab().toImage()
    title = [picture.pixelColor(x, y).lightness() for x in range(50) for y in range(14)]
    assert min(title) < 30 and max(title) > 200


def test_planning_again_refreshes_the_open_layers_and_layout(panel, made_plan, tmp_path):
    project = QgsProject.instance()
    assert project.read(str(shutil.copytree(made_plan, tmp_path / "plan") / "plan.qgz"))
    wait(panel)
    assert panel.results.total.text() == "1,018 EUR"
    orders, surface = layer_named("Orders by supplier"), layer_named("Cost with a center here")
    choose(panel.plan.source, "No model")
    panel.plan.form.fill(write_inputs(tmp_path, "Other", price=9, materials=["Brick"]))
    click(panel.plan.plan)
    wait(panel)
    assert layer_named("Orders by supplier") is orders and orders.temporalProperties().isActive()
    assert [row["supplier"] for row in rows(orders)] == ["Other"]
    assert [each.label() for each in orders.renderer().categories()] == ["Other"]
    assert layer_named("Cost with a center here") is surface
    assert surface.isValid() and surface.renderer().type() == "singlebandpseudocolor"
    (group,) = groups()
    assert sorted(group.findLayerIds()) == sorted(project.mapLayers())
    assert panel.results.total.text() == "918 EUR" and not panel.results.gap.isVisible()
    (layout,) = project.layoutManager().printLayouts()
    assert layout.itemById("figures").text().startswith("Total cost: 918 EUR")


def test_a_failed_run_leaves_the_open_plan_whole(panel, folder):
    open_tab(panel, 0)
    choose(panel.plan.source, "No model")
    panel.plan.form.fill(write_inputs(folder.parent, cheap=""))
    click(panel.plan.plan)
    wait(panel)
    assert "supplier" in panel.status.error.toPlainText()
    assert all(layer.isValid() for layer in QgsProject.instance().mapLayers().values())


def test_the_users_own_layer_in_the_group_is_kept(panel, folder):
    own = QgsProject.instance().addMapLayer(make_layer([{"note": "mine"}]), False)
    groups()[0].addLayer(own)
    show_plan(QgsProject.instance(), folder)
    assert groups()[1].findLayerIds() == [own.id()]


def test_a_folder_without_a_plan_is_refused(panel, tmp_path):
    open_tab(panel, 1)
    answer_file_dialog(tmp_path)
    click(panel.results.earlier)
    assert "holds no plan" in panel.status.error.toPlainText()
    assert groups() == []
