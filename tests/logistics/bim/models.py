"""Small IFC models, built in code for any schema."""

import itertools

import ifcopenshell
import ifcopenshell.guid

from sitesupply.logistics.bim.opening import open_model
from sitesupply.logistics.bim.takeoff import take_off
from sitesupply.logistics.progress import Recorder

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
CUBE_FACES = (
    (0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5),
)  # fmt: skip
"""Underside, top and the four sides, all facing outwards."""
_UNIT_M = {"m": 1.0, "mm": 0.001, "ft": 0.3048}


class Building:
    """Sizes and positions are given in metres, and written in the model's unit."""

    def __init__(self, schema="IFC4", unit="m", name="Depot", first_guid=1):
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self._unit_m = _UNIT_M[unit]
        self._guids = itertools.count(first_guid)
        self._materials = {}
        self.context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes()
        )
        units = [self.unit("LENGTHUNIT", unit)]
        units += [self.unit(kind, "ft") for kind in ("AREAUNIT", "VOLUMEUNIT") if unit == "ft"]
        self.project = self.rooted(
            "IfcProject",
            Name=name,
            RepresentationContexts=[self.context],
            UnitsInContext=self.new("IfcUnitAssignment", units),
        )
        self.site = self.rooted("IfcSite", Name="Default", ObjectPlacement=self.place())
        self.storey = self.rooted("IfcBuildingStorey", Name="Level 1")
        self.aggregate(self.project, self.site)
        self.aggregate(self.site, self.storey)

    def unit(self, kind, unit):
        power = {"LENGTHUNIT": 1, "AREAUNIT": 2, "VOLUMEUNIT": 3}[kind]
        name = ("METRE", "SQUARE_METRE", "CUBIC_METRE")[power - 1]
        si = self.new("IfcSIUnit", None, kind, "MILLI" if unit == "mm" else None, name)
        if unit != "ft":
            return si
        factor = self.new("IfcMeasureWithUnit", self.new("IfcReal", 0.3048**power), si)
        exponents = self.new("IfcDimensionalExponents", power, 0, 0, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", exponents, kind, "FOOT", factor)

    def rooted(self, ifc_class, **attributes):
        guid = ifcopenshell.guid.compress(f"{next(self._guids):032x}")
        return self.new(ifc_class, **{"GlobalId": guid} | attributes)

    def point(self, *metres):
        return self.new("IfcCartesianPoint", [value / self._unit_m for value in metres])

    def axes(self, at=(0, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(*at))

    def place(self, at=(0, 0, 0)):
        return self.new("IfcLocalPlacement", None, self.axes(at))

    def prism(self, corners, height):
        points = [self.point(*corner) for corner in corners]
        outline = self.new("IfcPolyline", [*points, points[0]])
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, outline)
        up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        return self.new("IfcExtrudedAreaSolid", profile, self.axes(), up, height / self._unit_m)

    def box(self, x, y, z):
        return self.prism([(0, 0), (x, 0), (x, y), (0, y)], z)

    def shell(self, size, faces=CUBE_FACES):
        """Some faces of a box, as a surface model."""
        x, y, z = size
        corners = [self.point(i * x, j * y, k * z) for k in (0, 1) for j in (0, 1) for i in (0, 1)]
        loops = [self.new("IfcPolyLoop", [corners[i] for i in face]) for face in faces]
        made = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        return self.new("IfcFaceBasedSurfaceModel", [self.new("IfcConnectedFaceSet", made)])

    def body(self, *items):
        return self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", items)

    def mapped(self, source, at=(0, 0, 0), scale=1.0, mirrored=False):
        """`source` is an IfcRepresentationMap."""
        x, y = (
            self.new("IfcDirection", d) for d in ((1.0, 0.0, 0.0), (0.0, 1.0 - 2 * mirrored, 0.0))
        )
        operator = self.new("IfcCartesianTransformationOperator3D", x, y, self.point(*at), scale)
        return self.new("IfcMappedItem", source, operator)

    def source(self, item):
        return self.new("IfcRepresentationMap", self.axes(), self.body(item))

    def add(self, ifc_class, shape=None, material=None, at=(0, 0, 0), whole=None, **stated):
        """`shape` is a box's size or a list of solids. Quantities are written as they are given."""
        element = self.rooted(ifc_class, ObjectPlacement=self.place(at))
        if shape is not None:
            items = shape if isinstance(shape, list) else [self.box(*shape)]
            element.Representation = self.new(
                "IfcProductDefinitionShape", None, None, [self.body(*items)]
            )
        if material is not None:
            self.associate(element, material)
        if stated:
            self.state(element, *(self.quantity(name, value) for name, value in stated.items()))
        if whole is not None:
            self.aggregate(whole, element)
        elif element.is_a("IfcElement") and not element.is_a("IfcOpeningElement"):
            self.rooted(
                "IfcRelContainedInSpatialStructure",
                RelatedElements=[element],
                RelatingStructure=self.storey,
            )
        return element

    def cut(self, element, size, at):
        opening = self.add("IfcOpeningElement", size, at=at)
        self.rooted(
            "IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening
        )

    def aggregate(self, whole, part):
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])

    def material(self, name):
        if name not in self._materials:
            self._materials[name] = self.new("IfcMaterial", name)
        return self._materials[name]

    def layers(self, *layers):
        made = [
            self.new("IfcMaterialLayer", name and self.material(name), metres / self._unit_m)
            for name, metres in layers
        ]
        return self.new("IfcMaterialLayerSet", made)

    def associate(self, element, material):
        definition = self.material(material) if isinstance(material, str) else material
        self.rooted(
            "IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=definition
        )

    def quantity(self, name, value, unit=None):
        kind = next((k for k in ("Volume", "Area") if k in name), "Length")
        return self.new(f"IfcQuantity{kind}", name, None, unit, float(value))

    def state(self, element, *quantities):
        self._define(
            element, self.rooted("IfcElementQuantity", Name="BaseQuantities", Quantities=quantities)
        )

    def describe(self, element, set_name, **values):
        properties = [
            self.new(
                "IfcPropertySingleValue",
                name,
                None,
                self.new("IfcLabel" if isinstance(value, str) else "IfcReal", value),
            )
            for name, value in values.items()
        ]
        self._define(
            element, self.rooted("IfcPropertySet", Name=set_name, HasProperties=properties)
        )

    def task(self, code, name, start, finish, *elements):
        times = self.new("IfcTaskTime", ScheduleStart=f"{start}T08:00:00")
        times.ScheduleFinish = f"{finish}T17:00:00"
        task = self.rooted("IfcTask", Name=name, Identification=code, TaskTime=times)
        self.rooted("IfcRelAssignsToProcess", RelatedObjects=elements, RelatingProcess=task)

    def convert(self, crs, east, north, map_unit=None, axis=(1.0, 0.0), scale=None):
        unit = map_unit and self.unit("LENGTHUNIT", map_unit)
        target = self.new("IfcProjectedCRS", crs, MapUnit=unit)
        self.new(
            "IfcMapConversion", self.context, target, float(east), float(north), 0.0, *axis, scale
        )

    def save(self, path):
        self.file.write(str(path))
        return path

    def _define(self, element, definition):
        self.rooted(
            "IfcRelDefinesByProperties",
            RelatedObjects=[element],
            RelatingPropertyDefinition=definition,
        )


def taken_off(folder, *buildings):
    """The take-off of these models together, and its log."""
    log = Recorder()
    paths = [each.save(folder / f"model{index}.ifc") for index, each in enumerate(buildings)]
    return take_off([open_model(path, log) for path in paths], log), log


def totals(takeoff, figure="volume_m3", by="material"):
    return takeoff.rows.groupby(by)[figure].sum().to_dict()
