"""A small IFC model whose elements offer alternatives."""

from ifcopenshell.api import project, pset, root, unit
from ifcopenshell.api.type import assign_type


def write_model(path, elements):
    """Each element is (class, properties, quantities, its type's properties or None)."""
    model = project.create_file("IFC4")
    root.create_entity(model, "IfcProject", name="Test")
    metres = [unit.add_si_unit(model, kind) for kind in ("LENGTHUNIT", "AREAUNIT", "VOLUMEUNIT")]
    unit.assign_unit(model, metres)
    for ifc_class, properties, quantities, of_type in elements:
        element = root.create_entity(model, ifc_class)
        _describe(model, element, properties)
        if quantities:
            stated = pset.add_qto(model, element, f"Qto_{ifc_class[3:]}BaseQuantities")
            pset.edit_qto(model, stated, properties=quantities)
        if of_type:
            its_type = root.create_entity(model, f"{ifc_class}Type", name="Standard")
            assign_type(model, [element], its_type)
            _describe(model, its_type, of_type)
    model.write(str(path))
    return path


def wall(area_m2, properties):
    return "IfcWall", properties, {"NetSideArea": float(area_m2), "NetVolume": area_m2 / 5}, None


def door(of_type, properties=None):
    return "IfcDoor", properties, None, of_type


def _describe(model, product, properties):
    if properties:
        pset.edit_pset(model, pset.add_pset(model, product, "Data"), properties=properties)
