"""Reading the few elements that matter from an XML schedule, with no entity expanded."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder  # nosec B405

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Progress, checkpoint

_CHUNK_BYTES = 200_000


def load_xml(path: Path, wanted: Collection[str], progress: Progress) -> Element:
    """The tree of the `wanted` elements, without namespaces.

    Most of a schedule file is resources and costs, which would take gigabytes as a tree.
    defusedxml parses; the standard library only holds the result.
    """
    parser = DefusedXMLParser(target=_Sieve(path.name, wanted))
    size = path.stat().st_size
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                parser.feed(chunk)
                checkpoint(progress, stream.tell() / size)
        return parser.close()
    except DefusedXmlException:
        raise InputError(
            f"{path.name}: the file declares XML entities, which are not read. "
            "Export it again from the scheduling program."
        ) from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(
            f"{path.name}: the XML is damaged or cut short ({error}). Export it again, as UTF-8."
        ) from None


def fields(element: Element) -> dict[str, str]:
    """The texts of an element's children, by tag. Empty ones are left out."""
    return {child.tag: child.text.strip() for child in element if child.text and child.text.strip()}


class _Sieve:
    def __init__(self, file: str, wanted: Collection[str]) -> None:
        self._file = file
        self._wanted = wanted
        self._builder = TreeBuilder()
        self._depth = self._skipped_depth = self._kept = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        name = tag.rpartition("}")[2]
        if self._skipped_depth or (self._kept and name not in self._wanted):
            self._skipped_depth += 1
        else:
            self._kept += 1
            self._builder.start(name, attributes)
        if self._kept > limits.SCHEDULE_XML_ELEMENTS or self._depth > limits.SCHEDULE_XML_DEPTH:
            raise InputError(
                f"{self._file}: the schedule has more than {limits.SCHEDULE_XML_ELEMENTS:,} values "
                f"or {limits.SCHEDULE_XML_DEPTH} levels of XML, which is the limit. "
                "Export a part of it."
            )

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._skipped_depth:
            self._skipped_depth -= 1
        else:
            self._builder.end(tag.rpartition("}")[2])

    def data(self, text: str) -> None:
        if not self._skipped_depth:
            self._builder.data(text)

    def close(self) -> Element:
        return self._builder.close()
