"""Terms as text that N-Triples, Turtle, N3 and SPARQL all read alike, with every literal spelled as it is."""

from __future__ import annotations

import re
from collections.abc import Iterable

from rdflib import BNode, Literal
from rdflib.term import Node

Triple = tuple[Node, Node, Node]

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_NOT_IN_STRING = re.compile(r'[\x00-\x1f"\\\x7f\x85\u2028\u2029]|(?<=\\)[uU]')
"""SPARQL expands `\\u` before it parses, even after a backslash, so a `u` in that place is escaped too."""
_SHORT = {'"': r"\"", "\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t"}


def iri(name: object) -> str:
    return f"<{_NOT_IN_IRI.sub(_code, str(name))}>"


def lines(triples: Iterable[Triple]) -> str:
    labels: dict[Node, int] = {}

    def term(node: Node) -> str:
        if isinstance(node, BNode):
            return f"_:b{labels.setdefault(node, len(labels))}"
        return _literal(node) if isinstance(node, Literal) else iri(node)

    return "".join(f"{term(subject)} {term(predicate)} {term(target)} .\n" for subject, predicate, target in triples)


def _literal(node: Literal) -> str:
    body = _NOT_IN_STRING.sub(lambda found: _SHORT.get(found[0]) or _code(found), str(node))
    if node.language:
        return f'"{body}"@{node.language}'
    return f'"{body}"^^{iri(node.datatype)}' if node.datatype else f'"{body}"'


def _code(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0]):04X}"
