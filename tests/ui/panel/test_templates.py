import openpyxl
import pytest

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.progress import SILENT, Recorder
from sitesupply.logistics.report.template import write_template
from sitesupply.logistics.tables.files import load_tables
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.layout import check_header
from sitesupply.plugin.provider import algorithm_classes
from sitesupply.processing_algorithms.support.parameters import TableInput
from sitesupply.tests.ui.panel.clicking import answer_file_dialog
from sitesupply.ui.panel.templates import template_tables

TABLES = {
    f"{topic}: {title}": table
    for topic, tables in template_tables().items()
    for title, table in tables.items()
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_header_is_read_as_its_own_column(table, tmp_path):
    write_template(table, tmp_path / "blank.xlsx")
    (raw,) = load_tables(tmp_path / "blank.xlsx", table)
    header, problems, log = find_header(raw, table), Problems(), Recorder(SILENT)
    check_header(raw.file, table, header, {}, problems, log)
    wanted = [column.name for column in table.stored_columns if column.name != "format_version"]
    assert {n: cell.position for n, cell in header.columns.items()} == {
        name: position for position, name in enumerate(wanted)
    }
    assert (problems.found, list(log.warnings)) == ([], [])


def test_every_table_that_people_type_has_a_template():
    inputs = [x for each in algorithm_classes() for x in each.declarations]
    read = {each.table.name for each in inputs if isinstance(each, TableInput)}
    from_other_algorithms = {"orders", "deliveries", "activities", "earlier demand"}
    assert read - {table.name for table in TABLES.values()} <= from_other_algorithms


def test_the_menu_saves_and_opens_a_template(panel, desktop, tmp_path):
    quotes = panel.plan.templates.menu().actions()[0].menu().actions()[0]
    answer_file_dialog(tmp_path / "mine")
    quotes.trigger()
    assert desktop.opened == [str(tmp_path / "mine.xlsx")]
    assert openpyxl.load_workbook(tmp_path / "mine.xlsx").active["A1"].value == "Supplier"
