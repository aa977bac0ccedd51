"""What holds for all algorithms, checked on the sample calls in tests/calls."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
)
from qgis.PyQt.QtCore import QEventLoop, QTimer

from sitesupply.plugin.provider import algorithm_classes
from sitesupply.tests.faults.files import contents
from sitesupply.tests.running import Log, as_layer, file_outputs, run, sample_inputs

ALGORITHMS = [algorithm().name() for algorithm in algorithm_classes()]
pytestmark = pytest.mark.parametrize("name", ALGORITHMS)


def registered(name):
    return QgsApplication.processingRegistry().algorithmById(f"sitesupply:{name}")


def sample_call(name, folder):
    """The inputs in `folder`, and every usual output as a file in `folder`/out."""
    return sample_inputs(name, folder), file_outputs(name, folder / "out")


def test_everything_has_help(name):
    algorithm = registered(name)
    assert len(algorithm.shortDescription()) > 40
    assert [p.name() for p in algorithm.parameterDefinitions() if not p.help()] == []


def test_ten_background_runs_in_a_row(name, tmp_path):
    inputs, _ = sample_call(name, tmp_path)
    for _ in range(10):
        context, log, loop, outcome = QgsProcessingContext(), Log(), QEventLoop(), []
        context.setProject(QgsProject.instance())
        task = QgsProcessingAlgRunnerTask(registered(name), inputs, context, log)
        task.executed.connect(lambda *result, outcome=outcome: outcome.extend(result))
        task.executed.connect(loop.quit)
        QgsApplication.taskManager().addTask(task)
        QTimer.singleShot(300_000, loop.quit)
        loop.exec()
        assert outcome[0], log.errors
        assert outcome[1]
        assert log.progress() == 100


@pytest.fixture(scope="session")
def qgis_process(tmp_path_factory):
    # Debian 12's wrapper script passes an option that its own program does not know.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    profile = str(tmp_path_factory.mktemp("profile"))
    environment = os.environ | {"QGIS_CUSTOM_CONFIG_PATH": profile}

    def call(*arguments):
        done = subprocess.run(
            [program, *arguments], env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    call("plugins", "enable", "sitesupply")
    return call


def test_qgis_process_writes_styled_files(name, tmp_path, qgis_process):
    inputs, outputs = sample_call(name, tmp_path)
    arguments = [
        f"{key}={str(each).lower() if isinstance(each, bool) else each}"
        for key, value in (inputs | outputs).items()
        for each in (value if isinstance(value, list) else [value])
    ]
    printed = qgis_process("run", f"sitesupply:{name}", "--json", "--", *arguments)
    results = json.loads(printed[printed.index("{") :])["results"]
    written = [path for key, path in outputs.items() if results.get(key)]
    assert written
    for path in written:
        assert Path(path).exists()
        if path.endswith(".gpkg"):
            assert any(field.alias() for field in as_layer(path).fields())
        if path.endswith(".tif"):
            assert "singlebandpseudocolor" in Path(path).with_suffix(".qml").read_text()


@pytest.mark.parametrize("percent", [1, 50])
def test_cancel_leaves_inputs_and_earlier_results_as_they_were(name, tmp_path, percent):
    inputs, outputs = sample_call(name, tmp_path)
    for path in map(Path, outputs.values()):
        if path.suffix:
            path.write_text("an earlier result")
    before = contents(tmp_path)
    log = Log()
    log.progressChanged.connect(lambda done: log.cancel() if percent <= done < 100 else None)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(name, log=log, **inputs, **outputs)
    assert contents(tmp_path) == before
