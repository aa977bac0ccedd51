"""Writes the five synthetic IFC models of the example, each with its position and its schedule."""

from __future__ import annotations

import uuid
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
from city import CENTER, FOLDER

STOREY_M, SLAB_M, RAFT_M, BAY_M, COLUMN_M = 3.2, 0.24, 0.45, 6.0, 0.35
WINDOW_M, DOOR_M = (2.4, 1.6), (0.9, 2.1)
FACADE = (("Facing brick", 0.102), ("Mineral wool", 0.16), ("Concrete block", 0.175))
PARTITION = (("Plasterboard", 0.025), ("Mineral wool", 0.075), ("Plasterboard", 0.025))


@dataclass(frozen=True)
class Building:
    name: str
    east_m: float
    north_m: float
    degrees: float
    bays: tuple[int, int]
    storeys: int
    start: str
    steel_frame: bool = False
    states_quantities: bool = True

    @property
    def file(self) -> str:
        return f"models/{self.name.lower().replace(' ', '_')}.ifc"


BUILDINGS = (
    Building("Market Hall", -620, 420, 25, (7, 4), 3, "2027-03-01", steel_frame=True),
    Building("Quayside Flats", 930, 1010, 28, (6, 3), 6, "2027-03-15"),
    Building("North School", -480, 1560, -4, (8, 3), 3, "2027-04-05"),
    Building("Station Offices", 760, -330, 3, (5, 4), 5, "2027-04-19", steel_frame=True),
    Building("Mill Lofts", -560, -1180, 40, (5, 3), 4, "2027-05-03", states_quantities=False),
)


class Model:
    """An IFC4 file of boxes."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.file = ifcopenshell.file(schema="IFC4")
        self._count = 0
        self._materials: dict[Any, list[Any]] = {}
        self._shapes: dict[tuple[float, ...], Any] = {}
        new = self.file.create_entity
        self._origin = new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        self._up = new("IfcDirection", (0.0, 0.0, 1.0))
        self._context = new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin
        )
        names = {"LENGTHUNIT": "METRE", "AREAUNIT": "SQUARE_METRE", "VOLUMEUNIT": "CUBIC_METRE"}
        units = [new("IfcSIUnit", UnitType=kind, Name=name) for kind, name in names.items()]
        self.project = self.rooted(
            "IfcProject",
            building.name,
            Description="A synthetic example",
            RepresentationContexts=[self._context],
            UnitsInContext=new("IfcUnitAssignment", units),
        )
        crs = new("IfcProjectedCRS", "EPSG:32631", MapUnit=units[0])
        turn = np.radians(building.degrees)
        position = (CENTER + np.array([building.east_m, building.north_m])).tolist()
        axis = round(float(np.cos(turn)), 9), round(float(np.sin(turn)), 9)
        new("IfcMapConversion", self._context, crs, *position, 0.0, *axis, 1.0)

    def rooted(self, ifc_class: str, name: str | None = None, **attributes: Any) -> Any:
        """An entity whose GUID is the same in every run."""
        self._count += 1
        key = uuid.uuid5(uuid.NAMESPACE_OID, f"{self.building.name} {self._count}")
        guid = ifcopenshell.guid.compress(key.hex)
        return self.file.create_entity(ifc_class, GlobalId=guid, Name=name, **attributes)

    def place(self, x: float, y: float, z: float) -> Any:
        new = self.file.create_entity
        point = new("IfcCartesianPoint", [round(float(v), 4) for v in (x, y, z)])
        return new("IfcLocalPlacement", None, new("IfcAxis2Placement3D", point))

    def box(
        self,
        ifc_class: str,
        middle: tuple[float, float, float],
        size: tuple[float, float, float],
        material: Any = None,
        **quantities: float,
    ) -> Any:
        """`middle` is that of the box's underside. `material` is a name, or layers."""
        new = self.file.create_entity
        size = tuple(round(float(v), 4) for v in size)
        if size not in self._shapes:
            outline = new("IfcRectangleProfileDef", "AREA", XDim=size[0], YDim=size[1])
            solid = new("IfcExtrudedAreaSolid", outline, self._origin, self._up, size[2])
            body = new("IfcShapeRepresentation", self._context, "Body", "SweptSolid", [solid])
            self._shapes[size] = new("IfcProductDefinitionShape", None, None, [body])
        element = self.rooted(
            ifc_class,
            ifc_class.removeprefix("Ifc"),
            ObjectPlacement=self.place(*middle),
            Representation=self._shapes[size],
        )
        if material:
            self._materials.setdefault(material, []).append(element)
        if quantities and self.building.states_quantities:
            stated = [
                new(
                    "IfcQuantityVolume" if "Volume" in name else "IfcQuantityArea",
                    name,
                    None,
                    None,
                    round(value, 4),
                )
                for name, value in quantities.items()
            ]
            name = f"Qto_{ifc_class.removeprefix('Ifc')}BaseQuantities"
            definition = self.rooted("IfcElementQuantity", name, Quantities=stated)
            self.rooted(
                "IfcRelDefinesByProperties",
                RelatedObjects=[element],
                RelatingPropertyDefinition=definition,
            )
        return element

    def write(self) -> None:
        new = self.file.create_entity
        for material, elements in self._materials.items():
            if isinstance(material, str):
                definition = new("IfcMaterial", material)
            else:
                layers = [new("IfcMaterialLayer", new("IfcMaterial", n), t) for n, t in material]
                definition = new("IfcMaterialLayerSet", layers)
            self.rooted(
                "IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=definition
            )
        path = FOLDER / self.building.file
        header = self.file.header.file_name
        header.name, header.time_stamp = path.name, "2027-01-04T08:00:00"
        header.originating_system = "SiteSupply example generator (synthetic)"
        self.file.write(str(path))


class Schedule:
    """Tasks on a five-day week, each starting when its predecessors have finished."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._finish: dict[int, np.datetime64] = {}
        self._tasks: list[Any] = []

    def add(self, name: str, days: int, elements: list[Any], *after: Any) -> Any:
        model = self._model
        before = [task for task in after if task is not None]
        ready = [self._finish[task.id()] + 1 for task in before] or [model.building.start]
        start = np.busday_offset(max(ready), 0, "forward")
        finish = np.busday_offset(start, days - 1)
        times = model.file.create_entity(
            "IfcTaskTime",
            DurationType="WORKTIME",
            ScheduleDuration=f"P{days}D",
            ScheduleStart=datetime.combine(start.item(), time(8)).isoformat(),
            ScheduleFinish=datetime.combine(finish.item(), time(17)).isoformat(),
        )
        task = model.rooted(
            "IfcTask",
            name,
            Identification=f"A{10 * len(self._tasks) + 10}",
            IsMilestone=False,
            TaskTime=times,
            PredefinedType="CONSTRUCTION",
        )
        model.rooted("IfcRelAssignsToProcess", RelatedObjects=elements, RelatingProcess=task)
        for earlier in before:
            model.rooted(
                "IfcRelSequence",
                RelatingProcess=earlier,
                RelatedProcess=task,
                SequenceType="FINISH_START",
            )
        self._finish[task.id()] = finish
        self._tasks.append(task)
        return task

    def close(self) -> None:
        model = self._model
        start = f"{model.building.start}T08:00:00"
        plan = model.rooted("IfcWorkSchedule", "Programme", CreationDate=start, StartTime=start)
        model.rooted("IfcRelAssignsToControl", RelatedObjects=self._tasks, RelatingControl=plan)
        model.rooted("IfcRelDeclares", RelatingContext=model.project, RelatedDefinitions=[plan])


def _plate(model: Model, ifc_class: str, z: float, thickness: float, material: str) -> Any:
    length, width = (BAY_M * bays for bays in model.building.bays)
    area = {} if ifc_class == "IfcFooting" else {"NetArea": length * width}
    size = (length, width, thickness)
    return model.box(
        ifc_class, (0, 0, z), size, material, NetVolume=length * width * thickness, **area
    )


def _columns(model: Model, z: float) -> list[Any]:
    steel = model.building.steel_frame
    side, material = (0.15, "Steel S355") if steel else (COLUMN_M, "Concrete C30/37")
    height = STOREY_M - SLAB_M
    along, across = ((np.arange(1, bays) - bays / 2) * BAY_M for bays in model.building.bays)
    return [
        model.box(
            "IfcColumn", (x, y, z), (side, side, height), material, NetVolume=side**2 * height
        )
        for x in along
        for y in across
    ]


def _wall(
    model: Model, x: float, y: float, z: float, bays: int, along_x: bool, outside: bool
) -> tuple[Any, list[Any]]:
    """A wall, and the window or door in each of its bays."""
    layers, (width, height), sill = (FACADE, WINDOW_M, 0.9) if outside else (PARTITION, DOOR_M, 0)
    thickness, length = sum(t for _, t in layers), bays * BAY_M

    def turned(long: float, thick: float, high: float) -> tuple[float, float, float]:
        return (long, thick, high) if along_x else (thick, long, high)

    area = length * (STOREY_M - SLAB_M) - bays * width * height
    size = turned(length, thickness, STOREY_M - SLAB_M)
    wall = model.box(
        "IfcWall", (x, y, z), size, layers, NetVolume=area * thickness, NetSideArea=area
    )
    fillings = []
    for offset in (np.arange(bays) + 0.5 - bays / 2) * BAY_M:
        middle = (x + offset, y, z + sill) if along_x else (x, y + offset, z + sill)
        opening = model.box("IfcOpeningElement", middle, turned(width, thickness + 0.2, height))
        filling = model.box(
            "IfcWindow" if outside else "IfcDoor", middle, turned(width, 0.08, height)
        )
        model.rooted(
            "IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening
        )
        model.rooted(
            "IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=filling
        )
        fillings.append(filling)
    return wall, fillings


def _walls(model: Model, z: float, outside: bool) -> tuple[list[Any], list[Any]]:
    along, across = model.building.bays
    if outside:
        x, y = along * BAY_M / 2 + 0.22, across * BAY_M / 2 + 0.22
        lines = [
            (0, -y, along, True),
            (0, y, along, True),
            (-x, 0, across, False),
            (x, 0, across, False),
        ]
    else:
        lines = [(0, -1.2, along, True), (0, 1.2, along, True)]
    built = [_wall(model, x, y, z, bays, along_x, outside) for x, y, bays, along_x in lines]
    return [wall for wall, _ in built], [each for _, fillings in built for each in fillings]


def write_building(building: Building) -> None:
    model = Model(building)
    schedule = Schedule(model)
    raft = [_plate(model, "IfcFooting", -RAFT_M, RAFT_M, "Concrete C30/37")]
    frame, facade, inside = schedule.add("Foundations", 15, raft), None, None
    storeys = []
    for level in range(building.storeys):
        z, name = level * STOREY_M, f"Level {level + 1}"
        slab = _plate(model, "IfcSlab", z + STOREY_M - SLAB_M, SLAB_M, "Concrete C30/37")
        structure = [*_columns(model, z), slab]
        outer, windows = _walls(model, z, outside=True)
        inner, doors = _walls(model, z, outside=False)
        frame = schedule.add(f"{name} frame and slab", 15, structure, frame)
        facade = schedule.add(f"{name} facade", 20, outer + windows, frame, facade)
        inside = schedule.add(f"{name} partitions", 15, inner + doors, facade, inside)
        elements = [*(() if level else raft), *structure, *outer, *windows, *inner, *doors]
        if level == building.storeys - 1:
            elements.append(_plate(model, "IfcCovering", z + STOREY_M, 0.22, "Mineral wool"))
            schedule.add("Roof insulation", 10, elements[-1:], frame)
        storey = model.rooted(
            "IfcBuildingStorey", name, ObjectPlacement=model.place(0, 0, z), Elevation=round(z, 2)
        )
        model.rooted(
            "IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey
        )
        storeys.append(storey)
    site, whole = (
        model.rooted(ifc_class, building.name, ObjectPlacement=model.place(0, 0, 0))
        for ifc_class in ("IfcSite", "IfcBuilding")
    )
    for parent, children in ((model.project, [site]), (site, [whole]), (whole, storeys)):
        model.rooted("IfcRelAggregates", RelatingObject=parent, RelatedObjects=children)
    schedule.close()
    model.write()


if __name__ == "__main__":
    for each in BUILDINGS:
        write_building(each)
