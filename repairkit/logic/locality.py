"""Locality modules: the axioms that data over some terms can ever set off.

This is syntactic ⊥-locality (Cuenca Grau, Horrocks, Kazakov and Sattler, 2008), except that an individual counts as a
term: what the ontology says about an individual stays out of the module until the module mentions that individual.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Set

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.logic.terms import (
    NOTHING,
    SPECIAL_PROPERTIES,
    THING,
    Class,
    ClassExpression,
    Construct,
    Entity,
    NamedIndividual,
)


class Modules:
    """An index of axioms that finds the module of any signature."""

    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        self._mentioning: dict[Entity, list[ax.Axiom]] = defaultdict(list)
        self._violations: dict[ax.Axiom, list[ClassExpression]] = {}
        self._always: list[ax.Axiom] = []
        for axiom in axioms:
            if not isinstance(axiom, ax.DisjointClasses) and (parts := inclusions(axiom)) is not None:
                self._violations[axiom] = [ex.intersection([nnf(sub), negate(nnf(sup))]) for sub, sup in parts]
            for entity in axiom.signature:
                self._mentioning[entity].append(axiom)
            if self._applies(axiom, SPECIAL_PROPERTIES):
                self._always.append(axiom)

    def module(self, signature: Iterable[Entity], without: Container[ax.Axiom] = ()) -> set[ax.Axiom]:
        found = {axiom for axiom in self._always if axiom not in without}
        terms = {*signature, *(entity for axiom in found for entity in axiom.signature)}
        pending = list(terms - {THING, NOTHING})
        terms |= SPECIAL_PROPERTIES
        while pending:
            for axiom in self._mentioning.get(pending.pop(), ()):
                if axiom not in found and axiom not in without and self._applies(axiom, terms):
                    found.add(axiom)
                    # Disjointness derives no fact, so it brings in none of its other operands.
                    fresh = set() if isinstance(axiom, ax.DisjointClasses) else axiom.signature - terms
                    terms |= fresh
                    pending += fresh
        return found

    def _applies(self, axiom: ax.Axiom, terms: Set[Entity]) -> bool:
        """Whether the axiom can be violated when every term outside `terms` is empty."""
        if axiom in self._violations:
            return any(_possible(violation, terms) for violation in self._violations[axiom])
        match axiom:
            case ax.DisjointClasses(operands):
                return sum(_possible(nnf(operand), terms) for operand in operands) >= min(2, len(operands))
            case ax.SubObjectPropertyOf(sub) | ax.SubDataPropertyOf(sub):
                return sub.signature <= terms
            case ax.HasKey(keyed, properties):
                return _possible(nnf(keyed), terms) and all(key.signature <= terms for key in properties)
            case ax.ObjectPropertyAssertion(_, source, target):
                return bool((source.signature | target.signature) & terms)
            case ax.DataPropertyAssertion(_, source):
                return source in terms
        return not axiom.signature.isdisjoint(terms)


def _possible(expression: Construct, terms: Set[Entity]) -> bool:
    """Whether an expression in negation normal form can have a member when every term outside `terms` is empty."""
    match expression:
        case Class():
            return expression == THING or (expression != NOTHING and expression in terms)
        case ex.ObjectOneOf(individuals):
            return any(one in terms or not isinstance(one, NamedIndividual) for one in individuals)
        case ex.ObjectIntersectionOf(operands):
            return all(_possible(operand, terms) for operand in operands)
        case ex.ObjectUnionOf(operands):
            return any(_possible(operand, terms) for operand in operands)
        case ex.ObjectSomeValuesFrom(role, filler) | ex.ObjectMinCardinality(_, role, filler):
            return role.signature <= terms and _possible(filler, terms)
        case ex.ObjectHasSelf(role):
            return role.signature <= terms
        case ex.DataSomeValuesFrom(attribute) | ex.DataMinCardinality(_, attribute):
            return attribute in terms
    return True
