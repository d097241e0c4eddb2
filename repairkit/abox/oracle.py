"""HermiT on data, for what the engine's rules cannot decide."""

from __future__ import annotations

from collections.abc import Iterable

from rdflib import BNode, Literal
from rdflib.term import Node

from repairkit.abox.knowledge import Knowledge
from repairkit.abox.relations import Fact
from repairkit.formats.literals import from_rdflib
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.individuals import with_blanks_named
from repairkit.oracle.hermit import Clock, ModelFinder


def has_model(knowledge: Knowledge, facts: Iterable[Fact], more: Iterable[ax.Axiom], clock: Clock) -> bool | None:
    """Whether the whole ontology is consistent with some facts and further axioms. None is "unknown"."""
    axioms = [_axiom(knowledge, fact) for fact in facts if not knowledge.facts.is_note(fact[0])]
    finder = ModelFinder(map(with_blanks_named, [*knowledge.ontology.axioms, *axioms, *more]), (), clock)
    found = finder.find()
    return False if found is False else (found and finder.is_exact and not finder.doubts) or None


def _axiom(knowledge: Knowledge, fact: Fact) -> ax.Axiom:
    term = knowledge.symbols.meaning(fact[0])
    subject, _, target = knowledge.facts.triple(fact)
    if isinstance(term, terms.Class):
        return ax.ClassAssertion(term, _individual(subject))
    if isinstance(term, terms.DataProperty) and isinstance(target, Literal):
        value = from_rdflib(target)
        return ax.DataPropertyAssertion(term, _individual(subject), value)
    assert isinstance(term, terms.ObjectProperty)
    if term in (terms.SAME_AS, terms.DIFFERENT_FROM):
        kind = ax.SameIndividual if term == terms.SAME_AS else ax.DifferentIndividuals
        return kind(frozenset(map(_individual, (subject, target))))
    return ax.ObjectPropertyAssertion(term, _individual(subject), _individual(target))


def _individual(node: Node) -> terms.Individual:
    return terms.AnonymousIndividual(str(node)) if isinstance(node, BNode) else terms.NamedIndividual(str(node))
