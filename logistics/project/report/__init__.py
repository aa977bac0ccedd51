"""The report and the workbook that a planner hands in."""
