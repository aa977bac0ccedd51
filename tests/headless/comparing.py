"""Holding results made without QGIS against the plugin's."""

import math

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal, ogr

from sitesupply.logistics.tables.frames import plain_values
from sitesupply.tests.running import as_layer, rows


def records(frame):
    """A frame's rows in the form of `running.rows`."""
    columns = {name: map(_plain, plain_values(frame[name])) for name in frame.columns}
    found = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return [{"geometry": None} | row for row in found]


def _plain(value):
    return value.date() if isinstance(value, pd.Timestamp) else value


def assert_same_rows(ours, plugins, name=""):
    assert len(ours) == len(plugins), name
    for our, their in zip(ours, plugins, strict=True):
        assert our.keys() - {"fid"} == their.keys() - {"fid"}, name
        for column in our.keys() - {"fid", "geometry"}:
            assert _same(our[column], their[column]), (name, column, our[column], their[column])
        assert _same_shape(our["geometry"], their["geometry"]), name


def _same(our, their):
    if isinstance(their, float) and our is not None:
        return math.isclose(our, their, rel_tol=1e-7, abs_tol=1e-7)
    return our == their


def _same_shape(our, their):
    their = their or None  # QGIS stores a missing point as an empty one
    if our is None or their is None:
        return our is their
    if our.area:  # each GEOS version starts a union's rings where it likes
        return our.symmetric_difference(their).area < 0.01
    return our.equals_exact(their, 0.001)


def assert_same_plan(ours, plugins):
    """Two plans' folders: every layer's fields, types and rows, and every cell of the surface."""
    names = layer_names(plugins)
    assert layer_names(ours) == names
    for name in names:
        our, their = (as_layer(f"{x / 'plan.gpkg'}|layername={name}") for x in (ours, plugins))
        assert _form(our) == _form(their), name
        assert_same_rows(rows(our), rows(their), name)
    our, their = (gdal.Open(str(folder / "cost_surface.tif")) for folder in (ours, plugins))
    assert our.GetGeoTransform() == pytest.approx(their.GetGeoTransform())
    assert our.GetSpatialRef().IsSame(their.GetSpatialRef())
    assert our.GetRasterBand(1).GetNoDataValue() == their.GetRasterBand(1).GetNoDataValue()
    np.testing.assert_allclose(*(np.frombuffer(x.ReadRaster()) for x in (our, their)), rtol=1e-9)


def layer_names(folder):
    layers = ogr.Open(str(folder / "plan.gpkg"))
    return sorted({layer.GetName() for layer in layers} - {"layer_styles"})


def _form(layer):
    fields = [(field.name(), field.typeName()) for field in layer.fields()]
    return fields, layer.wkbType(), layer.crs().authid()
