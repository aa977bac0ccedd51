"""The base of every algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException, QgsProject, QgsVectorLayer
from qgis.PyQt.QtGui import QIcon

from sitesupply.logistics.errors import SiteSupplyError
from sitesupply.logistics.progress import Progress, Recorder, checkpoint
from sitesupply.logistics.requirements import ALWAYS_NEEDED, require
from sitesupply.processing_algorithms.support.feedback import FeedbackProgress
from sitesupply.processing_algorithms.support.help_text import help_html, names_in_dialog
from sitesupply.processing_algorithms.support.loading import show_when_loaded
from sitesupply.processing_algorithms.support.main_thread import (
    ProjectCopies,
    copy_from_project,
    keep_threads_alive,
)
from sitesupply.processing_algorithms.support.parameters import (
    READ_OPTIONS,
    Declaration,
    FileOrLayerInput,
    TableInput,
)
from sitesupply.processing_algorithms.support.preselection import NO_LAYER, preselect
from sitesupply.processing_algorithms.support.shapely_loading import load_shapely
from sitesupply.processing_algorithms.support.sources import foreign_path, split_table_path
from sitesupply.processing_algorithms.support.typed_shapes import with_shapes_as_layers
from sitesupply.ui.icons import PLUGIN_ICON
from sitesupply.ui.styles.symbols import Style
from sitesupply.ui.translation import tr

if TYPE_CHECKING:
    from sitesupply.processing_algorithms.support.inputs import Inputs
    from sitesupply.processing_algorithms.support.outputs import Outputs


class Topic(Enum):
    """The toolbox's groups, numbered in the order of a planner's work."""

    PROJECT = "1 Whole project"
    DEMAND = "2 Demand and schedule"
    PROCUREMENT = "3 Suppliers and materials"
    ROADS = "4 Roads and centers"
    SUPPLY = "5 Supply over time"


class Algorithm(QgsProcessingAlgorithm):
    """A subclass sets the attributes and writes `compute`. Its id is the name of its file.

    It imports `logistics` (but for the table catalog) inside `compute`, so that QGIS starts fast
    and lists the algorithm even when a package is missing.
    """

    title: str
    topic: Topic
    summary: str
    """The help's opening paragraphs, separated by blank lines."""
    keywords: str = ""
    """Further words that find it in the toolbox, separated by commas."""
    packages: tuple[str, ...] = ()
    """The modules of `logistics.requirements` that it needs besides NumPy, pandas and Shapely."""
    declarations: Sequence[Declaration]

    def __init__(self) -> None:
        super().__init__()
        self._styles: dict[str, Style] = {}
        self._copies = ProjectCopies()

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        """Read the inputs, call `logistics`, and hand its results to `outputs`."""
        raise NotImplementedError

    @classmethod
    def all_declarations(cls) -> dict[str, Declaration]:
        """Its own, and the options and field pickers that come with its tables."""
        tables = [each for each in cls.declarations if isinstance(each, TableInput)]
        pickers = [picker for table in tables for picker in table.pickers()]
        extra = [*READ_OPTIONS, *pickers] if tables else []
        return {each.name: each for each in (*cls.declarations, *extra)}

    def name(self) -> str:
        return type(self).__module__.rpartition(".")[2]

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.topic.name.lower()

    def group(self) -> str:
        return tr(self.topic.value)

    def tags(self) -> list[str]:
        words = f"{self.keywords},{tr(self.keywords)}".split(",")
        return list(dict.fromkeys(word.strip() for word in words if word.strip()))

    def icon(self) -> QIcon:
        return QIcon(PLUGIN_ICON)

    def svgIconPath(self) -> str:
        return PLUGIN_ICON

    def shortDescription(self) -> str:
        return tr(self.summary).partition("\n\n")[0]

    def shortHelpString(self) -> str:
        return help_html(self.summary, self.declarations)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        for declaration in self.all_declarations().values():
            declaration.add_to(self)

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """QGIS asks this just before it opens its own dialog, which is the one that we want."""
        preselect(self, self.declarations, QgsProject.instance())

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """Table files are judged by our own reader, which opens more than QGIS and says more."""
        checked = with_shapes_as_layers(parameters, self.declarations)
        for each in self.declarations:
            value = parameters.get(each.name)
            if isinstance(value, str) and value == NO_LAYER:
                return False, tr("Choose a layer or a file for '{label}'.").format(
                    label=tr(each.label)
                )
            is_table = isinstance(each, TableInput) and split_table_path(value)
            if is_table or (isinstance(each, FileOrLayerInput) and foreign_path(value)):
                checked[each.name] = QgsVectorLayer("None", each.name, "memory")
        return super().checkParameterValues(checked, context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        keep_threads_alive()
        self._copies = copy_from_project(self, parameters, context)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        try:
            require((*ALWAYS_NEEDED, *self.packages))
            load_shapely()
            try:
                return self._process(parameters, context, Recorder(FeedbackProgress(feedback)))
            except ModuleNotFoundError as error:
                require([(error.name or "").partition(".")[0]])
                raise
        except SiteSupplyError as error:
            for line in names_in_dialog(str(error), self.all_declarations().values()):
                feedback.pushInfo(line)
            message = str(error)
        except MemoryError:
            message = "There is not enough memory. Close other programs, or plan a smaller part."
        finally:
            self._copies = ProjectCopies()  # closes the rasters
        # QGIS never frees what is raised here, so it must not hold on to the run's data and files.
        del parameters, context, feedback
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        show_when_loaded(context, self._styles)
        return {}

    def _process(
        self, parameters: dict[str, Any], context: Any, progress: Recorder
    ) -> dict[str, Any]:
        from sitesupply.logistics.staging import Staging
        from sitesupply.processing_algorithms.support.inputs import Inputs
        from sitesupply.processing_algorithms.support.outputs import Outputs

        checkpoint(progress, 0)
        inputs = Inputs(self, parameters, context, progress, self._copies)
        with Staging(inputs.files()) as staging:
            outputs = Outputs(self, parameters, context, inputs.ground, staging, progress)
            outputs.check(inputs.layers_read)
            self.compute(inputs, outputs, progress)
            checkpoint(progress)
            outputs.commit()
        self._styles = outputs.styles
        progress.fraction(1)
        return outputs.results
