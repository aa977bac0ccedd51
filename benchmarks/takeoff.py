"""ifcdemand against meshing a whole model, and against ten times the elements."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

from measuring import REAL_DATA, Measured, Targets, in_new_process, measure, start_qgis

STATED = "tekla_mini_project_2x3.ifc"
UNSTATED = (
    "revit2011_duplex_2x3.ifc",
    "schependomlaan_xella_blocks_2x3.ifc",
    "schependomlaan_geelen_precast_2x3.ifc",
)
WARM_UP = Path(__file__).resolve().parents[1] / "examples/riverton/models/mill_lofts.ifc"


def run_ifcdemand(path: Path) -> None:
    import processing

    outputs = dict.fromkeys(("DEMAND", "TAKEOFF", "ACTIVITIES", "NOTES"), "TEMPORARY_OUTPUT")
    processing.run("sitesupply:ifcdemand", {"IFC": str(path), **outputs})


def mesh_all(path: Path) -> None:
    """IfcOpenShell alone, with as many threads."""
    import ifcopenshell.geom

    from sitesupply.logistics.bim.meshes import THREADS

    model = ifcopenshell.open(path)
    elements = [e for e in model.by_type("IfcElement") if not e.is_a("IfcOpeningElement")]
    for _ in ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, THREADS, elements):
        pass


def against_meshing(path: Path, repeats: int) -> float:
    """The ratio of the best of some alternating runs."""
    start_qgis()
    run_ifcdemand(WARM_UP)
    runs = [
        [measure(lambda work=work: work(path)).seconds for work in (run_ifcdemand, mesh_all)]
        for _ in range(repeats)
    ]
    ours, meshing = map(min, zip(*runs, strict=True))
    print(f"{path.name}: ifcdemand {ours:.2f} s, meshing {meshing:.2f} s", flush=True)
    return ours / meshing


def write_synthetic(path: Path, count: int) -> None:
    """Layered walls, all different. Half state their volume, and one in ten has an opening."""
    from sitesupply.tests.logistics.bim.models import Building

    building = Building()
    layers = building.layers(("Brick", 0.1), ("Mineral wool", 0.1))
    for index in range(count):
        length, at = 3 + index / count, (5.0 * (index % 100), index // 100, 0)
        stated = {"NetVolume": length * 0.2 * 3} if index % 2 else {}
        wall = building.add("IfcWall", (length, 0.2, 3), layers, at, **stated)
        if index % 10 == 0:
            building.cut(wall, (1, 0.4, 1), (at[0] + 1, at[1] - 0.1, 1))
    building.save(path)


def alone(path: Path) -> Measured:
    start_qgis()
    run_ifcdemand(WARM_UP)
    return measure(lambda: processor_seconds(path))


def processor_seconds(path: Path) -> float:
    """Of all threads. Unlike the clock, it does not count the machine's other work."""
    start = time.process_time()
    run_ifcdemand(path)
    return time.process_time() - start


def main() -> None:
    targets = Targets()
    if REAL_DATA.is_dir():
        ratio = in_new_process(against_meshing, REAL_DATA / "ifc" / STATED, 1)
        targets.at_most("Tekla model, time over that of meshing it", ratio, 0.2)
        for name in UNSTATED:
            ratio = in_new_process(against_meshing, REAL_DATA / "ifc" / name, 2)
            targets.at_most(f"{name}, time over that of meshing it", ratio, 1.3)
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for count in (1_000, 10_000):
            path = Path(folder) / f"walls_{count}.ifc"
            in_new_process(write_synthetic, path, count)
            runs.append(run := in_new_process(alone, path))
            size = f"{count:,} walls in {path.stat().st_size / 1e6:.0f} MB"
            seconds = f"{run.seconds:.1f} s, {run.value:.1f} s of processor time"
            print(f"{size}: {seconds}, {run.added_mb:.0f} MB added", flush=True)
    targets.at_most("Ten times the elements, processor time", runs[1].value / runs[0].value, 12)
    targets.at_most("Ten times the elements, memory", runs[1].added_mb / runs[0].added_mb, 12)
    targets.finish()


if __name__ == "__main__":
    main()
