"""How long `planchannels` takes to come within 1% on a year of weeks, and how soon it cancels."""

import tempfile
import threading
import time
from pathlib import Path

from measuring import Targets, measure, start_qgis


def write_case(folder: Path, channels: int, delivery_cost: float) -> dict[str, Path]:
    from sitesupply.tests.logistics.channels.random_cases import random_case
    from sitesupply.tests.running import write_csv

    case = random_case(1, 52, channels, materials=5, sites=1, delivery_cost=delivery_cost)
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

    def timed(name: str, tables: dict[str, Path], **options: float) -> tuple[float, float]:
        done = measure(lambda: run("planchannels", INTEREST=0.25, **tables, **options))
        gap_percent = 100 * done.value["GAP"]
        print(f"       {name}: {done.seconds:.1f} s, gap {gap_percent:.2f}%, {done.peak_mb:.0f} MB")
        return done.seconds, gap_percent

    targets = Targets()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cheap = timed("20 channels, cheap deliveries", write_case(folder, 4, 30), MAX_GAP=1)
        tables = write_case(folder, 4, 300)
        dear = timed("20 channels, dear deliveries", tables, MAX_GAP=1)
        usual = timed("the same, MAX_GAP empty", tables)
        targets.at_most("20 channels: seconds", max(cheap[0], dear[0], usual[0]), 30)
        targets.at_most("20 channels: gap in %", max(cheap[1], dear[1], usual[1]), 1)
        timed("100 channels, cheap deliveries", write_case(folder, 20, 30), MAX_GAP=1)
        tables = write_case(folder, 20, 300)
        timed("100 channels, dear deliveries", tables, MAX_GAP=1, TIME_LIMIT=25)
        slowest = max(seconds_to_cancel(tables, after_s) for after_s in (1, 6))
        targets.at_most("seconds to cancel", slowest, 2)
    targets.finish()


if __name__ == "__main__":
    main()
