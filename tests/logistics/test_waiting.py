import threading

import pytest

from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.progress import SILENT, Silent
from sitesupply.logistics.waiting import saved_bytes, wait_for


def test_the_result_or_the_error_reaches_the_caller():
    assert saved_bytes(lambda stream: stream.write(b"sheet"), SILENT) == b"sheet"
    with pytest.raises(ZeroDivisionError):
        wait_for(lambda: 1 / 0, SILENT)


def test_cancel_does_not_wait_for_the_work():
    progress, let_go = Silent(), threading.Event()
    progress.cancelled = lambda: True
    with pytest.raises(CancelledError):
        wait_for(lambda: let_go.wait(60), progress)
    let_go.set()
