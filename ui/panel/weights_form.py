"""The best-worst comparisons of one person, turned into weights by `bestworstweights`."""

from __future__ import annotations

from qgis.core import QgsFeature, QgsVectorLayer
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QWidget

from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.desk import Desk
from sitesupply.ui.panel.records import records
from sitesupply.ui.panel.runner import Outcome
from sitesupply.ui.panel.warning_list import WarningList
from sitesupply.ui.translation import tr

_FIELDS = "None?field=criterion:string&field=best_over:integer&field=over_worst:integer"


class WeightsForm(QWidget):
    weighed = pyqtSignal(str)
    """As a WEIGHTS parameter takes them."""

    def __init__(self, desk: Desk, criteria: dict[str, str]) -> None:
        """`criteria` has each one's label, by the name that the algorithms know."""
        super().__init__()
        self._desk, self._criteria = desk, criteria
        self.best, self.worst = widgets.Choices(), widgets.Choices()
        self.answers: dict[tuple[str, str], widgets.Choices] = {}
        self._questions = widgets.column()
        self.weigh = widgets.button(tr("Work out the weights"), self._weigh)
        self.result, self.warnings = widgets.label(bold=True), WarningList(desk.host.canvas)
        widgets.column(
            widgets.row(widgets.label(tr("Most important")), self.best),
            widgets.row(widgets.label(tr("Least important")), self.worst),
            self._questions,
            self.weigh,
            self.result,
            self.warnings,
            into=self,
        )
        for name, text in criteria.items():
            self.best.addItem(text, name)
        self.best.currentIndexChanged.connect(self._offer_the_others)
        self.worst.currentIndexChanged.connect(self._ask)
        desk.runner.started.connect(lambda: self.weigh.setEnabled(False))
        desk.runner.finished.connect(lambda: self.weigh.setEnabled(True))
        self._offer_the_others()

    def _offer_the_others(self) -> None:
        self.worst.clear()
        for name, text in self._criteria.items():
            if name != self.best.currentData():
                self.worst.addItem(text, name)

    def _ask(self) -> None:
        """The best against the worst is one question, so its two answers cannot differ."""
        best, worst = self.best.currentData(), self.worst.currentData()
        if worst is None:
            return
        while (item := self._questions.layout().takeAt(0)) is not None:
            item.widget().hide()
            item.widget().deleteLater()
        others = [name for name in self._criteria if name not in (best, worst)]
        pairs = [(best, worst), *((best, x) for x in others), *((x, worst) for x in others)]
        self.answers = {pair: _scale() for pair in pairs}
        for (more, less), answer in self.answers.items():
            text = tr("{more} over {less}").format(
                more=self._criteria[more], less=self._criteria[less]
            )
            self._questions.layout().addWidget(widgets.row(widgets.label(text), answer))

    def _comparisons(self) -> QgsVectorLayer:
        best, worst = self.best.currentData(), self.worst.currentData()
        given = {pair: answer.currentData() for pair, answer in self.answers.items()}
        layer = QgsVectorLayer(_FIELDS, "comparisons", "memory")
        for name in self._criteria:
            row = QgsFeature(layer.fields())
            row.setAttributes([name, given.get((best, name), 1), given.get((name, worst), 1)])
            layer.dataProvider().addFeature(row)
        return layer

    def _weigh(self) -> None:
        self._desk.runner.run("bestworstweights", {"COMPARISONS": self._comparisons()}, self._show)

    def _show(self, outcome: Outcome) -> None:
        if outcome.results is None:
            return
        weights = {row["criterion"]: row["weight"] for row in records(outcome.results["WEIGHTS"])}
        self.result.setText(",  ".join(f"{self._criteria[n]} {w:.0%}" for n, w in weights.items()))
        self.warnings.show_warnings([{"warning": text} for text in outcome.warnings])
        self.weighed.emit(", ".join(f"{name}={weight:.4g}" for name, weight in weights.items()))


def _scale() -> widgets.Choices:
    words = {
        1: tr("equal"),
        3: tr("a little more"),
        5: tr("much more"),
        7: tr("very much more"),
        9: tr("extremely more"),
    }
    scale = widgets.Choices()
    for step in range(1, 10):
        scale.addItem(f"{step}  {words.get(step, '')}".strip(), step)
    return scale
