"""Facts in the user's own words."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property

from rdflib import RDF, RDFS, SKOS, BNode, Literal, URIRef
from rdflib.term import Node

from repairkit.formats.loading.assertions import Assertions
from repairkit.formats.loading.table import BITS, LOW
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.vocabulary import Triple, is_reserved
from repairkit.logic import terms
from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import local_name


class FactWording:
    """A name is its local name, or its IRI where two would read alike. A label follows, if it says more."""

    def __init__(self, assertions: Assertions) -> None:
        self._table, self._ontology = assertions.table, assertions.ontology

    def fact(self, fact: Triple) -> str:
        subject, predicate, target = fact
        return f"{self.node(subject)} {'a' if predicate == RDF.type else self.node(predicate)} {self.node(target)}"

    def show(self, construct: terms.Construct) -> str:
        """An axiom or an expression in Manchester syntax."""
        return self._manchester(construct)

    @cached_property
    def _manchester(self) -> Manchester:
        return Manchester(self.labels, self._ontology.signature)

    def node(self, node: Node) -> str:
        if isinstance(node, Literal):
            return Manchester()(from_rdflib(node))
        short = local_name(str(node))
        if isinstance(node, BNode):
            name = f"_:{node}"
        elif is_reserved(node):
            name = Manchester().name(str(node))
        else:
            name = f":{short}" if re.fullmatch(r"[\w.-]+", short) and self._uses[short] < 2 else f"<{node}>"
        label = self.labels.get(str(node), "")
        return (
            name if re.sub(r"\W|_", "", label).lower() in ("", short.replace("_", "").lower()) else f"{name} ({label})"
        )

    @cached_property
    def labels(self) -> dict[str, str]:
        table, nodes = self._table, self._table.nodes
        pairs = (
            pair for each in (SKOS.prefLabel, RDFS.label) for pair in sorted(table.pairs.get(table.number(each), ()))
        )
        own = {str(nodes[pair >> BITS]): " ".join(str(nodes[pair & LOW]).split()) for pair in pairs}
        return {**own, **self._ontology.labels}

    @cached_property
    def _uses(self) -> Counter[str]:
        iris = {str(node) for node in self._table.nodes if isinstance(node, URIRef) and not is_reserved(node)}
        return Counter(
            map(local_name, iris.union(each.iri for each in self._ontology.signature if not each.is_builtin))
        )
