"""Every input and output table, declared once, by topic.

QGIS imports these modules when it starts, so they use the standard library alone.
"""
