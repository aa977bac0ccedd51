import re

from sitesupply.scripts.write_reference import FOLDER, pages
from sitesupply.tests.folders import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
LINK = re.compile(r'\]\(([^)\s]+)\)|<img src="([^"]+)"')


def links(page):
    """The file and the anchor of each link within the project."""
    for match in LINK.finditer(page.read_text("utf-8")):
        file, _, anchor = (match[1] or match[2]).partition("#")
        if "://" not in file:
            yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_reference_is_up_to_date():
    """Run scripts/write_reference.py."""
    assert {path.name: path.read_text("utf-8") for path in FOLDER.glob("*.md")} == pages()


def test_every_link_leads_somewhere():
    broken = [
        (page.name, file.name, anchor)
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_every_page_and_picture_is_linked():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    assert {path for path in DOCS.rglob("*") if path.is_file()} - linked == set()


def test_the_source_that_the_manual_names_exists():
    folders = "logistics|processing_algorithms|ui|plugin|headless|scripts|tests|benchmarks|examples"
    named = {
        path.rstrip(".")
        for page in PAGES
        for path in re.findall(
            rf"`(?:python )?((?:{folders})/[\w./-]+)[` ]", page.read_text("utf-8")
        )
    }
    assert len(named) > 10
    assert {path for path in named if not (ROOT / path).exists()} == set()
