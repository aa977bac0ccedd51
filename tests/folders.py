"""Where the tests' files are."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
EXAMPLE = ROOT / "examples" / "riverton"
_REAL_DATA = ROOT.parent / "shared" / "data"


def real_file(name):
    """A third-party file, read in place. The test is skipped where those are absent."""
    if not _REAL_DATA.is_dir():
        pytest.skip("the third-party files in ../shared/data are absent")
    return _REAL_DATA / name
