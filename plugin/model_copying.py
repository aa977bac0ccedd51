"""The entry of the toolbox's context menu that opens a shipped model in the designer."""

from __future__ import annotations

from processing.gui.ContextAction import ContextAction
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm

from sitesupply.plugin.shipped_models import ShippedModel
from sitesupply.ui.translation import tr


class EditCopyAction(ContextAction):
    def __init__(self) -> None:
        super().__init__()
        self.name = tr("Edit a Copy of the Model…")

    def isEnabled(self) -> bool:
        return isinstance(self.itemData, ShippedModel)

    def execute(self) -> None:
        """The copy has no file, so Save asks for one, and an update of the plugin spares it."""
        from processing.modeler.ModelerDialog import ModelerDialog

        copy = QgsProcessingModelAlgorithm()
        copy.fromFile(str(self.itemData.path))
        copy.setName(tr("{} (copy)").format(self.itemData.displayName()))
        copy.setGroup("SiteSupply")
        designer = ModelerDialog.create(copy)
        designer.update_model.connect(_list_saved_models)
        designer.show()


def _list_saved_models() -> None:
    QgsApplication.processingRegistry().providerById("model").refreshAlgorithms()
