"""What the benchmarks share: a running QGIS, time and memory, and a verdict on each target.

Run one from the checkout's root with `scripts/benchmark NAME`.
"""

from __future__ import annotations

import functools
import gc
import multiprocessing
import re
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REAL_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@functools.cache
def start_qgis() -> Any:
    """Start QGIS with the plugin loaded, so that `processing.run` finds the algorithms."""
    from processing.core.Processing import Processing
    from qgis.core import QgsApplication, QgsExpressionContextUtils

    from sitesupply import classFactory

    application = QgsApplication([], False)
    application.initQgis()
    QgsExpressionContextUtils.globalScope()  # slow once, which in the program is at its start
    Processing.initialize()
    plugin: Any = classFactory(None)
    plugin.initProcessing()
    return application, plugin


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_mb: float
    """Of the whole process, with QGIS and the libraries."""
    added_mb: float
    """The peak, less what the process held when the work began."""
    value: Any


def measure(work: Callable[[], Any]) -> Measured:
    """Time `work` in this process."""
    gc.collect()  # or the work pays for a collection that the imports before it have made due
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, start = _memory_mb("VmRSS"), time.perf_counter()
    value = work()
    seconds, peak = time.perf_counter() - start, _memory_mb("VmHWM")
    return Measured(seconds, peak, peak - before, value)


def in_new_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a top-level function where no earlier work has left memory or caches behind."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


class Targets:
    def __init__(self) -> None:
        self._missed = 0

    def at_most(self, what: str, value: float, limit: float) -> None:
        self._report(f"{what}: {value:,.2f} (at most {limit:g})", value <= limit)

    def at_least(self, what: str, value: float, limit: float) -> None:
        self._report(f"{what}: {value:,.2f} (at least {limit:g})", value >= limit)

    def finish(self) -> None:
        sys.exit(1 if self._missed else 0)

    def _report(self, text: str, met: bool) -> None:
        self._missed += not met
        print("met   " if met else "MISSED", text, flush=True)


def _memory_mb(key: str) -> float:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{key}:\s*(\d+)", status)[0]) * 1024 / 1e6
