"""What the answers to a SPARQL query depend on. The query is never run.

https://www.w3.org/TR/sparql11-query/#grammar
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rdflib import OWL, RDF, URIRef, Variable
from rdflib.plugins.sparql.parserutils import CompValue

from repairkit.formats.mapping.vocabulary import is_ordinary, is_reserved
from repairkit.formats.sparql.query_syntax import is_absolute, parse_query
from repairkit.logic import terms
from repairkit.logic.manchester import Manchester

# Parts of a query that read no facts themselves. Any part that is neither here nor handled below is a reason in
# `beyond`, so that a later rdflib with a larger grammar cannot earn a query a guarantee.
_CONTAINERS = frozenset(
    {
        *("SelectQuery", "AskQuery", "SubSelect", "vars", "DatasetClause", "ValuesClause", "LimitOffsetClauses"),
        *("GroupClause", "GroupAs", "HavingClause", "OrderClause", "OrderCondition"),
        *("GroupGraphPatternSub", "FakeGroupGraphPatten", "GroupOrUnionGraphPattern", "OptionalGraphPattern"),
        *("MinusGraphPattern", "GraphGraphPattern", "Filter", "Bind", "InlineData", "literal"),
        *("ConditionalOrExpression", "ConditionalAndExpression", "RelationalExpression", "AdditiveExpression"),
        *("MultiplicativeExpression", "UnaryNot", "UnaryPlus", "UnaryMinus"),
    }
)
_OPERATORS = "Builtin_", "Aggregate_"
_PATHS = frozenset({"PathAlternative", "PathSequence", "PathElt", "PathEltOrInverse"})


@dataclass(frozen=True)
class Query:
    name: str
    """The path as it was given."""
    iris: frozenset[str]
    """The classes and properties that the query names, and on whose facts its answers depend."""
    any_class: bool
    """Whether the answers can depend on the members of every class."""
    any_property: bool
    """Whether they can depend on the facts of every property. rdf:type is one, so `any_class` then holds too."""
    beyond: tuple[str, ...]
    """Why a guarantee about class, property and owl:sameAs facts on named individuals does not cover the query."""

    @property
    def key(self) -> tuple[object, ...]:
        """For the cache."""
        return self.name, sorted(self.iris), self.any_class, self.any_property, self.beyond


def read_query(source: str | os.PathLike[str]) -> Query:
    needs = _Needs()
    pending: list[object] = [parse_query(Path(source))]
    while pending:
        pending += needs.visit(pending.pop())
    beyond = tuple(sorted(needs.beyond))
    return Query(os.fspath(source), frozenset(needs.iris), needs.any_class, needs.any_property, beyond)


class _Needs:
    def __init__(self) -> None:
        self.iris: set[str] = set()
        self.beyond: set[str] = set()
        self.any_class = self.any_property = False

    def visit(self, node: object) -> Iterable[object]:
        """Notes what a part of the query reads, and returns the parts in it that are still to be visited."""
        if isinstance(node, list | tuple):
            return node
        if not isinstance(node, CompValue):
            if not isinstance(node, str | None):
                self._unknown(node)
            return ()
        match node.name:
            case "TriplesBlock":
                self._block([term for row in node.triples for term in row])
                return ()
            case "ServiceGraphPattern":
                self.beyond.add("it uses SERVICE, so some answers come from another endpoint")
                return ()
            case "ConstructQuery":
                return [part for key, part in node.items() if key != "template"]
            case "DescribeQuery":
                self._everything()
            case "Function":
                if not str(node.iri).startswith(terms.XSD):
                    self.beyond.add(f"it calls <{node.iri}>, a function outside SPARQL that may read any fact")
            case name if name not in _CONTAINERS and not name.startswith(_OPERATORS):
                self._unknown(node)
        return node.values()

    def _block(self, row: list[Any]) -> None:
        if len(row) % 3:
            self.beyond.add("it has a pattern that cannot be taken apart into triples")
            return
        for subject, path, target in zip(row[::3], row[1::3], row[2::3], strict=True):
            step, is_inverse = _single_step(path)
            if is_inverse:
                subject, target = target, subject
            if step == RDF.type and isinstance(target, URIRef):
                self._class(target)
            else:
                self._path(step)
                self._individual(target)
            self._individual(subject)

    def _path(self, path: object) -> None:
        pending = [path]
        while pending:
            match pending.pop():
                case Variable() | CompValue(name="PathNegatedPropertySet"):
                    self._everything()
                case URIRef() as step:
                    self._property(step)
                case CompValue() as compound if compound.name in _PATHS:
                    pending += _parts(compound)
                case other:
                    self._unknown(other)

    def _class(self, iri: URIRef) -> None:
        if is_reserved(iri):
            self.beyond.add(f"it asks for the members of {_short(iri)}, which is not a class of the ontology")
        else:
            self._term(iri)

    def _property(self, iri: URIRef) -> None:
        if iri == RDF.type:
            self.any_class = True
        elif iri == OWL.differentFrom:
            self.beyond.add("it asks for owl:differentFrom, and no repair makes a reasoner derive inequalities")
        elif is_reserved(iri) and iri != OWL.sameAs and not is_ordinary(iri):
            self.beyond.add(f"it asks about the schema, with {_short(iri)}")
        else:
            self._term(iri)

    def _individual(self, node: object) -> None:
        if isinstance(node, URIRef) and is_reserved(node):
            self.beyond.add(f"it asks about the schema, with {_short(node)}")
        elif not isinstance(node, str) and not (isinstance(node, CompValue) and node.name == "literal"):
            self._unknown(node)

    def _term(self, iri: URIRef) -> None:
        if is_absolute(iri):
            self.iris.add(str(iri))
        else:
            self.beyond.add(f"<{iri}> is relative, and no BASE says which term it is")

    def _everything(self) -> None:
        self.any_class = self.any_property = True

    def _unknown(self, node: object) -> None:
        kind = node.name if isinstance(node, CompValue) else type(node).__name__
        self.beyond.add(f"it has a part that repairkit does not know ({kind})")


def _parts(path: CompValue) -> list[object]:
    return path.part if isinstance(path.part, list) else [path.part]


def _single_step(path: object) -> tuple[object, bool]:
    """A path without the brackets and inversions around it, and whether it is then read backwards."""
    is_inverse = False
    while isinstance(path, CompValue) and path.name in _PATHS and len(_parts(path)) == 1 and not path.mod:
        is_inverse ^= path.name == "PathEltOrInverse"
        (path,) = _parts(path)
    return path, is_inverse


def _short(iri: URIRef) -> str:
    return Manchester().name(str(iri))
