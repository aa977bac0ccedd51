"""One table, written in each of the ways that people save and type."""

import csv
import io
import zipfile
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import cycle
from xml.sax.saxutils import escape

import openpyxl

from sitesupply.logistics.tables.schema import Kind

_MONEY_UNITS = ("", "/unit", "/km", "/m2", "/unit/km", "/unit/days")
_MONTHS = "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez"


@dataclass(frozen=True)
class Habit:
    """`rows` hold str, float, date, bool or None, under `columns` of a declared table."""

    ending: str = ".csv"
    encoding: str = "utf-8"
    delimiter: str = ","
    newline: str = "\n"
    marks: str = "."
    """The decimal mark, then any thousands separator."""
    money: str = "{}"
    day: object = date.isoformat
    flags: tuple = (("yes", "no"),)
    header: object = None
    padded: bool = False
    title: bool = False
    all_text: bool = False

    def cells(self, columns, rows):
        flags = cycle(self.flags)
        lines = [[self.header(c) if self.header else c.name for c in columns]]
        for row in rows:
            lines.append([self._cell(*pair, flags) for pair in zip(columns, row, strict=True)])
        if self.padded:
            lines = [[f" {x}\u00a0 " if isinstance(x, str) else x for x in line] for line in lines]
        if self.title:
            blank = [None] * len(columns)
            lines = [["Plan, as of March"], ["Draft, not final"], [], *lines, blank, []]
            lines.insert(5, blank)
        return lines

    def write(self, stem, columns, rows):
        path, lines = stem.with_suffix(self.ending), self.cells(columns, rows)
        if self.ending != ".csv":
            return {".xlsx": write_xlsx, ".ods": write_ods}[self.ending](path, {"Sheet1": lines})
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter, lineterminator=self.newline).writerows(lines)
        path.write_bytes(text.getvalue().encode(self.encoding))
        return path

    def _cell(self, column, value, flags):
        if value is None or isinstance(value, str) or not (self.ending == ".csv" or self.all_text):
            return value
        if isinstance(value, bool):
            return next(flags)[not value]
        if isinstance(value, date):
            return self.day(value)
        text = f"{value:,}" if self.marks[1:] else repr(value)
        if len(text.partition(".")[2]) == 3:
            text += "0"  # or nothing might settle it
        text = text.translate({ord("."): self.marks[0], ord(","): self.marks[1:]})
        is_money = column.kind is Kind.NUMBER and column.unit in _MONEY_UNITS
        return self.money.format(text) if is_money else text


def _with_unit(column):
    unit = {"unit": "units", "°": "°", "share": ""}.get(column.unit, column.unit)
    unit = "EUR" + unit if unit.startswith("/") else unit
    return f"{column.name} [{unit}]" if unit else column.name


def _shouted(column):
    return column.name.upper().replace("_", " ")


GERMAN = Habit(encoding="cp1252", delimiter=";", newline="\r\n", marks=",.", money="{} €")
MESSY = replace(
    GERMAN,
    day="{:%d.%m.%Y}".format,
    flags=(("JA", "nein"),),
    header=_shouted,
    padded=True,
    title=True,
)
HABITS = {
    "byte-order mark": Habit(encoding="utf-8-sig"),
    "UTF-16 with tabs": Habit(encoding="utf-16", delimiter="\t", newline="\r\n"),
    "UTF-16 without a mark": Habit(encoding="utf-16-be"),
    "Windows code page": Habit(encoding="cp1252", newline="\r\n"),
    "old Macintosh lines": Habit(newline="\r"),
    "semicolons and decimal commas": Habit(delimiter=";", marks=","),
    "thousands and euros": GERMAN,
    "thousands and dollars": Habit(marks=".,", money="${}"),
    "thousands and francs": Habit(marks=".'", money="CHF {}"),
    "thousands with narrow spaces": Habit(delimiter=";", marks=",\u202f"),
    "letter case and spaces": Habit(header=_shouted, padded=True),
    "labels as headers": Habit(header=lambda column: column.label),
    "units in headers": Habit(header=_with_unit),
    "title and empty rows": Habit(title=True),
    "XLSX": Habit(".xlsx", title=True),
    "XLSX of texts": replace(MESSY, ending=".xlsx", all_text=True),
    "ODS": Habit(".ods", title=True),
    "dotted dates": Habit(day="{:%d.%m.%y}".format),
    "British dates": Habit(day="{:%d/%m/%Y}".format),
    "American dates": Habit(day=lambda day: f"{day.month}/{day.day}/{day.year} 8:00 AM"),
    "month names": Habit(day=lambda x: f"Mo, {x.day}. {_MONTHS.split()[x.month - 1]} {x.year}"),
    "serial dates": Habit(day=lambda day: str(day.toordinal() - date(1899, 12, 30).toordinal())),
    "yes and no": Habit(flags=(("TRUE", "False"), ("Y", "n"), ("1", "0"), ("x", "Nein"))),
    "all at once": MESSY,
}


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save(path)
    return path


def write_ods(path, sheets, prolog="", styles=""):
    """A sheet is its lines of cells, or the XML of its rows."""
    tables = "".join(
        f'<table:table table:name="{title}" table:style-name="{title}">'
        f"{lines if isinstance(lines, str) else _ods_rows(lines)}</table:table>"
        for title, lines in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"{prolog}<office:document-content {spaces}>{styles}<office:body><office:spreadsheet>"
            f"{tables}</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def _ods_rows(lines):
    rows = ("".join(map(_ods_cell, line or [None])) for line in lines)
    return "".join(f"<table:table-row>{cells}</table:table-row>" for cells in rows)


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, bool):
        typed = f'"boolean" office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, date | datetime):
        typed = f'"date" office:date-value="{value.isoformat()}"'
    else:
        typed = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = escape(str(value))
    return f"<table:table-cell office:value-type={typed}><text:p>{text}</text:p></table:table-cell>"
