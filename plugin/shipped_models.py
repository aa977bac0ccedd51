"""The models in `models/`, as algorithms of SiteSupply's own branch of the toolbox."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingModelAlgorithm, QgsProcessingOutputLayerDefinition

from sitesupply.ui.translation import tr

MODELS_FOLDER = Path(__file__).parents[1] / "models"


class ShippedModel(QgsProcessingModelAlgorithm):
    """Its id is the name of its file, which unlike its title is the same in every language."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self.fromFile(str(path))
        self.setHelpContent({key: tr(text) for key, text in self.helpContent().items()})
        for definition in self.parameterDefinitions():
            definition.setDescription(tr(definition.description()))
            definition.setHelp(tr(definition.help()))

    def name(self) -> str:
        return self.path.stem

    def displayName(self) -> str:
        return tr(super().displayName())

    def group(self) -> str:
        return tr(super().group())

    def groupId(self) -> str:
        return "models"

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self.path)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        """A result that the user skips is still made, unseen, if a later step reads it."""
        unseen = {
            name: QgsProcessing.TEMPORARY_OUTPUT
            for name in self._results_read_later()
            if _is_skipped(parameters.get(name))
        }
        return super().processAlgorithm(parameters | unseen, context, feedback)

    def _results_read_later(self) -> list[str]:
        steps = self.childAlgorithms()
        read = {
            (source.outputChildId(), source.outputName())
            for step in steps.values()
            for sources in step.parameterSources().values()
            for source in sources
        }
        return [
            f"{step_id}:{name}"
            for step_id, step in steps.items()
            for name, output in step.modelOutputs().items()
            if (step_id, output.childOutputName()) in read
        ]


def shipped_models() -> list[ShippedModel]:
    """QGIS must already know SiteSupply's algorithms, or the models come without their steps."""
    return [ShippedModel(path) for path in sorted(MODELS_FOLDER.glob("*.model3"))]


def _is_skipped(destination: Any) -> bool:
    """The batch dialog hands over an empty cell as a definition without a path."""
    if isinstance(destination, QgsProcessingOutputLayerDefinition):
        return not (destination.sink.staticValue() or destination.sink.expressionString())
    return not destination
