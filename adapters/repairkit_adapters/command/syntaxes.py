"""The syntaxes in which a command gets its graph and gives its closure."""

from __future__ import annotations

import rdflib
from rdflib import BNode, Graph, Literal, URIRef

from repairkit_adapters.common.ntriples import Triple, lines

ENDINGS = {"ntriples": ".nt", "turtle": ".ttl", "n3": ".n3", "rdfxml": ".rdf"}


def write(graph: Graph, syntax: str) -> bytes:
    """rdflib's Turtle respells numbers, and N-Triples is Turtle too."""
    return graph.serialize(format="xml", encoding="utf-8") if syntax == "rdfxml" else lines(graph).encode()


def read(content: bytes, syntax: str) -> list[Triple]:
    before, rdflib.NORMALIZE_LITERALS = rdflib.NORMALIZE_LITERALS, False
    try:
        if syntax == "rdfxml":
            graph = Graph().parse(data=content, format="xml")
        else:
            graph = Graph().parse(data=content.decode("utf-8-sig") + "\n", format=syntax)
    finally:
        rdflib.NORMALIZE_LITERALS = before
    # The rules that an N3 engine prints are no facts.
    return [triple for triple in graph if all(isinstance(node, (URIRef, BNode, Literal)) for node in triple)]
