"""From a file, or a caller's graph, to triples."""

from __future__ import annotations

import codecs
import hashlib
import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self
from xml.sax import SAXParseException

import rdflib
from rdflib import BNode, Graph
from rdflib.parser import InputSource
from rdflib.plugins.parsers.notation3 import BadSyntax
from rdflib.term import Node

from repairkit.errors import InputError
from repairkit.formats.vocabulary import Triple

_XML_START = re.compile(r"<\?xml|<!(DOCTYPE|--)|<[\w.:-]+\s", re.IGNORECASE)
_WIDE = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
_CONVERT = "repairkit reads RDF/XML and Turtle. Save the ontology in one of those, with Protégé or `robot convert`."


@dataclass(frozen=True)
class Document:
    """One input. `digest` is the SHA-256 of a file's bytes, or of a graph's sorted triples."""

    name: str
    triples: tuple[Triple, ...]
    prefixes: tuple[tuple[str, str], ...]
    digest: str


class _Recorder(Graph):
    """Keeps the order of the triples, which a graph forgets, so that blank nodes get the same names in every run."""

    def __init__(self) -> None:
        super().__init__(bind_namespaces="none")
        self.recorded: list[Triple] = []

    def add(self, triple: Triple) -> Self:
        self.recorded.append(triple)
        return self


def parse_file(path: Path, number: int = 0) -> Document:
    """Reads RDF/XML or Turtle, whatever the file's ending. `number` keeps apart the blank nodes of several files."""
    content = _read(path)
    text = _decode(content, errors="replace")
    if not text.strip():
        raise InputError(f"{path} is empty.", "Check that the download or export finished.")
    _refuse_other_syntaxes(path, text)
    graph = _Recorder()
    try:
        with exact_literals():
            if _XML_START.match(text.lstrip()):
                source = InputSource()
                source.setByteStream(io.BytesIO(_as_declared(content)))
                graph.parse(source, format="xml", publicID=path.resolve().as_uri())
            else:
                graph.parse(
                    data=_with_line_feeds(_decode(content, errors="strict")),
                    format="turtle",
                    publicID=path.resolve().as_uri(),
                )
    except Exception as error:  # rdflib's parsers raise many unrelated types on bad input.
        raise _syntax_error(path, error) from error
    if not graph.recorded:
        raise InputError(f"{path} holds no triples.", "Check that this is the right file, and that it is whole.")
    names: dict[Node, Node] = {}

    def rename(node: Node) -> Node:
        if isinstance(node, BNode) and node not in names:
            names[node] = BNode(f"f{number}n{len(names)}")
        return names.get(node, node)

    triples = tuple((rename(s), p, rename(o)) for s, p, o in graph.recorded)
    return Document(str(path), triples, _prefixes(graph), hashlib.sha256(content).hexdigest())


def from_graph(graph: Graph) -> Document:
    triples = sorted(graph.triples((None, None, None)), key=lambda triple: tuple(map(repr, triple)))
    # Blank nodes have other names each time that a graph is parsed.
    lines = sorted(" ".join("_" if isinstance(node, BNode) else repr(node) for node in triple) for triple in triples)
    digest = hashlib.sha256("\n".join(lines).encode(errors="surrogatepass")).hexdigest()
    return Document("the graph", tuple(triples), _prefixes(graph), digest)


@contextmanager
def exact_literals() -> Iterator[None]:
    """Stops rdflib from respelling literals."""
    before, rdflib.NORMALIZE_LITERALS = rdflib.NORMALIZE_LITERALS, False
    try:
        with quiet_literals():
            yield
    finally:
        rdflib.NORMALIZE_LITERALS = before


@contextmanager
def quiet_literals() -> Iterator[None]:
    """Stops rdflib from logging a traceback for each literal that it cannot convert."""
    logger = logging.getLogger("rdflib.term")
    before, logger.disabled = logger.disabled, True
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.disabled = before


def _prefixes(graph: Graph) -> tuple[tuple[str, str], ...]:
    return tuple(sorted((prefix, str(namespace)) for prefix, namespace in graph.namespaces()))


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.", "Check the path and its spelling.") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder.", "Name the ontology files in it.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.", "Check the path and its permissions.") from None


def _decode(content: bytes, errors: str) -> str:
    return content.decode("utf-16" if content.startswith(_WIDE) else "utf-8-sig", errors)


def _as_declared(content: bytes) -> bytes:
    """An editor that saves XML as UTF-16 leaves its declaration as it was, so a byte-order mark overrides that."""
    if not content.startswith(_WIDE):
        return content
    return re.sub(r"\A(<\?xml[^>]*?)\sencoding\s*=\s*\S[\w.-]*\S", r"\1", _decode(content, errors="strict")).encode()


def _with_line_feeds(text: str) -> str:
    """rdflib does not take a lone carriage return for the end of a line."""
    return text if "\n" in text else text.replace("\r", "\n")


def _refuse_other_syntaxes(path: Path, text: str) -> None:
    """rdflib's RDF/XML parser takes almost any XML for triples, which would read as an ontology with no axioms."""
    start = re.sub(r"(?s)<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(\[.*?\])?\s*>", "", text[:200_000]).lstrip()
    if re.match(r"(?i)<(html|head|body)\b", start):
        raise InputError(f"{path} is an HTML page, not an ontology.", "Download the raw file again.")
    if re.match(r"<(\w+:)?Ontology\s(?![^>]*:about\s*=)", start):
        raise InputError(f"{path} is in OWL/XML syntax.", _CONVERT)
    if _XML_START.match(text.lstrip()) and "22-rdf-syntax-ns#" not in text:
        raise InputError(f"{path} is XML, but not RDF/XML.", _CONVERT)
    others = {
        "functional": r"(Prefix|Ontology)\s*\(",
        "Manchester": r"(Prefix|Ontology):\s",
        "OBO": r"format-version:",
        "JSON": r"\{|\[\s*\{",
    }
    for syntax, pattern in others.items():
        if re.match(rf"(\s*#.*\n)*\s*({pattern})", start[:10_000]):
            raise InputError(f"{path} is in {syntax} syntax.", _CONVERT)


def _syntax_error(path: Path, error: Exception) -> InputError:
    remedy = "Mend the file there, or check that it was not cut off. repairkit reads RDF/XML and Turtle."
    match error:
        case SAXParseException():
            return InputError(f"{path}, line {error.getLineNumber()}: not valid XML: {error.getMessage()}.", remedy)
        case BadSyntax():
            return InputError(f"{path}, line {error.lines + 1}: not valid Turtle: {error._why}.", remedy)
        case UnicodeDecodeError():
            line = error.object[: error.start].count(b"\n") + 1
            return InputError(
                f"{path}, line {line}: the text is not UTF-8.", "Save the file as UTF-8, as Turtle requires."
            )
        case IndexError():
            return InputError(f"{path} ends in the middle of a statement.", "Check that the file was not cut off.")
    return InputError(f"{path} cannot be parsed: {' '.join(str(error).split())[:200]}.", remedy)
