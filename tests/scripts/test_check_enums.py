from sitesupply.scripts.check_enums import main, unscoped_enums

SOURCE = """\
from qgis.core import Qgis, QgsProcessing, QgsVectorFileWriter as Writer
from qgis.PyQt import QtCore
from qgis.PyQt.QtWidgets import QDialog

QtCore.Qt.UTC
Writer.NoError
Qgis.Warning
class Question(QDialog):
    def is_answered(self):
        return self.result() == self.Accepted

QtCore.Qt.TimeSpec.UTC, Writer.WriterError.NoError, Qgis.MessageLevel.Warning
QgsProcessing.TEMPORARY_OUTPUT, Qgis.QGIS_VERSION_INT, QDialog.DialogCode.Accepted
"""


def test_unscoped_members_are_found_and_scoped_ones_and_constants_pass():
    assert dict(unscoped_enums(SOURCE)) == {
        5: "Qt.TimeSpec.UTC",
        6: "QgsVectorFileWriter.WriterError.NoError",
        7: "Qgis.MessageLevel.Warning",
        10: "QDialog.DialogCode.Accepted",
    }


def test_a_fault_fails_the_check(tmp_path, capsys):
    (tmp_path / "old.py").write_text(SOURCE)
    assert main([tmp_path]) == 1
    assert "old.py:5" in capsys.readouterr().out
