import pytest
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from sitesupply.tests.running import rows, write_csv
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


def points(page):
    return {line[0].key: line[0] for line in page.chart.lines}


def sellers():
    return [
        row["name"] for row in rows(layer_named("Suppliers and sites")) if row["role"] != "site"
    ]


@pytest.fixture
def designs(panel, tmp_path):
    """Ten units of wall, from one of three suppliers."""
    wall = {"component": "Wall", "quantity": 10, "unit": "m2", "site": "Mill", "lon": 3, "lat": 50}
    offers = (("Cheap", 10, 9, 3.1), ("Between", 12, 4, 3.2), ("Clean", 20, 2, 3.3))
    tables = {
        "COMPONENTS": [wall],
        "ALTERNATIVES": [{"component": "Wall", "alternative": "A", "material": "B", "amount": 1}],
        "SUPPLIERS": [
            {"supplier": name, "material": "B", "price": price, "carbon": kg, "lon": lon, "lat": 50}
            for name, price, kg, lon in offers
        ],
    }
    open_tab(panel, 2)
    page = panel.fronts[0]
    page.form.fill({n: str(write_csv(tmp_path / f"{n}.csv", t)) for n, t in tables.items()})
    click(page.find)
    wait(panel)
    assert panel.status.error.toPlainText() == ""
    return page


def test_a_click_maps_that_design(panel, designs):
    assert [(p.x, p.y) for _, p in sorted(points(designs).items())] == [
        (100, 90),
        (120, 40),
        (200, 20),
    ]
    assert sellers() == ["Between"]
    designs.form.fields["SUPPLIERS"].set_value(None)  # the front on show keeps its own inputs
    click_point(designs.chart, points(designs)[3])
    wait(panel)
    assert sellers() == ["Clean"]
    assert [group.name() for group in groups()] == ["Materials: design 3"]
    assert "saves 70 kg against the cheapest design, at 1,429 a tonne" in designs.figures.text()


def test_the_last_of_several_quick_choices_is_mapped(panel, designs):
    click_point(designs.chart, points(designs)[3])
    QTest.keyClick(designs.chart, Qt.Key.Key_Left)
    QTest.keyClick(designs.chart, Qt.Key.Key_Left)
    wait(panel)
    assert (sellers(), designs.chart.marked.key) == (["Cheap"], 1)


def test_weights_move_the_recommendation(panel, designs):
    click(designs.weighing.toggle)
    choose(designs.weights.best, "Carbon")
    choose(designs.weights.answers["carbon", "cost"], "9")
    click(designs.weights.weigh)
    wait(panel)
    assert designs.form.values()["WEIGHTS"] == "cost=0.1, carbon=0.9"
    assert sellers() == ["Clean"]


def test_three_criteria_are_weighed(panel):
    open_tab(panel, 2)
    choose(panel.front_choice, "Supply and transfers")
    page = panel.fronts[1]
    click(page.weighing.toggle)
    choose(page.weights.worst, "Time")
    answers = {("cost", "time"): "4", ("cost", "emissions"): "2", ("emissions", "time"): "2"}
    for pair, answer in answers.items():
        choose(page.weights.answers[pair], answer)
    click(page.weights.weigh)
    wait(panel)
    assert page.form.values()["WEIGHTS"] == "cost=0.5714, emissions=0.2857, time=0.1429"  # 4:2:1


def test_a_click_maps_that_plan_of_the_example(panel, tmp_path):
    open_tab(panel, 2)
    choose(panel.front_choice, "Supply and transfers")
    page = panel.fronts[1]
    answer_file_dialog(tmp_path)
    click(page.example)
    page.form.fill(page.form.values() | {"MAX_PLANS": "3"})
    click(page.find)
    wait(panel)
    other = next(point for point in points(page).values() if not point.name)
    click_point(page.chart, other)
    assert not panel.runner.busy
    flows = rows(layer_named("Flows"))
    assert {flow["plan"] for flow in flows} == {other.key}
    assert sum(flow["emissions"] for flow in flows) == pytest.approx(other.y)
    assert {place["plan"] for place in rows(layer_named("Center and sites"))} == {None}
    assert QgsProject.instance().mapLayersByName("Plan details") == []
    click(page.details)
    wait(panel)
    assert {row["plan"] for row in rows(layer_named("Plan details"))} == {other.key}
