"""Waiting for a library call that cannot be interrupted, without keeping Cancel waiting."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from sitesupply.logistics.progress import Progress, checkpoint

Result = TypeVar("Result")
_POLL_S = 0.1


def wait_for(work: Callable[[], Result], progress: Progress) -> Result:
    """`work` runs in a thread that Cancel leaves behind, so it must touch no output and no QGIS."""
    outcome: Future[Result] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:  # raised again in the caller's thread
            outcome.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    while not wait([outcome], timeout=_POLL_S).done:
        checkpoint(progress)
    return outcome.result()


def saved_bytes(save: Callable[[io.BytesIO], object], progress: Progress) -> bytes:
    """What `save`, such as a workbook's own, writes to a stream."""
    stream = io.BytesIO()
    wait_for(lambda: save(stream), progress)
    return stream.getvalue()
