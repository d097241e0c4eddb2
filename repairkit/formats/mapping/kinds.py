"""Whether each property is an object, data or annotation property.

A declaration decides. Many ontologies leave properties undeclared, and then their use decides.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from rdflib import OWL, RDF, RDFS, BNode, Literal, URIRef
from rdflib.term import Node

from repairkit.formats.mapping import vocabulary
from repairkit.formats.mapping.index import Index
from repairkit.logic import terms
from repairkit.logic.datatypes.values import KNOWN_DATATYPES
from repairkit.logic.terms import AnnotationProperty, DataProperty, ObjectProperty

Kind = type[ObjectProperty] | type[DataProperty] | type[AnnotationProperty]


class Kinds:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._datatypes = {*index.instances(RDFS.Datatype), *index.instances(OWL.DataRange)}
        objects, data = index.instances(OWL.ObjectProperty), index.instances(OWL.DatatypeProperty)
        self.conflicts = set(objects) & set(data)
        self._kinds: dict[Node, Kind] = {
            **dict.fromkeys(
                [*vocabulary.BUILTIN_ANNOTATIONS, *index.instances(OWL.AnnotationProperty)], AnnotationProperty
            ),
            **dict.fromkeys([*data, OWL.topDataProperty, OWL.bottomDataProperty], DataProperty),
            **dict.fromkeys([*objects, OWL.topObjectProperty, OWL.bottomObjectProperty], ObjectProperty),
        }
        self._linked: dict[Node, list[Node]] = defaultdict(list)
        for one, other in self._links():
            self._linked[one].append(other)
            self._linked[other].append(one)
        self._spread({node: kind for node, kind in self._kinds.items() if kind is not AnnotationProperty})
        self._spread(dict.fromkeys(self._used_on_literals(), DataProperty))
        self._spread(dict.fromkeys(self._used_on_individuals(), ObjectProperty))
        self._spread({node: kind for node, kind in self._kinds.items() if kind is AnnotationProperty})
        undecided = [node for node in self._used_in_axioms() if not vocabulary.is_reserved(node)]
        settled = set(self._kinds)
        self._spread(dict.fromkeys(filter(self._has_only_literals, undecided), DataProperty))
        self._spread(dict.fromkeys(undecided, ObjectProperty))
        guessed = (node for node in self._kinds.keys() - settled if isinstance(node, URIRef))
        self.guessed = frozenset[terms.Entity](self._kinds[node](str(node)) for node in guessed)
        """The properties whose kind neither a declaration nor an axiom shows."""

    def of(self, node: Node) -> Kind:
        """A property that no axiom mentions can change no entailment, so it is an annotation property."""
        return ObjectProperty if isinstance(node, BNode) else self._kinds.get(node, AnnotationProperty)

    def is_data_range(self, node: Node) -> bool:
        pending, seen = [node], set()
        while pending:
            node = pending.pop()
            if node in self._datatypes or isinstance(node, Literal):
                return True
            if isinstance(node, URIRef) and (str(node) in KNOWN_DATATYPES or str(node).startswith(terms.XSD)):
                return True
            if isinstance(node, BNode) and node not in seen:
                seen.add(node)
                about = self._index.about(node)
                if OWL.onDatatype in about or OWL.datatypeComplementOf in about:
                    return True
                for predicate in (OWL.oneOf, OWL.unionOf, OWL.intersectionOf):
                    pending += [m for head in about.get(predicate, []) for m in self._index.members(head)]
        return False

    def _spread(self, found: dict[Node, Kind]) -> None:
        """Gives these kinds to the undecided properties, and to those tied to them in the hierarchy."""
        for start, kind in found.items():
            pending = [start] if self._kinds.setdefault(start, kind) is kind else []
            while pending:
                for node in self._linked.get(pending.pop(), ()):
                    if node not in self._kinds and not vocabulary.is_reserved(node):
                        self._kinds[node] = kind
                        pending.append(node)

    def _links(self) -> Iterator[tuple[Node, Node]]:
        for predicate in sorted(vocabulary.PROPERTY_LINKS):
            yield from self._index.pairs(predicate)
        for node in self._index.instances(OWL.AllDisjointProperties):
            for head in self._index.objects(node, OWL.members):
                members = self._index.members(head)
                yield from pairwise(members)

    def _fillers(self) -> Iterator[tuple[Node, Node]]:
        """Each property with something that its values are said to be."""
        yield from self._index.pairs(RDFS.range)
        for node, role in [*self._index.pairs(OWL.onProperty), *self._index.pairs(OWL.assertionProperty)]:
            for predicate in (*vocabulary.QUANTIFIERS, OWL.onClass, OWL.onDataRange, OWL.targetValue):
                yield from ((role, filler) for filler in self._index.objects(node, predicate))

    def _used_on_literals(self) -> list[Node]:
        return [role for role, filler in self._fillers() if self.is_data_range(filler)]

    def _used_on_individuals(self) -> Iterator[Node]:
        index = self._index
        yield from (role for role, filler in self._fillers() if filler != RDFS.Resource)
        yield from (node for pair in index.pairs(OWL.inverseOf) for node in pair)
        for role, head in index.pairs(OWL.propertyChainAxiom):
            yield from (role, *index.members(head))
        for role, kind in index.pairs(RDF.type):
            if kind in vocabulary.CHARACTERISTICS and kind != OWL.FunctionalProperty:
                yield role

    def _used_in_axioms(self) -> Iterator[Node]:
        index = self._index
        yield from self._linked
        yield from (role for predicate in (RDFS.domain, RDFS.range) for role, _ in index.pairs(predicate))
        yield from (role for predicate in (OWL.onProperty, OWL.assertionProperty) for _, role in index.pairs(predicate))
        yield from (role for _, head in index.pairs(OWL.hasKey) for role in index.members(head))
        yield from index.instances(OWL.FunctionalProperty)

    def _has_only_literals(self, role: Node) -> bool:
        values = [value for _, value in self._index.pairs(role)]
        return bool(values) and all(isinstance(value, Literal) for value in values)
