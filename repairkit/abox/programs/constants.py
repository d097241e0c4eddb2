"""Individuals and values as clingo's terms. Each has one term, however the program spells it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

import clingo
from rdflib import XSD, BNode, Literal, URIRef

from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.names import Names
from repairkit.logic.terms import NamedIndividual, local_name

_NAMESPACE = "urn:repairkit:constant:"


class Constants:
    """An individual is its local name, if clingo can read that and no other has it, or else its IRI as a string."""

    def __init__(self, knowledge: Knowledge, names: Names, taken: Iterable[str]) -> None:
        """`taken` are names that mean something else in the program."""
        self._facts, self._names, self._taken = knowledge.facts, names, {"not", *taken}
        nodes = (self._facts.table.nodes[each] for each in self._facts.individuals)
        self._iris = {str(node) for node in nodes if isinstance(node, URIRef)}
        self._uses = Counter(map(local_name, self._iris))
        self._terms: dict[int, str] = {}
        self._nodes: dict[str, int] = {}

    def term(self, node: int) -> str:
        if node not in self._terms:
            self._terms[node] = self._spelt(node)
            self._nodes[self._terms[node]] = node
        return self._terms[node]

    def node(self, term: str) -> int:
        """A term that stands for nothing in the data is a new individual."""
        if term not in self._nodes:
            self._nodes[term] = node = self._facts.node(URIRef(_NAMESPACE + term.encode().hex()))
            self._terms[node] = term
        return self._nodes[term]

    def written(self, symbol: clingo.Symbol, is_name: bool = False) -> int:
        """The node for a constant of the program. With `is_name`, it must be an individual's."""
        if symbol.type == clingo.SymbolType.Number:
            return self._known(self._facts.node(Literal(symbol.number)))
        if symbol.type == clingo.SymbolType.Function:
            is_known = self._uses[symbol.name] > 0
            return self._individual(symbol.name) if is_known else self.node(symbol.name)
        text = symbol.string
        is_value = any(self._facts.table.known(Literal(text, datatype=each)) for each in (None, XSD.string))
        if (
            is_name
            or text in self._iris
            or (not is_value and self._names.candidates(text, NamedIndividual, by_label=False))
        ):
            return self._individual(text)
        return self._known(self._facts.node(Literal(text)))

    def _individual(self, name: str) -> int:
        return self._known(self._facts.node(URIRef(self._names.find(name, NamedIndividual).iri)))

    def _known(self, node: int) -> int:
        self.term(node)
        return node

    def _spelt(self, number: int) -> str:
        node, value = self._facts.table.nodes[number], self._facts.values.get(number)
        text = str(node).replace("\0", "\\0")
        if isinstance(node, BNode):
            return f"blank({number})"
        if not isinstance(node, Literal):
            name = local_name(text)
            is_plain = re.fullmatch(r"[a-z][A-Za-z0-9_]*", name) and name not in self._taken and self._uses[name] == 1
            return name if is_plain else str(clingo.String(text))
        if (
            value
            and isinstance(value.content, Fraction)
            and value.content.denominator == 1
            and abs(value.content) < 2**31
        ):
            return str(value.content)
        if value and value.kind == str(XSD.string) and text not in self._iris:
            return str(clingo.String(text))
        return f"literal({clingo.String(text)},{clingo.String(node.language or node.datatype or '')})"
