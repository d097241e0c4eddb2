"""What HermiT is given, what is kept from it, and which facts are compared."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import rdflib
from rdflib import BNode, URIRef
from rdflib.term import Node

from repairkit.formats.loading.data import KnowledgeBase
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.datatypes.values import KNOWN_DATATYPES, Value
from repairkit.logic.individuals import BLANK, individuals_of, with_blanks_named
from repairkit.oracle.facts import SAME, TYPE, Fact, value

BOOLEANS = terms.Literal("true", terms.XSD + "boolean"), terms.Literal("false", terms.XSD + "boolean")


class Scope:
    def __init__(self, base: KnowledgeBase, with_helpers: bool = False) -> None:
        """`with_helpers` also covers the facts of the terms that a repair has minted."""
        whole = base.whole
        self.unread = [axiom for axiom in whole.axioms if isinstance(axiom, ax.Unmapped) or _is_ill_typed(axiom)]
        unread = set(self.unread)
        axioms = [axiom for axiom in whole.axioms if axiom not in unread]
        self.literals: dict[Value, terms.Literal] = {}
        """One spelling of each value, the first that the input has."""
        for axiom in axioms:
            for literal in sorted(part for part in axiom.walk() if isinstance(part, terms.Literal)):
                self.literals.setdefault(value(literal), literal)
        self.literals = {value(each): each for each in BOOLEANS} | self.literals

        named = sorted(each for each in whole.signature if isinstance(each, terms.NamedIndividual))
        blanks = {each for axiom in axioms for each in individuals_of(axiom) if not isinstance(each, terms.Entity)}
        self.blanks = frozenset(BNode(each.node) for each in blanks)
        """They are individuals like any other, as in rule engines and in SPARQL. So keys apply to them."""
        own_names = (each.iri for each in named if _is_users(each, with_helpers))
        self.individuals = frozenset([*own_names, *map(name_of, self.blanks)])
        axioms = list(map(with_blanks_named, axioms)) if blanks else axioms
        mentioned = {each for axiom in axioms for each in individuals_of(axiom)}
        declared = [ax.ClassAssertion(terms.THING, each) for each in named if each not in mentioned]
        self.schema = [axiom for axiom in axioms if not isinstance(axiom, ax.Assertion)]
        self.assertions = [*(axiom for axiom in axioms if isinstance(axiom, ax.Assertion)), *declared]

        own = {each.iri for each in base.ontology.signature if _is_users(each, with_helpers)}
        self._classes, self._roles, self._attributes = (
            {each.iri for each in whole.signature if isinstance(each, kind) and each.iri in own}
            for kind in (terms.Class, terms.ObjectProperty, terms.DataProperty)
        )

    def covers(self, fact: Fact) -> bool:
        subject, predicate, target = fact
        if subject not in self.individuals:
            return False
        if isinstance(target, Value):
            return predicate in self._attributes and target in self.literals
        if predicate == TYPE:
            return target in self._classes
        return target in self.individuals and (target != subject if predicate == SAME else predicate in self._roles)

    def is_compared(self, axiom: ax.Axiom) -> bool:
        """Whether an assertion says something of an individual in the ontology's terms."""
        if not isinstance(axiom, ax.Assertion):
            return False
        names = (each.iri for each in axiom.signature if isinstance(each, terms.Term))
        return any(each in self._classes or each in self._roles or each in self._attributes for each in names)

    def facts(self, triples: Iterable[Triple]) -> Iterator[Fact]:
        """The facts among a reasoner's triples. Their values are noted, so that they can be spelt again."""
        for subject, predicate, node in triples:
            target: str | Value = name_of(node)
            if isinstance(node, rdflib.Literal) and str(predicate) in self._attributes:
                literal = from_rdflib(node)
                target = value(literal)
                self.literals.setdefault(target, literal)
            elif isinstance(node, rdflib.Literal):
                continue
            if not isinstance(subject, rdflib.Literal) and self.covers(
                fact := (name_of(subject), str(predicate), target)
            ):
                yield fact

    def has_strangers(self, triples: Iterable[Triple]) -> bool:
        """Whether a reasoner's triples have a fact about a blank node that it was not given under that label."""
        for subject, predicate, target in triples:
            ends: tuple[Node, ...] = ()
            if str(predicate) in self._attributes or (str(predicate) == TYPE and str(target) in self._classes):
                ends = (subject,)
            elif str(predicate) in self._roles or (str(predicate) == SAME and subject != target):
                ends = subject, target
            if any(isinstance(each, BNode) and each not in self.blanks for each in ends):
                return True
        return False

    def triples(self, facts: Iterable[Fact]) -> tuple[Triple, ...]:
        spelt = (
            (node_of(s), URIRef(p), to_node(self.literals[o]) if isinstance(o, Value) else node_of(o))
            for s, p, o in facts
        )
        return tuple(sorted(spelt, key=lambda triple: (*map(str, triple), repr(triple[2]))))


def name_of(node: Node) -> str:
    return f"{BLANK}{node}" if isinstance(node, BNode) else str(node)


def node_of(name: str) -> Node:
    return BNode(name.removeprefix(BLANK)) if name.startswith(BLANK) else URIRef(name)


def _is_users(entity: terms.Entity, with_helpers: bool) -> bool:
    return not entity.is_builtin and (with_helpers or not entity.iri.startswith(terms.HELPER_NAMESPACE))


def _is_ill_typed(axiom: ax.Axiom) -> bool:
    """OWL gives a literal such as "ten"^^xsd:integer no meaning."""
    if not isinstance(axiom, ax.DataPropertyAssertion):
        return False
    return axiom.target.datatype in KNOWN_DATATYPES and not value(axiom.target).kind
