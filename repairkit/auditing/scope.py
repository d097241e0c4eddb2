"""What HermiT is given, what is kept from it, and which facts are compared."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import rdflib
from rdflib import URIRef

from repairkit.formats.data import KnowledgeBase
from repairkit.formats.literals import from_rdflib
from repairkit.formats.vocabulary import Triple
from repairkit.formats.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.datatypes import KNOWN_DATATYPES, Value
from repairkit.logic.individuals import individuals_of, with_blanks_named
from repairkit.oracle.facts import SAME, TYPE, Fact, value

BOOLEANS = terms.Literal("true", terms.XSD + "boolean"), terms.Literal("false", terms.XSD + "boolean")


class Scope:
    def __init__(self, base: KnowledgeBase, with_helpers: bool = False) -> None:
        """`with_helpers` also covers the facts of the terms that a repair has minted."""
        whole = base.whole
        self.unread = [axiom for axiom in whole.axioms if isinstance(axiom, ax.NotUnderstood) or _is_ill_typed(axiom)]
        unread = set(self.unread)
        axioms = [axiom for axiom in whole.axioms if axiom not in unread]
        self.literals: dict[Value, terms.Literal] = {}
        """One spelling of each value, the first that the input has."""
        for axiom in axioms:
            for literal in sorted(part for part in axiom.walk() if isinstance(part, terms.Literal)):
                self.literals.setdefault(value(literal), literal)
        self.literals = {value(each): each for each in BOOLEANS} | self.literals

        named = sorted(each for each in whole.signature if isinstance(each, terms.NamedIndividual))
        self.individuals = frozenset(each.iri for each in named if _is_users(each, with_helpers))
        mentioned = {each for axiom in axioms for each in individuals_of(axiom)}
        has_keys = any(isinstance(axiom, ax.HasKey) for axiom in axioms)
        if any(isinstance(each, terms.AnonymousIndividual) for each in mentioned) and not has_keys:
            axioms = list(map(with_blanks_named, axioms))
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

    def facts(self, triples: Iterable[Triple]) -> Iterator[Fact]:
        """The facts among a reasoner's triples. Their values are noted, so that they can be spelt again."""
        for subject, predicate, node in triples:
            target: str | Value = str(node)
            if isinstance(node, rdflib.Literal) and str(predicate) in self._attributes:
                literal = from_rdflib(node)
                target = value(literal)
                self.literals.setdefault(target, literal)
            elif not isinstance(node, URIRef):
                continue
            if isinstance(subject, URIRef) and self.covers(fact := (str(subject), str(predicate), target)):
                yield fact

    def triples(self, facts: Iterable[Fact]) -> tuple[Triple, ...]:
        spelt = ((URIRef(s), URIRef(p), to_node(self.literals[o] if isinstance(o, Value) else o)) for s, p, o in facts)
        return tuple(sorted(spelt, key=lambda triple: (*map(str, triple), repr(triple[2]))))


def _is_users(entity: terms.Entity, with_helpers: bool) -> bool:
    return not entity.is_builtin and (with_helpers or not entity.iri.startswith(terms.HELPER_NAMESPACE))


def _is_ill_typed(axiom: ax.Axiom) -> bool:
    """HermiT would refuse all the data around a literal such as "ten"^^xsd:integer."""
    if not isinstance(axiom, ax.DataPropertyAssertion):
        return False
    return axiom.target.datatype in KNOWN_DATATYPES and not value(axiom.target).kind
