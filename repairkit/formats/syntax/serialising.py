"""From triples to the bytes of a file. The same triples give the same bytes, and literals keep their spelling."""

from __future__ import annotations

import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from rdflib import RDF, BNode, Graph, Literal, URIRef
from rdflib.plugins.serializers.turtle import TurtleSerializer
from rdflib.term import Node

from repairkit.errors import InputError
from repairkit.formats.mapping.literals import exact_literals
from repairkit.formats.mapping.vocabulary import Triple


def to_graph(triples: Iterable[Triple], prefixes: Iterable[tuple[str, str]] = ()) -> Graph:
    graph = Graph(bind_namespaces="core")
    for prefix, namespace in prefixes:
        graph.bind(prefix, namespace, override=False)
    for triple in triples:
        graph.add(triple)
    return graph


def serialiser_for(path: Path) -> Callable[[Graph], bytes]:
    """The function that writes a graph in the syntax that the file's ending names."""
    write = _SYNTAXES.get(path.suffix.lower())
    if write is None:
        raise InputError(f"The ending of {path} names no syntax.", f"End it with one of {', '.join(_SYNTAXES)}.")

    def serialise(graph: Graph) -> bytes:
        # This store gives triples back in the order in which they came.
        ordered = Graph(store="SimpleMemory", bind_namespaces="core")
        for prefix, namespace in sorted(graph.namespaces()):
            ordered.bind(prefix, namespace, override=False)
        for triple in sorted(graph, key=lambda triple: tuple(map(repr, triple))):
            ordered.add(triple)
        try:
            with exact_literals():
                return write(ordered)
        except Exception as error:  # rdflib raises a bare Exception for an IRI that it cannot write.
            raise InputError(f"{path} cannot be written: {error}", "Choose another syntax, such as .ttl.") from error

    return serialise


def _escape(iri: Node) -> str:
    return "<" + re.sub(r'[\x00-\x20<>"{}|^`\\]', lambda found: f"\\u{ord(found[0]):04X}", str(iri)) + ">"


def spell(node: Node, name: Callable[[Node], str] = _escape) -> str:
    """In N-Triples form."""
    if isinstance(node, Literal):
        suffix = f"@{node.language}" if node.language else f"^^{name(node.datatype)}" if node.datatype else ""
        return json.dumps(str(node), ensure_ascii=False) + suffix
    return node.n3() if isinstance(node, BNode) else name(node)


class _ExactTurtle(TurtleSerializer):
    """rdflib's writer rounds doubles, and drops triples from lists that are shared or carry more than members."""

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self._mentions = Counter(target for _, _, target in graph)

    def label(self, node: Node, position: int) -> str:
        if isinstance(node, Literal):
            return spell(node, lambda datatype: self.label(datatype, 2))
        if isinstance(node, URIRef) and _escape(node) != f"<{node}>":
            return _escape(node)
        return super().label(node, position)

    def isValidList(self, l_: Node) -> bool:
        cell: Node | None = l_
        seen = set()
        while cell != RDF.nil:
            links = sorted(map(str, self.store.predicates(cell)))
            is_plain = (
                isinstance(cell, BNode) and self._mentions[cell] == 1 and links == [str(RDF.first), str(RDF.rest)]
            )
            if cell in seen or not is_plain or cell in self._serialized:
                return False
            seen.add(cell)
            cell = self.store.value(cell, RDF.rest)
        return True


def _turtle(graph: Graph) -> bytes:
    stream = io.BytesIO()
    _ExactTurtle(graph).serialize(stream)
    return stream.getvalue()


def _rdf_xml(graph: Graph) -> bytes:
    if any(re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", str(node)) for triple in graph for node in triple):
        raise ValueError("XML cannot hold the control characters in this ontology.")
    # rdflib numbers the prefixes that it makes up in the order of a set, unless they exist already.
    for predicate in dict.fromkeys(graph.predicates()):
        graph.namespace_manager.compute_qname_strict(str(predicate))
    return graph.serialize(format="xml", encoding="utf-8")


def _n_triples(graph: Graph) -> bytes:
    return "".join(f"{' '.join(map(spell, triple))} .\n" for triple in graph).encode()


def _json_ld(graph: Graph) -> bytes:
    """The expanded form. rdflib's writer has no fixed order, and turns literals into JSON numbers."""

    def describe(node: Node) -> dict[str, Any]:
        if not isinstance(node, Literal):
            return {"@id": node.n3() if isinstance(node, BNode) else str(node)}
        tags = {"@type": node.datatype, "@language": node.language}
        return {"@value": str(node)} | {key: str(tag) for key, tag in tags.items() if tag}

    nodes: dict[Node, dict[str, Any]] = {}
    for subject, predicate, target in graph:
        nodes.setdefault(subject, describe(subject)).setdefault(str(predicate), []).append(describe(target))
    return (json.dumps(list(nodes.values()), ensure_ascii=False, indent=1) + "\n").encode()


_SYNTAXES = {".ttl": _turtle, ".rdf": _rdf_xml, ".owl": _rdf_xml, ".nt": _n_triples, ".jsonld": _json_ld}
