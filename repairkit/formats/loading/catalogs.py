"""catalog-v001.xml, in which Protégé records where the file for each import is."""

from __future__ import annotations

from pathlib import Path
from urllib.parse import urljoin
from xml.etree import ElementTree

from repairkit.errors import InputError
from repairkit.formats.syntax.content import read_content
from repairkit.formats.syntax.xml_text import plain_xml

NAME = "catalog-v001.xml"
_BASE = "{http://www.w3.org/XML/1998/namespace}base"


class Catalog:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._exact: list[tuple[str, str]] = []
        self._rewrites: list[tuple[str, str]] = []
        content = read_content(path)
        try:
            pending = [(ElementTree.fromstring(plain_xml(content).text), content.base)]
            for element, outer in pending:
                base, kind = urljoin(outer, element.get(_BASE, "")), element.tag.rpartition("}")[2]
                if kind == "uri":
                    # Protégé marks an IRI that several files claim.
                    name = element.get("name", "").removeprefix("duplicate:")
                    self._exact.append((name, urljoin(base, element.get("uri", "").replace("\\", "/"))))
                elif kind == "rewriteURI" and (start := element.get("uriStartString")):
                    self._rewrites.append((start, urljoin(base, element.get("rewritePrefix", ""))))
                pending += [(child, base) for child in element]
        except (ElementTree.ParseError, ValueError) as error:
            raise InputError(f"{path} is no valid catalog: {error}.", "Mend it, or remove it.") from None

    def claimants(self, iri: str) -> list[str]:
        """The locations of the entries for just this IRI."""
        return [location for name, location in self._exact if name.rstrip("#/") == iri.rstrip("#/")]

    def locations(self, iri: str) -> list[str]:
        exact = self.claimants(iri)
        rewrites = sorted(self._rewrites, key=lambda pair: -len(pair[0]))
        return [*exact, *(prefix + iri.removeprefix(start) for start, prefix in rewrites if iri.startswith(start))]
