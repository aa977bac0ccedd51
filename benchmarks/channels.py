"""How long `planchannels` takes to come within 1% on a year of weeks, and how soon it cancels."""

import tempfile
import threading
import time
from pathlib import Path

from measuring import Targets, measure, start_qgis


def write_case(folder: Path, seed: int, channels: int, delivery_cost: float) -> dict[str, Path]:
    from sitesupply.tests.logistics.channels.random_cases import random_case
    from sitesupply.tests.running import write_csv

    case = random_case(seed, 52, channels, materials=5, sites=1, delivery_cost=delivery_cost)
    return {name.upper(): write_csv(folder / f"{name}.csv", rows) for name, rows in case.items()}


def seconds_to_cancel(tables: dict[str, Path], after_s: float) -> float:
    from qgis.core import QgsProcessingException

    from sitesupply.tests.running import Log, run

    log, began = Log(), time.perf_counter()
    threading.Timer(after_s, log.cancel).start()
    try:
        run("planchannels", log, MAX_GAP=0, **tables)
    except QgsProcessingException:
        return time.perf_counter() - began - after_s
    return float("inf")


def main() -> None:
    start_qgis()
    from sitesupply.tests.running import run

    targets = Targets()
    with tempfile.TemporaryDirectory() as folder:
        for channels, delivery_cost in ((4, 30), (4, 300), (20, 30), (20, 300)):
            tables = write_case(Path(folder), 1, channels, delivery_cost)
            done = measure(lambda t=tables: run("planchannels", INTEREST=0.25, MAX_GAP=1, **t))
            name = f"{5 * channels} channels, deliveries up to {delivery_cost}"
            targets.at_most(f"{name}: seconds", done.seconds, 30)
            targets.at_most(f"{name}: gap in %", 100 * done.value["GAP"], 1)
            print(f"       peak {done.peak_mb:.0f} MB")
        targets.at_most("seconds to cancel", seconds_to_cancel(tables, 3), 2)
    targets.finish()


if __name__ == "__main__":
    main()
