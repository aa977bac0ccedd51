"""Opening an IFC model, or refusing it. IfcOpenShell alone reads damaged files in silence."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell

from sitesupply.logistics import limits
from sitesupply.logistics.bim.step_text import damaged, write_plain_copy
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.waiting import wait_for
from sitesupply.logistics.wording import count_of

_MISSING_REFERENCE = re.compile(r"Instance reference #(\d+) used by instance #(\d+) \D+(\d+)")
_ATTRIBUTE_COUNT = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)")
_UNKNOWN_CHOICE = re.compile(r"An enumeration literal (?!.*'Ifc(SI|Unit))")
_UNKNOWN_CLASS = re.compile(r"Entity with name '(\w+)' not found")
_NEVER_READ = re.compile(
    "Style|Presentation|Colour|Texture|OwnerHistory|Person|Organization|SpaceBoundary",
    re.IGNORECASE,
)
_MEASURED = ("IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem", "IfcProfileDef")


@dataclass(frozen=True, eq=False)
class Model:
    file: Any
    """The `ifcopenshell.file`."""
    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    def all(self, ifc_class: str) -> Sequence[Any]:
        """Its instances of a class and of the subclasses; none if its schema lacks the class."""
        try:
            return self.file.by_type(ifc_class)
        except RuntimeError:
            return ()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """The parser does not check attributes' types, so such damage shows only on reading."""
        try:
            yield
        except (AttributeError, TypeError, IndexError, RuntimeError) as error:
            raise damaged(self.name, f"a record is not as its schema says: {error}") from error


def open_model(path: Path | str, progress: Progress = SILENT) -> Model:
    """Open an .ifc or .ifczip file of IFC2X3, IFC4 or IFC4X3, in any Unicode encoding."""
    path = Path(path)
    log = memory_log()
    model = Model(_parse(path, log, progress), path)
    model.file.own_log = log  # the file refers to its logger for as long as it lives
    _check_log(model, log, progress)
    if len(model.all("IfcElement")) > limits.MODEL_ELEMENTS:
        raise InputError(
            f"{path.name}: the model has more than {limits.MODEL_ELEMENTS:,} elements, which is "
            "the limit. Export it by building or by discipline."
        )
    return model


def open_models(paths: Sequence[Path], progress: Progress = SILENT) -> list[Model]:
    """Open several models, and report the faults of all of them together."""
    problems = Problems()
    models = []
    for index, path in enumerate(paths):
        checkpoint(progress, index / len(paths))
        with problems.catching():
            models.append(open_model(path, progress))
    problems.raise_if_any()
    return models


def memory_log(errors_only: bool = False) -> Any:
    """A logger of our own: the shared one mixes in the messages of other runs."""
    log = ifcopenshell.logger()
    log.output_format(log.FMT_INMEMORY)
    log.verbosity(log.LOG_ERROR if errors_only else log.LOG_WARNING)
    return log


def _parse(path: Path, log: Any, progress: Progress) -> Any:
    """The parser cannot be interrupted, so it runs in a thread that Cancel leaves behind."""
    folder = tempfile.TemporaryDirectory(prefix="sitesupply-", ignore_cleanup_errors=True)
    copy = Path(folder.name) / "model.ifc"

    def parse() -> Any:
        with folder:
            return ifcopenshell.open(copy, logger=log)

    try:
        write_plain_copy(path, copy, progress)
    except BaseException:
        folder.cleanup()
        raise
    try:
        return wait_for(parse, progress)
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        if "bad_alloc" in str(error):
            raise MemoryError from None
        raise damaged(path.name, "its text is not valid IFC") from None


def _check_log(model: Model, log: Any, progress: Progress) -> None:
    texts = [m.message for m in log.log_messages()]
    # The take-off deals with repeated GUIDs itself.
    texts = [text for text in texts if "non-unique GlobalId" not in text]
    for text in texts:
        if not _is_harmless(text, model.file):
            raise damaged(model.name, text.partition(" at offset")[0][:200])
    if texts:
        progress.warning(
            f"{model.name} departs from the IFC schema in {count_of(len(texts), 'place')}, without "
            f"loss to the take-off. The first: {texts[0].partition(' at offset')[0]}."
        )


def _is_harmless(text: str, file: Any) -> bool:
    """Whether a parser's message is about a slip that exporters make, and that loses nothing."""
    if found := _MISSING_REFERENCE.match(text):
        user = _instance(file, found[2])
        is_history = user is not None and user.is_a("IfcRoot") and found[3] == "1"
        return is_history or (user is not None and bool(_NEVER_READ.search(user.is_a())))
    if found := _UNKNOWN_CLASS.match(text):
        return bool(_NEVER_READ.search(found[1]))
    if found := _ATTRIBUTE_COUNT.match(text):
        record = _instance(file, found[3])
        is_shape = record is None or any(record.is_a(name) for name in _MEASURED)
        # A record that lost a bracket swallows the ones after it.
        return not is_shape and int(found[2]) - int(found[1]) <= 2
    return "for header entity" in text or _UNKNOWN_CHOICE.match(text) is not None


def _instance(file: Any, number: str) -> Any:
    try:
        return file.by_id(int(number))
    except RuntimeError:
        return None
