"""Assertions that have a model just if a rule is false: its body, about new individuals, with its head denied."""

from __future__ import annotations

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS, ClassExpression, DataProperty, NamedIndividual


class NoRefutationError(Exception):
    """OWL cannot say that two properties or two individuals have the same value, without saying which."""


def individual(variable: int) -> NamedIndividual:
    return NamedIndividual(f"urn:repairkit:example:{variable}")


def refutation(rule: Rule) -> list[ax.Axiom]:
    values, head = rule.data_variables, rule.head
    edges = [atom for atom in (*rule.body, *filter(None, [head])) if isinstance(atom.predicate, DataProperty)]
    ranges = {each: _range(rule, each) for each in values}
    claims = [(atom, _claim(atom, ranges)) for atom in rule.body if atom.variables[0] not in values]
    found: list[ax.Axiom] = [ax.ClassAssertion(claim, individual(atom.variables[0])) for atom, claim in claims]
    for variable in (each for each in values if not any(isinstance(test, terms.Literal) for test in rule.tests(each))):
        if sum(atom.variables[1] == variable for atom in edges) > 1:
            raise NoRefutationError
    if head and head.variables[0] in values:
        return [*found, *_two_values(rule, head, ranges)]
    if head:
        found.append(ax.ClassAssertion(ex.ObjectComplementOf(_claim(head, ranges)), individual(head.variables[0])))
    return found


def _two_values(rule: Rule, head: Atom, ranges: dict[int, terms.DataRange]) -> list[ax.Axiom]:
    """The values that the head equates differ. Each is the value of a subproperty, and those are disjoint."""
    edges = [[atom for atom in rule.body if atom.variables[1:] == (end,)] for end in head.variables]
    if any(len(its) > 1 for its in edges) or len({atom.variables[0] for its in edges for atom in its}) != 1:
        raise NoRefutationError
    owner = individual(next(atom.variables[0] for its in edges for atom in its))
    own = [DataProperty(f"{owner.iri}:value:{place}") for place in range(2)]
    found: list[ax.Axiom] = [ax.DisjointDataProperties(frozenset(own))]
    for attribute, end, its in zip(own, head.variables, edges, strict=True):
        found.append(ax.ClassAssertion(ex.DataSomeValuesFrom(attribute, ranges[end]), owner))
        found += [ax.SubDataPropertyOf(attribute, e.predicate) for e in its if isinstance(e.predicate, DataProperty)]
    return found


def _range(rule: Rule, variable: int) -> terms.DataRange:
    tests = (each for each in rule.tests(variable) if isinstance(each, terms.DataRange | terms.Literal))
    ranges = frozenset(ex.DataOneOf(frozenset({each})) if isinstance(each, terms.Literal) else each for each in tests)
    return ex.DataIntersectionOf(ranges) if len(ranges) > 1 else next(iter(ranges), terms.ANY_LITERAL)


def _claim(atom: Atom, ranges: dict[int, terms.DataRange]) -> ClassExpression:
    """What an atom says of its first individual."""
    predicate, other = atom.predicate, individual(atom.variables[-1])
    if predicate in (SAME_AS, DIFFERENT_FROM):
        same = ex.ObjectOneOf(frozenset({other}))
        return same if predicate == SAME_AS else ex.ObjectComplementOf(same)
    if isinstance(predicate, terms.ObjectProperty):
        return ex.ObjectHasValue(predicate, other)
    if isinstance(predicate, DataProperty):
        return ex.DataSomeValuesFrom(predicate, ranges[atom.variables[1]])
    if isinstance(predicate, NamedIndividual):
        return ex.ObjectOneOf(frozenset({predicate}))
    assert isinstance(predicate, terms.Class)
    return predicate
