"""The whole job, on two of the example's sites and on a straight road worked out by hand."""

import re
import shutil
from html.parser import HTMLParser

import openpyxl
import processing
import pytest
import shapely
from qgis.core import (
    QgsLayoutExporter,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsRasterLayer,
)

from sitesupply.logistics.project.settings_file import EXAMPLE_FOLDER, read_settings
from sitesupply.tests.folders import EXAMPLE, real_file
from sitesupply.tests.running import Log, as_text, make_layer, rows, run, write_csv

X, Y = 500_000, 5_000_000
MARKUP = "<b>=1+1 & $x$</b>"
TWO_SITES = [
    {"site": "Market Hall", "ifc": str(EXAMPLE / "models/market_hall.ifc")},
    {"site": "Mill Lofts", "ifc": str(EXAMPLE / "models/mill_lofts.ifc")},
]


def table(result, name):
    return rows(f"{result['PLAN']}|layername={name}")


def straight_road(material="Brick", site="Depot Lane", supplier="Kiln"):
    """100 t over 10 km at 2 per km. The site holds 5 t and the truck 25."""
    need = {"site": site, "activity": "Walls", "material": material, "quantity": 100, "unit": "t"}
    need |= {"start": "2027-03-01", "finish": "2027-03-31", "storage": 5}
    quote = {"supplier": supplier, "material": "brick", "price": 30, "fee_per_km": 2}
    road = shapely.LineString([(X, Y + 50), (X + 10_100, Y + 50)])
    return {
        "DEMAND": make_layer([need | {"geometry": shapely.Point(X + 10_050, Y + 50)}], "Point"),
        "SUPPLIERS": make_layer(
            [quote | {"capacity": 25, "geometry": shapely.Point(X + 50, Y + 50)}], "Point"
        ),
        "ROADS": make_layer([{"name": "Main", "geometry": road}], "LineString"),
    }


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    settings = read_settings(EXAMPLE_FOLDER)
    del settings["EXTRA_DEMAND"]
    settings |= {"SITES": write_csv(folder / "sites.csv", TWO_SITES), "CELL_SIZE": 200}
    return settings, run("planproject", **settings, OUTPUT=folder / "plan"), folder / "plan"


def test_a_plan_worked_out_by_hand(tmp_path):
    inputs = straight_road(site=MARKUP, supplier=MARKUP)
    result = run("planproject", **inputs, SETUP_COST=100, TITLE=MARKUP, OUTPUT=tmp_path)
    assert result["TOTAL_COST"] == pytest.approx(100 * 30 + 20 * 10 * 2)
    # A center at the gate takes 4 full trucks in place of 20 small loads.
    assert result["BEST_COST"] == pytest.approx(100 + 4 * 10 * 2)
    assert result["SAVING"] == pytest.approx(400 - 180)
    fullness = 5 / 13.6
    per_km = 2 * 0.65975 + fullness * (1.01203 - 0.65975)
    assert result["CARBON_KG"] == pytest.approx(20 * 10 * per_km)
    assert QgsRasterLayer(str(tmp_path / "cost_surface.tif")).isValid()

    page = Page(tmp_path / "report.html")
    assert "3,400.00" in page.text
    assert page.text.count(MARKUP) > 5
    assert "<b>=" not in (tmp_path / "report.html").read_text("utf-8")
    trucks = list(openpyxl.load_workbook(tmp_path / "schedule.xlsx")["Deliveries"].rows)[1:]
    assert [(row[1].value, row[1].data_type, row[3].value) for row in trucks] == [
        (MARKUP, "s", 5)
    ] * 20


def test_it_gives_what_its_steps_give(example):
    settings, result, _ = example
    steps = {name: settings[name] for name in ("ROADS", "VEHICLE_WEIGHT")}
    demand = [
        row
        for site in TWO_SITES
        for row in run(
            "ifcdemand", IFC=site["ifc"], SITE_NAME=site["site"], RULES=settings["RULES"]
        ).rows("DEMAND")
    ]
    key = ("site", "activity", "material", "quantity", "start")
    planned = table(result, "demand")
    assert [[row[k] for k in key] for row in planned] == [[row[k] for k in key] for row in demand]
    stored = f"{result['PLAN']}|layername=demand"
    chosen = run("selectsuppliers", DEMAND=stored, SUPPLIERS=settings["SUPPLIERS"], **steps)
    assert chosen["TOTAL_COST"] == pytest.approx(result["TOTAL_COST"])
    costs = {n: settings[n] for n in ("SETUP_COST", "HANDLING_COST", "EXCLUDE", "CELL_SIZE")}
    surface = run("costsurface", ORDERS=chosen["ORDERS"], **steps, **costs)
    assert surface["BEST_COST"] == pytest.approx(result["BEST_COST"])
    trucks = run(
        "truckmovements", ORDERS=chosen["ORDERS"], DELIVERIES=chosen["DELIVERIES"], **steps
    )
    assert trucks["CARBON_KG"] == pytest.approx(result["CARBON_KG"])


def test_the_report_needs_no_other_file_and_begins_with_the_decision(example):
    _, result, folder = example
    page = Page(folder / "report.html")
    assert page.links
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert not page.tags & {"script", "link"}
    headings = re.findall(r"<h2>(\w+)", (folder / "report.html").read_text("utf-8"))
    assert " ".join(headings) == (
        "Decision Map Costs Consolidation Delivery Traffic Assumptions Warnings Orders"
    )
    assert f"{result['TOTAL_COST']:,.2f}" in page.text


def test_the_project_opens_styled_and_timed_after_its_folder_has_moved(example, tmp_path):
    moved = shutil.copytree(example[2], tmp_path / "sent to the client")
    project = QgsProject()
    assert project.read(str(moved / "plan.qgz"))
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert all(layer.isValid() and str(moved) in layer.source() for layer in layers.values())
    assert layers["Orders by supplier"].renderer().type() == "categorizedSymbol"
    assert layers["Cost with a center here"].renderer().type() == "singlebandpseudocolor"
    assert layers["Sites"].labelsEnabled()
    assert layers["Deliveries"].temporalProperties().isActive()
    assert project.timeSettings().temporalRange().begin().date().year() == 2027
    (layout,) = project.layoutManager().printLayouts()
    assert layout.referenceMap().extent().contains(layers["Orders by supplier"].extent())
    sheet = QgsLayoutExporter(layout).renderPageToImage(0, dpi=30)
    assert len({sheet.pixel(x, sheet.height() // 2) for x in range(sheet.width())}) > 30


def test_the_toolbox_gets_the_plan_as_one_group(tmp_path):
    project, context = QgsProject.instance(), QgsProcessingContext()
    context.setProject(project)
    call = straight_road() | {"OUTPUT": str(tmp_path), "TITLE": "Lane"}
    processing.runAndLoadResults("sitesupply:planproject", call, Log(), context)
    (group,) = project.layerTreeRoot().children()
    assert group.name() == "Lane"
    names = [node.name() for node in group.findLayers()]
    assert names[:3] == ["Sites", "Best place for a center", "Suppliers"]
    assert len(names) == len(project.mapLayers())


def test_unquoted_demand_is_flagged_everywhere(tmp_path):
    run("planproject", **straight_road(), OUTPUT=tmp_path)
    result = run("planproject", **straight_road("Slate"), OUTPUT=tmp_path)
    assert (result["COMPLETE"], result["TOTAL_COST"], result["BEST_COST"]) == (False, 0, None)
    assert "100 t of Slate for Depot Lane" in Page(tmp_path / "report.html").text
    warnings = {row["warning"]: row for row in table(result, "warnings")}
    unquoted = next(row for text, row in warnings.items() if "Nobody quotes Slate" in text)
    assert (unquoted["place"], unquoted["geometry"].x) == ("Depot Lane", X + 10_050)
    assert table(result, "best_center") == []
    assert QgsRasterLayer(str(tmp_path / "cost_surface.tif")).width() == 1


def test_the_faults_of_all_sites_are_told_together(tmp_path):
    (tmp_path / "cut.ifc").write_bytes((EXAMPLE / "models/mill_lofts.ifc").read_bytes()[:9000])
    shutil.copy(tmp_path / "cut.ifc", tmp_path / "torn.ifc")
    inputs = {"SUPPLIERS": EXAMPLE / "quotes.csv", "ROADS": EXAMPLE / "roads.geojson"}
    for files, expected in (
        (("gone.ifc", "lost.ifc"), r"(?s)row 2, column 'ifc'.*gone.ifc.*row 3.*lost.ifc"),
        (("cut.ifc", "torn.ifc"), r"(?s)cut.ifc.*torn.ifc"),
    ):
        sites = write_csv(tmp_path / "sites.csv", [{"site": name, "ifc": name} for name in files])
        with pytest.raises(QgsProcessingException, match=expected):
            run("planproject", SITES=sites, **inputs, OUTPUT=tmp_path / "plan")
    assert not list(tmp_path.glob("plan/*"))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"DEMAND": None}, "Nothing says what is needed"),
        ({"IFC": TWO_SITES[0]["ifc"]}, "IFC and DEMAND are given"),
        ({"RULES": EXAMPLE / "rules.csv"}, "RULES cannot be used with DEMAND"),
    ],
)
def test_one_source_of_demand(changes, expected):
    with pytest.raises(QgsProcessingException, match=expected):
        run("planproject", **straight_road() | as_text(changes))


def test_a_model_without_dates_names_the_parameters(tmp_path):
    inputs = {"SUPPLIERS": EXAMPLE / "quotes.csv", "ROADS": EXAMPLE / "roads.geojson"}
    model = real_file("ifc/archicad20_fzk_haus_ifc4.ifc")
    with pytest.raises(QgsProcessingException, match="Set START and FINISH"):
        run("planproject", IFC=model, LOCATION="2.99,54.6 [EPSG:4326]", **inputs)
