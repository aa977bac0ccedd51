"""Installing SiteSupply as a user without QGIS does, and running what was installed."""

import os
import shutil
import subprocess
import sys
import venv
from dataclasses import dataclass
from pathlib import Path

from sitesupply.tests.folders import ROOT

_OF_QGIS = ("PYTHON", "QGIS", "QT_", "PROJ_", "GDAL_", "GIT_DIR", "GIT_INDEX", "GIT_WORK")
PLAIN_ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(_OF_QGIS)}


def call(*words, cwd, code=0, **options):
    options = {"env": PLAIN_ENVIRONMENT, "capture_output": True, "text": True} | options
    done = subprocess.run(list(map(str, words)), cwd=cwd, timeout=600, check=False, **options)
    assert done.returncode == code, done.stdout + done.stderr
    return done


@dataclass(frozen=True)
class Installed:
    folder: Path
    name: str

    @classmethod
    def from_wheel(cls, folder):
        """`build` makes the wheel from the sdist, so this tries both."""
        installed = cls(folder, "wheel")
        if not installed.command.exists():
            unwanted = shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__", "dist")
            shutil.copytree(ROOT, installed.checkout, ignore=unwanted, dirs_exist_ok=True)
            call(sys.executable, "-m", "build", "--outdir", "dist", installed.checkout, cwd=folder)
            venv.create(installed.venv, symlinks=True)
            installed.pip_install(installed.wheel)
        return installed

    def from_git(self):
        """A second venv, which gets the first one's dependencies as hard links."""
        git = ("git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
        for words in (("init",), ("add", "."), ("commit", "--message", "All files")):
            call(*git, *words, cwd=self.checkout)
        other = Installed(self.folder, "git")
        venv.create(other.venv, symlinks=True)
        shutil.copytree(
            self.packages,
            other.packages,
            ignore=shutil.ignore_patterns("sitesupply*", "*.pyc.*"),
            copy_function=os.link,
            dirs_exist_ok=True,
        )
        other.pip_install(f"git+{self.checkout.as_uri()}")
        return other

    def pip_install(self, what):
        pip = (sys.executable, "-m", "pip", "--python", self.python)
        call(*pip, "install", "--no-compile", what, cwd=self.folder)

    @property
    def checkout(self):
        return self.folder / "a folder-of.any name"

    @property
    def wheel(self):
        return next((self.folder / "dist").glob("*.whl"))

    @property
    def venv(self):
        return self.folder / self.name

    @property
    def packages(self):
        return next(self.venv.glob("lib/python*/site-packages"))

    @property
    def python(self):
        return self.venv / "bin" / "python"

    @property
    def command(self):
        return self.venv / "bin" / "sitesupply"

    def run(self, *words, code=0, **options):
        return call(self.command, *words, cwd=self.folder, code=code, **options)
