"""The references are sums over IfcOpenShell's own meshes, or the authoring tool's figures."""

import functools
import math

import ifcopenshell.util.element
import pytest
from pytest import approx

from sitesupply.logistics.bim.opening import open_model
from sitesupply.logistics.bim.takeoff import take_off
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.folders import real_file


@functools.cache
def taken_off(name):
    log = Recorder()
    return take_off([open_model(real_file(f"ifc/{name}"), log)], log), log


def rows_of(name, ifc_class):
    rows = taken_off(name)[0].rows
    return rows[[ifc_class in classes for classes in rows["ifc_classes"]]]


@pytest.mark.parametrize(
    ("name", "ifc_class", "count", "volume_m3"),
    [
        ("archicad20_fzk_haus_ifc4.ifc", "IfcWall", 13, 54.504),
        ("archicad20_fzk_haus_ifc4.ifc", "IfcSlab", 4, 76.992),
        ("revit2011_duplex_2x3.ifc", "IfcSlab", 21, 125.330),
        ("revit2015_samplehouse_ifc4.ifc", "IfcSlab", 2, 81.957),
        ("revit2026_feet_4x3.ifc", "IfcWall", 1, 4.636),
        ("tekla_mini_project_2x3.ifc", "IfcBeam", 1949, 322.775),
        ("schependomlaan_archicad_walls_2x3.ifczip", "IfcWall", 134, 184.547),
        ("schependomlaan_archicad_floors_2x3.ifczip", "IfcSlab", 58, 251.454),
        ("schependomlaan_xella_blocks_2x3.ifc", "IfcBuildingElementPart", 749, 63.140),
        ("4d_pgsuper_bridge_4x3.ifc", "IfcBeam", 5, 5 * 778.3 * 0.3048**3),
    ],
)
def test_volumes(name, ifc_class, count, volume_m3):
    rows = rows_of(name, ifc_class)
    assert rows["guid"].nunique() == count
    assert rows["volume_m3"].sum() == approx(volume_m3, rel=0.002)


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcCovering"])
def test_wrongly_wound_surfaces_have_the_volume_that_revit_gives_them(ifc_class):
    rows = rows_of("revit2011_duplex_2x3.ifc", ifc_class)
    by_revit = sum(
        ifcopenshell.util.element.get_pset(element.entity, "PSet_Revit_Dimensions", "Volume")
        for element in set(rows["element"])
    )
    assert rows["volume_m3"].sum() == approx(by_revit, rel=0.005)


def test_mirrored_bars_do_not_cancel_each_other():
    rows = rows_of("allplan_rebar_2x3.ifc", "IfcReinforcingBar")
    by_hand_mm3 = 0
    for element in rows["element"]:
        for item in element.body.Items:
            (bar,) = item.MappingSource.MappedRepresentation.Items
            points = [point.Coordinates for point in bar.Directrix.Points]
            section = math.pi * element.entity.NominalDiameter**2 / 4
            by_hand_mm3 += section * sum(map(math.dist, points, points[1:]))
    assert len(rows) == 13
    assert rows["volume_m3"].sum() == approx(by_hand_mm3 / 1e9)


def test_the_thousandfold_slabs_are_named():
    assert "81,956.9 m3 stated" in taken_off("revit2015_samplehouse_ifc4.ifc")[1].warnings[0]


def test_little_of_the_tekla_model_is_measured_and_no_assembly_counts():
    takeoff, _ = taken_off("tekla_mini_project_2x3.ifc")
    assert len(takeoff.geometries[0].measured) < 150
    assert rows_of("tekla_mini_project_2x3.ifc", "IfcElementAssembly")["volume_m3"].isna().all()


def test_a_schema_before_ifc2x3_is_refused_by_name():
    with pytest.raises(InputError, match="IFC2X_FINAL is not supported"):
        open_model(real_file("ifc/adt_fzk_haus_ifc2x_final.ifc"))
