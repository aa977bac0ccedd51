"""The longest that Cancel would have to wait: the longest stretch of a run without a check.

Every algorithm runs on a large input, from files to files, in a new QGIS. Name some cases to run
only those. All take about ten minutes.
"""

from __future__ import annotations

import sys
import tempfile
import time
import traceback
from pathlib import Path

from measuring import Targets, in_new_process, start_qgis
from qgis.core import QgsProcessingFeedback

LIMIT_S = 2
_SHOWN_FROM_S = 1
_RELAYS = ("cancel.py", "feedback.py", "progress.py", "raw.py")


class Stopwatch(QgsProcessingFeedback):
    """Notes the long stretches between checks, and the check that ended each."""

    def __init__(self) -> None:
        super().__init__()
        self.longest_s = 0.0
        self.stretches: list[str] = []
        self._last = time.perf_counter(), time.process_time()

    def isCanceled(self) -> bool:  # noqa: N802
        now = time.perf_counter(), time.process_time()
        # Other programs inflate the clock's time, and our own threads the processor's.
        seconds = min(now[0] - self._last[0], now[1] - self._last[1])
        self._last, self.longest_s = now, max(self.longest_s, seconds)
        if seconds > _SHOWN_FROM_S:
            calls = [(Path(f.filename).name, f.lineno) for f in traceback.extract_stack()]
            places = [f"{file}:{line}" for file, line in calls if file not in _RELAYS]
            self.stretches.append(f"{seconds:.1f} s before {' > '.join(places[-4:])}")
        return False


def prepared(case: str, folder: Path) -> dict[str, object]:
    start_qgis()
    from cancel_cases import CASES

    return CASES[case](folder)


def watched(name: str, inputs: dict[str, object], folder: Path) -> tuple[float, list[str]]:
    start_qgis()
    from sitesupply.tests.running import file_outputs, run

    stopwatch = Stopwatch()
    run(name, stopwatch, **inputs, **file_outputs(name, folder / "out"))
    stopwatch.isCanceled()  # the last stretch ends with the run
    return stopwatch.longest_s, stopwatch.stretches


def main() -> None:
    from cancel_cases import CASES

    targets = Targets()
    for case in sys.argv[1:] or CASES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            inputs = in_new_process(prepared, case, folder)
            longest_s, stretches = in_new_process(watched, case.partition(":")[0], inputs, folder)
        targets.at_most(f"{case}, seconds without a check", longest_s, LIMIT_S)
        print("".join(f"       {stretch}\n" for stretch in stretches), end="", flush=True)
    targets.finish()


if __name__ == "__main__":
    main()
