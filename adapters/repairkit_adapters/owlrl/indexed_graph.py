"""A graph that answers owlrl's look-ups from plain dictionaries, which makes a closure about twice as fast."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from rdflib import Graph
from rdflib.term import Node

from repairkit_adapters.common.ntriples import Triple


class IndexedGraph(Graph):
    """Only for owlrl. Its triples are not in a store, so SPARQL and the serialisers would not see them."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        super().__init__(bind_namespaces="none")
        self._all: dict[Triple, None] = {}
        self._matching: dict[tuple[Node | None, ...], dict[Triple, None]] = defaultdict(dict)
        # A dictionary compares identical objects without calling rdflib's slow equality.
        self._nodes: dict[Node, Node] = {}
        for triple in triples:
            self.add(triple)

    def add(self, triple: Triple) -> IndexedGraph:
        subject, predicate, target = (self._nodes.setdefault(node, node) for node in triple)
        triple = subject, predicate, target
        self._all[triple] = None
        for pattern in _patterns(*triple):
            self._matching[pattern][triple] = None
        return self

    def remove(self, triple: Any) -> IndexedGraph:
        for found in self._found(triple):
            del self._all[found]
            for pattern in _patterns(*found):
                del self._matching[pattern][found]
        return self

    def __len__(self) -> int:
        return len(self._all)

    def __contains__(self, triple: Any) -> bool:
        return triple in self._all or bool(self._matching.get(triple))

    def triples(self, triple: Any) -> Any:
        return iter(self._found(triple))

    def subjects(self, predicate: Any = None, object: Any = None, unique: bool = False) -> Any:
        return _column(self._found((None, predicate, object)), 0)

    def objects(self, subject: Any = None, predicate: Any = None, unique: bool = False) -> Any:
        return _column(self._found((subject, predicate, None)), 2)

    def _found(self, pattern: Any) -> list[Triple]:
        if (found := self._matching.get(pattern)) is not None:
            return list(found)
        return [pattern] if pattern in self._all else []


def _column(triples: list[Triple], place: int) -> Iterator[Node]:
    return iter([triple[place] for triple in triples])


def _patterns(subject: Node, predicate: Node, target: Node) -> tuple[tuple[Node | None, ...], ...]:
    return (
        (None, None, None),
        (subject, None, None),
        (None, predicate, None),
        (None, None, target),
        (subject, predicate, None),
        (subject, None, target),
        (None, predicate, target),
    )
