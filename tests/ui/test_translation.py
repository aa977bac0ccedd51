import re
from string import Formatter

import pytest
from qgis.core import QgsApplication, QgsSettings
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton

from sitesupply.scripts.collect_texts import english_texts
from sitesupply.tests.running import run, sample_inputs
from sitesupply.ui import translation
from sitesupply.ui.panel.desk import Host
from sitesupply.ui.panel.dock import Panel
from sitesupply.ui.translation import FOLDER, filled, translations

CODES = sorted(path.stem for path in FOLDER.glob("*.po"))


@pytest.fixture
def speak():
    """Sets QGIS's language as its options do."""
    settings = QgsSettings()

    def choose(locale):
        settings.setValue("locale/overrideFlag", True)
        settings.setValue("locale/userLocale", locale)
        translation.language.cache_clear()

    yield choose
    settings.remove("locale")
    translation.language.cache_clear()


def create(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"sitesupply:{name}")


def fixed_parts(text):
    """What a translation must keep: placeholders, parameter names and paragraphs."""
    placeholders = {name for _, name, _, _ in Formatter().parse(text) if name is not None}
    return placeholders, set(re.findall(r"\b[A-Z]+(?:_[A-Z0-9]+)+\b", text)), text.count("\n\n")


@pytest.mark.parametrize("code", CODES)
def test_every_text_is_translated(code):
    """Run scripts/collect_texts.py, and fill in what it adds."""
    assert translations(code).keys() ^ english_texts().keys() == set()


@pytest.mark.parametrize("code", CODES)
def test_translations_keep_what_the_code_needs(code):
    changed = [a for a, b in translations(code).items() if fixed_parts(a) != fixed_parts(b)]
    assert changed == []


@pytest.mark.parametrize(
    ("locale", "title", "label", "note"),
    [
        ("de_CH", "Lieferanten", "Bedarf", "Sprachmodell"),
        ("es", "proveedores", "Demanda", "modelo"),
    ],
)
def test_a_dialog_speaks_the_users_language(speak, locale, title, label, note):
    speak(locale)
    algorithm = create("selectsuppliers")
    assert title in algorithm.displayName()
    assert algorithm.parameterDefinition("DEMAND").description() == label
    assert note in algorithm.shortHelpString().rpartition("<i>")[2]


@pytest.mark.parametrize(
    ("locale", "text"),
    [("de", "A.1: 1.905.263,60"), ("es_ES", "A.1: 1.905.263,60"), ("fi", "A.1: 1,905,263.60")],
)
def test_numbers_are_written_as_the_texts_around_them(speak, locale, text):
    speak(locale)
    assert filled("{site}: {cost:,.2f}", {"site": "A.1", "cost": 1905263.6}) == text


def test_another_language_gets_english(speak):
    speak("fi")
    algorithm = create("selectsuppliers")
    assert algorithm.parameterDefinition("DEMAND").description() == "Demand"
    assert "model-translated" not in algorithm.shortHelpString()


def test_a_result_has_translated_aliases_and_legends_but_the_same_data(speak, tmp_path):
    inputs = sample_inputs("selectsuppliers", tmp_path)
    english = run("selectsuppliers", **inputs)
    speak("de")
    german = run("selectsuppliers", **inputs, SITE_POINTS=tmp_path / "sites.gpkg")
    assert german.rows("ORDERS") == english.rows("ORDERS")
    assert german.layer("ORDERS").fields().field("supplier").alias() == "Lieferant"
    sites = german.layer("SITE_POINTS")
    assert [each.label() for each in sites.renderer().categories()] == ["Baustelle"]


def test_the_panel_speaks_the_users_language(speak):
    speak("es")
    canvas = QgsMapCanvas()
    panel = Panel(Host(canvas, str, print, print, print))
    texts = {button.text() for button in panel.findChildren(QPushButton)}
    panel.runner.close()
    sip.delete(panel)
    assert "Abrir el ejemplo" in texts
    assert "Open the example" not in texts


def test_wrapped_entries_are_read_and_doubtful_ones_are_not(tmp_path, monkeypatch):
    (tmp_path / "xx.po").write_text(
        'msgid ""\n"Two "\n"lines"\nmsgstr ""\n"Zwei \\"\\n"\n"Zeilen"\n\n'
        '#, fuzzy\nmsgid "Site"\nmsgstr "Seite"\n\nmsgid "Open"\nmsgstr ""\n',
        encoding="utf-8",
    )
    monkeypatch.setattr(translation, "FOLDER", tmp_path)
    assert translations("xx") == {"Two lines": 'Zwei "\nZeilen'}
