"""Importing Shapely into a program that has a GEOS library of its own."""

from __future__ import annotations

import importlib
import os
import sys


def load_shapely() -> None:
    """Call this before anything else imports Shapely.

    On Linux, a Shapely wheel would take from QGIS's GEOS the functions which that has, and the
    newer ones from its own. Geometries then pass between two versions, and QGIS aborts.
    """
    own_libraries_first = getattr(os, "RTLD_DEEPBIND", 0)
    if "shapely" in sys.modules or not own_libraries_first:
        return
    importlib.import_module("numpy")  # which Shapely imports, and which is to load as usual
    flags = sys.getdlopenflags()
    sys.setdlopenflags(flags | own_libraries_first)
    try:
        importlib.import_module("shapely")
    finally:
        sys.setdlopenflags(flags)
