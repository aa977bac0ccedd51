"""The location solver on the OR-Library's instances, against their published optima."""

from __future__ import annotations

from functools import partial

from measuring import REAL_DATA, Targets, measure

from sitesupply.logistics.consolidation.location.clock import Clock
from sitesupply.logistics.consolidation.location.solving import solve_location
from sitesupply.tests.logistics.consolidation.orlib import published_optimum, read_instance

TIME_LIMIT_S = 50
LARGE = ("pmed15", "pmed20", "pmed40")


def main() -> None:
    targets = Targets()
    paths = [*(REAL_DATA / "orlib").glob("pmed*.txt"), *(REAL_DATA / "orlib").glob("cap*.txt")]
    excess = {}
    for path in sorted(paths, key=lambda path: (path.stem[0], len(path.stem), path.stem)):
        problem, count = read_instance(path)
        run = measure(partial(solve_location, problem, count, Clock.of(TIME_LIMIT_S)))
        layout, optimum = run.value, published_optimum(path)
        excess[path.stem] = layout.cost / optimum - 1
        print(
            f"{path.stem:8}{layout.cost:15,.3f}  published {optimum:15,.3f}  "
            f"gap {layout.gap:.3%} {run.seconds:6.1f} s",
            flush=True,
        )
    large = max(excess.pop(name) for name in LARGE)
    targets.at_most("pmed15, 20 and 40, % above the optimum", 100 * large, 1)
    targets.at_most("others off the optimum", sum(abs(each) > 1e-8 for each in excess.values()), 0)
    targets.finish()


if __name__ == "__main__":
    main()
