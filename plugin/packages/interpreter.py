"""Finding and running the Python program that matches the one inside QGIS."""

from __future__ import annotations

import os
import shutil
import subprocess  # nosec B404
import sys
import sysconfig
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sitesupply.logistics.progress import SILENT, Progress, checkpoint

_POLL_S = 0.1
_IDENTITY = "import sys, sysconfig; print(sys.implementation.cache_tag, sysconfig.get_platform())"


@dataclass(frozen=True)
class Outcome:
    succeeded: bool
    output: str


def find_python(progress: Progress = SILENT) -> Path | None:
    """`sys.executable` may be QGIS itself, or another Python whose packages would not load."""
    wanted = f"{sys.implementation.cache_tag} {sysconfig.get_platform()}"
    for candidate in dict.fromkeys(_candidates()):
        if candidate.is_file():
            with suppress(OSError):
                if wanted in run([candidate, "-c", _IDENTITY], os.environ, progress).output:
                    return candidate
    return None


def run(
    command: Sequence[str | Path], environment: Mapping[str, str], progress: Progress
) -> Outcome:
    """Runs a program without a window, and ends it on Cancel.

    pip supports no use but as a program. There is no shell, and no argument is typed by a user.
    """
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(  # nosec B603
            [str(part) for part in command],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            env={**environment, "PYTHONIOENCODING": "utf-8"},
            # Python imports from its working folder, which could hold anything.
            cwd=Path(__file__).parent.parent,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            while process.poll() is None:
                checkpoint(progress)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_S)
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        return Outcome(process.returncode == 0, output.read().decode("utf-8", "replace"))


def _candidates() -> Iterator[Path]:
    running = Path(sys.executable or "")
    names = [f"python{sys.version_info.major}.{sys.version_info.minor}", "python3", "python"]
    # Windows keeps it in the prefix, Linux in its bin, and macOS in or beside QGIS's own folder.
    for home in (Path(sys.prefix), Path(sys.base_prefix), running.parent):
        for folder in (home / "bin", home) if home.is_absolute() else ():
            yield from (folder / (f"{name}.exe" if os.name == "nt" else name) for name in names)
    if running.name.lower().startswith("python"):
        yield running
    yield from (Path(found) for name in names if (found := shutil.which(name)))
