"""Parameters by their public names, and what they mean, alike with QGIS and without.

QGIS imports these modules when it starts, so they import nothing heavy until they are called.
"""
