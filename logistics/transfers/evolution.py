"""NSGA-II, SPEA2 and PESA-II, from Platypus, over the decoder's keys."""

from __future__ import annotations

import random
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import platypus

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.solver.deadline import Deadline
from sitesupply.logistics.transfers.front import Archive
from sitesupply.logistics.transfers.options import Method, TransferOptions
from sitesupply.logistics.transfers.scoring import Scored

POPULATION = 40
_ALGORITHMS = {
    Method.NSGA2: platypus.NSGAII,
    Method.SPEA2: platypus.SPEA2,
    Method.PESA2: platypus.PESA2,
}
_ONE_SEARCH_AT_A_TIME = threading.Lock()


class _SpentError(Exception):
    """Ends a search in mid-generation, which on a large case takes many seconds."""


def evolve(
    decode: Callable[[np.ndarray], Scored],
    first_keys: Sequence[np.ndarray],
    archive: Archive,
    options: TransferOptions,
    deadline: Deadline,
    progress: Progress,
) -> int:
    """Offer every plan that is tried to `archive`. Returns how many were tried."""
    tried = 0
    scale: list[np.ndarray] = []

    def evaluate(keys: Sequence[float]) -> list[float]:
        nonlocal tried
        checkpoint(progress, max(tried / options.evaluations, deadline.share_spent))
        if tried >= options.evaluations or deadline.passed:
            raise _SpentError
        tried += 1
        found = decode(np.array(keys))
        archive.offer(found)
        values = found.objectives(options.budgets)
        # SPEA2 measures distances between raw objectives, which must be of one size for that.
        if not scale:
            scale.append(np.where(values > 0, values, 1.0))
        return (values / scale[0]).tolist()

    problem = platypus.Problem(len(first_keys[0]), 3, function=evaluate)
    problem.types[:] = platypus.Real(0, 1)
    # Platypus takes injected solutions from the end.
    first = [_solution(problem, keys) for keys in reversed(first_keys)]
    algorithm = _ALGORITHMS[options.method](
        problem,
        population_size=POPULATION,
        generator=platypus.InjectedPopulation(first),
        variator=platypus.GAOperator(platypus.SBX(1.0, 5.0), platypus.PM(3, 4.0)),
        evaluator=platypus.MapEvaluator(),
    )
    with _seeded(options.seed, progress), suppress(_SpentError):
        while True:
            algorithm.step()
    return tried


def _solution(problem: Any, keys: np.ndarray) -> Any:
    solution = platypus.Solution(problem)
    solution.variables[:] = keys.tolist()
    return solution


@contextmanager
def _seeded(seed: int, progress: Progress) -> Iterator[None]:
    """Platypus draws from Python's one shared generator, so searches take turns and restore it."""
    while not _ONE_SEARCH_AT_A_TIME.acquire(timeout=0.1):
        checkpoint(progress)
    state = random.getstate()
    try:
        random.seed(seed)
        yield
    finally:
        random.setstate(state)
        _ONE_SEARCH_AT_A_TIME.release()
