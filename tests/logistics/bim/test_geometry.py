import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sitesupply.logistics.bim import meshes
from sitesupply.logistics.bim.kinds import Form
from sitesupply.logistics.bim.mending import mended
from sitesupply.logistics.bim.mesh_figures import Mesh, mesh_figures
from sitesupply.logistics.bim.opening import open_model
from sitesupply.logistics.bim.takeoff import take_off
from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.bim.models import CUBE_FACES, Building, taken_off, totals

SIZES = st.tuples(st.floats(2, 30), st.floats(0.01, 0.5), st.floats(1, 4))
ANGLES = st.floats(0, 6.28)


def box_triangles(size, angle=0.0):
    corners = np.array([(i, j, k) for k in (0, 1) for j in (0, 1) for i in (0, 1)]) * size
    cosine, sine = math.cos(angle), math.sin(angle)
    corners = corners @ np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])
    triangles = [each for a, b, c, d in CUBE_FACES for each in ((a, b, c), (a, c, d))]
    return corners[triangles] + (450_000, 5_400_000, 100)


def as_mesh(triangles):
    return Mesh(triangles, np.zeros(len(triangles), int))


@settings(max_examples=30)
@given(SIZES, ANGLES)
def test_a_turned_box_far_from_the_origin(size, angle):
    length, thickness, height = size
    figures = mesh_figures(as_mesh(box_triangles(size, angle)), Form.WALL)
    assert figures == approx((length * thickness * height, length * height, length), rel=1e-5)


@settings(max_examples=40)
@given(SIZES, ANGLES, st.sets(st.integers(0, 11), min_size=1, max_size=6))
def test_an_open_box_never_gives_a_wrong_volume(size, angle, missing):
    mesh = as_mesh(np.delete(box_triangles(size, angle), list(missing), axis=0))
    volume = mesh_figures(mesh, Form.SOLID).volume_m3
    assert volume is None or volume == approx(math.prod(size), rel=0.005)
    assert volume is not None or mended(mesh) is None


@settings(max_examples=30)
@given(SIZES, st.sets(st.integers(0, 11)), st.sets(st.integers(0, 11), max_size=3))
def test_turned_and_doubled_faces_are_mended(size, turned, doubled):
    triangles = box_triangles(size)
    triangles[list(turned)] = triangles[list(turned), ::-1]
    mesh = mended(as_mesh(np.concatenate([triangles, triangles[list(doubled)]])))
    assert mesh_figures(mesh, Form.SOLID).volume_m3 == approx(math.prod(size), rel=1e-5)


def test_open_geometry_is_flagged_and_not_measured(tmp_path):
    building = Building()
    building.add("IfcFooting", [building.shell((2, 2, 2), CUBE_FACES[1:])], "Lidless")
    building.add("IfcFooting", [building.shell((2, 2, 2), CUBE_FACES[2:])], "Stated", NetVolume=8)
    building.add("IfcCovering", [building.shell((2, 3, 1), CUBE_FACES[:1])], "Flat")
    wrongly_wound = (CUBE_FACES[0][::-1], *CUBE_FACES[1:])
    building.add("IfcFooting", [building.shell((2, 2, 2), wrongly_wound)], "Mended")
    takeoff, log = taken_off(tmp_path, building)
    assert takeoff.rows["volume_m3"].tolist() == approx([math.nan, 8, math.nan, 8], nan_ok=True)
    assert takeoff.rows["area_m2"][2] == approx(6)
    assert [element.flagged for element in takeoff.elements] == [True, True, True, False]
    assert "missing from the demand: 1 element" in log.warnings[0]
    assert "Open or broken geometry" in log.warnings[1]


def test_a_solid_that_cannot_be_built_is_flagged(tmp_path):
    building = Building()
    building.add("IfcFooting", [building.box(1, 1, 0)], "None of it")
    building.add("IfcFooting", [building.box(1, 1, 1), building.box(1, 1, -1)], "Half of it")
    takeoff, _ = taken_off(tmp_path, building)
    assert [element.flagged for element in takeoff.elements] == [True, True]


def test_mapped_shapes_are_scaled_mirrored_and_meshed_once(tmp_path, monkeypatch):
    built = []
    monkeypatch.setattr(meshes, "_mesh", lambda g, real=meshes._mesh: built.append(g) or real(g))
    building = Building(unit="mm")
    source = building.source(building.shell((1, 2, 3)))
    for index in range(20):
        building.add("IfcFooting", [building.mapped(source)], "Plain", (index, 0, 0))
    building.add("IfcFooting", [building.mapped(source, scale=2.0)], "Doubled")
    pair = [building.mapped(source), building.mapped(source, (5, 0, 0), mirrored=True)]
    building.add("IfcFooting", pair, "Mirrored pair")
    takeoff, _ = taken_off(tmp_path, building)
    assert totals(takeoff) == approx({"Plain": 120, "Doubled": 48, "Mirrored pair": 12})
    assert len(built) == 3


ARC = shapely.LineString([(5 * math.cos(a), 5 * math.sin(a)) for a in np.linspace(0, math.pi, 40)])


@pytest.mark.parametrize("axis", [ARC, shapely.LineString([(0, 0), (6, 0), (6, 4)])])
def test_a_bent_wall_has_its_developed_area(tmp_path, axis):
    outline = axis.buffer(0.1, cap_style="flat", join_style="mitre")
    building = Building()
    building.add("IfcWall", [building.prism(outline.exterior.coords[:-1], 3)], "Brick")
    assert taken_off(tmp_path, building)[0].rows["area_m2"][0] == approx(3 * axis.length, rel=0.01)


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcSlab", "IfcBeam", "IfcFooting"])
@pytest.mark.parametrize("size", [(6, 0.3, 2), (0.3, 6, 2), (6, 4, 0.2), (0.3, 0.4, 3)])
def test_formulas_agree_with_meshes(tmp_path, ifc_class, size):
    building = Building(unit="mm")
    building.add(ifc_class, size, "By formula")
    building.add(ifc_class, [building.shell(size)], "By mesh")
    rows = taken_off(tmp_path, building)[0].rows[["volume_m3", "area_m2", "length_m"]].to_numpy()
    assert rows[0] == approx(rows[1], nan_ok=True)


def test_cancel_stops_the_meshing(tmp_path, monkeypatch):
    built = []
    monkeypatch.setattr(meshes, "_mesh", lambda g, real=meshes._mesh: built.append(g) or real(g))
    building = Building()
    for index in range(50):
        building.add("IfcFooting", [building.shell((1 + index, 1, 1))])
    log = Recorder()
    log.cancelled = lambda: len(built) >= 3
    with pytest.raises(CancelledError):
        take_off([open_model(building.save(tmp_path / "many.ifc"))], log)
    assert len(built) == 3
