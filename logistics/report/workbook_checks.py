"""Workbook cells that explain themselves, and refuse what the table's reader would."""

from __future__ import annotations

import textwrap

from openpyxl.worksheet.datavalidation import DataValidation

from sitesupply.logistics.tables.schema import Column, Kind

# Excel calls a workbook with longer ones damaged.
_LONGEST_TITLE, _LONGEST_PROMPT = 32, 255
_ANY_NUMBER = 1e15


def cell_check(column: Column, prompt: str) -> DataValidation:
    """For the cells of a column. `prompt` shows while one of them is selected."""
    check = DataValidation(allow_blank=True, showInputMessage=True, showErrorMessage=True)
    check.promptTitle = check.errorTitle = column.label[:_LONGEST_TITLE]
    check.prompt = textwrap.shorten(prompt, _LONGEST_PROMPT, placeholder=" …")
    if choices := ("yes", "no") if column.kind is Kind.FLAG else column.choices:
        check.type, check.formula1 = "list", f'"{",".join(choices)}"'
        check.error = f"Please choose one of: {', '.join(choices)}."
    elif column.kind is Kind.DATE:
        check.type, check.operator, check.formula1 = "date", "greaterThan", "DATE(1950,1,1)"
        check.error = "Please type a date, such as 2027-03-15."
    elif column.kind is not Kind.TEXT:
        _limit_numbers(check, column)
    return check


def _limit_numbers(check: DataValidation, column: Column) -> None:
    least = 0 if column.positive else column.minimum
    check.type = "whole" if column.kind is Kind.INTEGER else "decimal"
    check.formula1 = f"{-_ANY_NUMBER if least is None else least:.16g}"
    if column.maximum is not None:
        check.operator, check.formula2 = "between", f"{column.maximum:.16g}"
        allowed = f" {'up' if least is None else f'from {check.formula1}'} to {check.formula2}"
    elif column.positive:
        check.operator, allowed = "greaterThan", " above 0"
    else:
        check.operator = "greaterThanOrEqual"
        allowed = "" if least is None else f" of {check.formula1} or more"
    check.error = f"Please type a {column.kind.value}{allowed}, without a unit or currency sign."
