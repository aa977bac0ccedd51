"""One run of HiGHS: handing it a model, watching it, and reading its verdict."""

from __future__ import annotations

import math
import threading
import time
from dataclasses import dataclass, replace
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.solver.options import SolveOptions
from sitesupply.logistics.solver.solution import (
    NoPlanInTimeError,
    Solution,
    SolverError,
    Status,
)

_POLL_S = 0.05
_WAIT_AFTER_CANCEL_S = 0.5
_HALF_DONE_WITHOUT_LIMIT_S = 30.0
_VERDICT = highspy.HighsModelStatus
_INFEASIBLE = Solution(Status.INFEASIBLE, np.empty(0))
_UNRELIABLE = "Look for figures that are many powers of ten too large or too small."


@dataclass(frozen=True)
class Arrays:
    cost: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    integer: np.ndarray
    matrix: sparse.csc_matrix
    row_lower: np.ndarray
    row_upper: np.ndarray


def run_highs(
    model: Arrays, options: SolveOptions, progress: Progress, start: np.ndarray | None, basis: Any
) -> tuple[Solution, Any]:
    """The solution, and the basis from which a like LP can start."""
    checkpoint(progress)
    _check_numbers(model)
    if not len(model.cost):  # HiGHS calls this "empty" without looking at the constraints
        met = (model.row_lower <= 1e-9).all() and (model.row_upper >= -1e-9).all()
        return Solution(Status.OPTIMAL, np.empty(0), 0.0, 0.0) if met else _INFEASIBLE, None
    is_lp = not model.integer.any()
    highs = _loaded(model, options)
    if is_lp and basis is not None:
        highs.setBasis(basis)
    elif not is_lp and start is not None:
        suggestion = highspy.HighsSolution()
        suggestion.col_value = np.asarray(start, dtype=float).reshape(len(model.cost))
        highs.setSolution(suggestion)
    _run_watched(highs, options, progress)
    verdict = highs.getModelStatus()
    if verdict == _VERDICT.kUnboundedOrInfeasible and model.cost.any():
        costless = replace(model, cost=np.zeros_like(model.cost))
        if run_highs(costless, options, progress, None, None)[0].feasible:
            verdict = _VERDICT.kUnbounded
    solution = _read(highs, verdict, model)
    return solution, highs.getBasis() if is_lp and verdict == _VERDICT.kOptimal else None


def _check_numbers(model: Arrays) -> None:
    """HiGHS takes some NaNs without complaint, and then calls nonsense optimal."""
    limits = (model.lower, model.upper, model.row_lower, model.row_upper)
    finite = np.isfinite(model.cost).all() and np.isfinite(model.matrix.data).all()
    if not finite or any(np.isnan(limit).any() for limit in limits):
        raise ValueError("The model has a NaN, or an infinite cost or coefficient.")


def _loaded(model: Arrays, options: SolveOptions) -> Any:
    """A new solver each time: an old one's clock runs on, and a cancelled one may still be busy."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", float(options.gap))
    highs.setOptionValue("time_limit", float(options.time_limit_s or math.inf))
    matrix = model.matrix
    status = highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        model.cost,
        model.lower,
        model.upper,
        model.row_lower,
        model.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        model.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"The solver refused the model. {_UNRELIABLE}")
    return highs


def _run_watched(highs: Any, options: SolveOptions, progress: Progress) -> None:
    """HiGHS can go for many seconds without a callback, so it works in a thread of its own.

    Only the calling thread touches `progress`, as QGIS expects.
    """
    failures: list[Exception] = []
    worker = threading.Thread(target=_work, args=(highs, failures), name="HiGHS", daemon=False)
    began = time.monotonic()
    worker.start()
    try:
        worker.join(_POLL_S)
        while worker.is_alive():
            spent_s = time.monotonic() - began
            whole_s = options.time_limit_s or spent_s + _HALF_DONE_WITHOUT_LIMIT_S
            checkpoint(progress, min(spent_s / whole_s, 1.0))
            worker.join(_POLL_S)
    except (CancelledError, KeyboardInterrupt):
        _interrupt(highs)
        worker.join(_WAIT_AFTER_CANCEL_S)
        raise
    if failures:
        raise failures[0]


def _work(highs: Any, failures: list[Exception]) -> None:
    try:
        highs.run()
    except Exception as error:
        failures.append(error)
    finally:
        # Each thread has its own scheduler, and on Windows it can hang if the thread just ends.
        highspy.Highs.resetGlobalScheduler(False)


def _interrupt(highs: Any) -> None:
    """Subscribing only now keeps HiGHS from queueing for Python's lock at every iteration."""
    for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        callback.subscribe(lambda event: event.interrupt())


def _read(highs: Any, verdict: Any, model: Arrays) -> Solution:
    if verdict in (_VERDICT.kInfeasible, _VERDICT.kUnboundedOrInfeasible):
        return _INFEASIBLE
    if verdict == _VERDICT.kUnbounded:
        raise SolverError("The cost can fall without end. Look for a negative cost with no limit.")
    if verdict == _VERDICT.kMemoryLimit:
        raise MemoryError
    if verdict not in (_VERDICT.kOptimal, _VERDICT.kTimeLimit):
        raise SolverError(f"The solver failed: {highs.modelStatusToString(verdict)}. {_UNRELIABLE}")
    info = highs.getInfo()
    optimal = verdict == _VERDICT.kOptimal
    if not optimal and info.primal_solution_status != int(highspy.kSolutionStatusFeasible):
        raise NoPlanInTimeError
    found = highs.getSolution()
    values = np.clip(found.col_value, model.lower, model.upper)
    values = np.where(model.integer, values.round(), values) + 0.0  # adding 0 turns -0 into 0
    objective = float(model.cost @ values)
    lp_bound = objective if optimal else -math.inf
    bound = min(info.mip_dual_bound, objective) if model.integer.any() else lp_bound
    status = Status.OPTIMAL if optimal else Status.TIME_LIMIT
    duals = np.array(found.row_dual if found.dual_valid else [])
    return Solution(status, values, objective, bound, duals)
