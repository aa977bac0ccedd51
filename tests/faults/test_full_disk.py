"""A disk that fills up at different points of the writing, and one that is read-only."""

import json
import subprocess
import sys

from sitesupply.tests.faults import cramped_runs


def private_mounts(folder):
    """The start of a command that may mount a disk which nobody else sees, if that is allowed."""
    for start in (["unshare", "--mount"], ["unshare", "--mount", "--map-root-user"]):
        trial = [*start, "mount", "-t", "tmpfs", "tmpfs", folder]
        if subprocess.run(trial, capture_output=True).returncode == 0:
            return start
    return []


def test_earlier_results_outlast_a_full_or_read_only_disk(tmp_path):
    start = private_mounts(tmp_path)
    command = [sys.executable, cramped_runs.__file__, tmp_path, "mount" if start else "limit", "3"]
    done = subprocess.run([*start, *command], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr[-3000:]
    outcomes = json.loads(done.stdout.splitlines()[-1])

    assert list(outcomes) == list(cramped_runs.CASES)
    for kind, found in outcomes.items():
        assert found["ample"] == {"error": None, "sound": True}, kind
        for free_pages, outcome in found["full"].items():
            assert outcome["sound"], (kind, free_pages, outcome)
            assert outcome["error"].endswith("Earlier results are unchanged."), kind
        if outcome := found.get("read-only"):
            assert outcome["sound"], kind
            assert outcome["error"].startswith("Nothing can be written in"), kind
