"""Facts in the user's own words."""

from __future__ import annotations

import re
from functools import cached_property

from rdflib import RDF, RDFS, SKOS, BNode, Literal
from rdflib.term import Node

from repairkit.formats.loading.assertions import Assertions
from repairkit.formats.loading.table import BITS, LOW
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.vocabulary import Triple, is_reserved
from repairkit.formats.syntax.new_terms import is_new_term, spell_new
from repairkit.logic import terms
from repairkit.logic.manchester import Manchester
from repairkit.logic.prefixes import Prefixed
from repairkit.logic.terms import local_name


class FactWording:
    """A name is spelt with a prefix of the user's files, or else in full. A label follows, if it says more."""

    def __init__(self, assertions: Assertions) -> None:
        self._table, self._ontology = assertions.table, assertions.ontology
        self._prefixed = Prefixed(assertions.prefixes)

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
            return spell_new(node) if is_new_term(node) else Manchester()(from_rdflib(node))
        short = local_name(str(node))
        if isinstance(node, BNode):
            name = f"_:{node}"
        elif is_reserved(node):
            name = Manchester().name(str(node))
        else:
            name = self._prefixed(str(node))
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
