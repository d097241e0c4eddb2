"""What an OWL 2 RL axiom says, as rules. This is the way back from a repair, whichever release wrote it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, pairwise, permutations, product

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.nnf import inclusions, negate, nnf, other_values, pairs, role_inclusions
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import NOTHING, SAME_AS, THING, ClassExpression, Construct

_Body = tuple[Atom, ...]
MOST_BODIES = 1000
"""Nested unions multiply. A larger axiom is taken to be no rules, and goes to HermiT whole."""


class NotRulesError(Exception):
    """The axiom asks for an individual, offers a choice, or has too many cases."""


def as_rules(axiom: ax.Axiom) -> list[Rule]:
    """Those of a key hold of named individuals only."""
    if axiom.signature & terms.SPECIAL_PROPERTIES:
        raise NotRulesError
    return [Rule(_bound(body), head) for body, head in _RuleReader().rules(axiom)]


def _bound(body: _Body) -> _Body:
    """owl:Thing stays only where nothing else mentions its variable."""
    used = {variable for atom in body if atom.predicate != THING for variable in atom.variables}
    return tuple(dict.fromkeys(atom for atom in body if atom.predicate != THING or atom.variables[0] not in used))


def _edge(role: Construct, source: int, target: int) -> Atom:
    if isinstance(role, terms.ObjectInverseOf):
        return Atom(role.property, (target, source))
    assert isinstance(role, terms.ObjectProperty | terms.DataProperty)
    return Atom(role, (source, target))


def _is(constant: Construct, variable: int) -> Atom:
    if not isinstance(constant, terms.NamedIndividual | terms.Literal):
        raise NotRulesError
    return Atom(constant, (variable,))


class _RuleReader:
    def __init__(self) -> None:
        self._fresh = count(2)

    def rules(self, axiom: ax.Axiom) -> Iterator[tuple[_Body, Atom | None]]:
        if (parts := inclusions(axiom)) is not None:
            for sub, sup in parts:
                for body in self._bodies(nnf(sub), 0):
                    yield from self._heads(body, nnf(sup), 0)
            return
        for links, whole in _role_inclusions(axiom):
            ends = [0, *(next(self._fresh) for _ in links[1:]), 1]
            yield (
                tuple(_edge(role, *pair) for role, pair in zip(links, pairwise(ends), strict=True)),
                _edge(whole, 0, 1),
            )
        match axiom:
            case ax.AsymmetricObjectProperty(role):
                yield (_edge(role, 0, 1), _edge(role, 1, 0)), None
            case ax.DisjointObjectProperties() | ax.DisjointDataProperties():
                for one, other in pairs(frozenset[Construct](axiom.operands)):
                    yield (_edge(one, 0, 1), _edge(other, 0, 1)), None
            case ax.HasKey(keyed, properties):
                values = {role: next(self._fresh) for role in sorted(properties)}
                shared = tuple(_edge(role, end, value) for role, value in values.items() for end in (0, 1))
                for first, second in product(self._bodies(nnf(keyed), 0), self._bodies(nnf(keyed), 1)):
                    yield (*first, *second, *shared), Atom(SAME_AS, (0, 1))
            case ax.ObjectPropertyAssertion(link, source, target) | ax.DataPropertyAssertion(link, source, target):
                yield (_is(source, 0), _is(target, 1)), _edge(link, 0, 1)
            case ax.SameIndividual(operands):
                yield from (((_is(a, 0), _is(b, 1)), Atom(SAME_AS, (0, 1))) for a, b in pairwise(sorted(operands)))
            case ax.DifferentIndividuals(operands):
                yield from (((_is(a, 0), _is(b, 0)), None) for a, b in pairs(operands))
            case _ if not _role_inclusions(axiom):
                raise NotRulesError

    def _bodies(self, part: Construct, at: int) -> list[_Body]:
        """The ways for a variable to be in a class expression, in negation normal form, or in a data range."""
        match part:
            case ex.ObjectOneOf(members) | ex.DataOneOf(members):
                return [(_is(each, at),) for each in sorted(members)]
            case terms.Class() | terms.DataRange():
                return [] if part == NOTHING else [()] if part == terms.ANY_LITERAL else [(Atom(part, (at,)),)]
            case ex.ObjectUnionOf(operands):
                return [body for each in sorted(operands) for body in self._bodies(each, at)]
            case ex.ObjectIntersectionOf(operands):
                found: list[_Body] = [()]
                for each in sorted(operands):
                    found = [(*one, *other) for one, other in product(found, self._bodies(each, at))]
                    if len(found) > MOST_BODIES:
                        raise NotRulesError
                return found
            case ex.ObjectHasSelf(role):
                return [(_edge(role, at, at),)]
            case ex.ObjectSomeValuesFrom(link, filler) | ex.DataSomeValuesFrom(link, filler):
                other = next(self._fresh)
                return [(_edge(link, at, other), *body) for body in self._bodies(filler, other)]
        raise NotRulesError

    def _heads(self, body: _Body, head: ClassExpression, at: int) -> Iterator[tuple[_Body, Atom | None]]:
        other = next(self._fresh)
        match head:
            case terms.Class():
                yield from [] if head == THING else [(body, None if head == NOTHING else Atom(head, (at,)))]
            case ex.ObjectIntersectionOf(operands):
                yield from (rule for each in sorted(operands) for rule in self._heads(body, each, at))
            case ex.ObjectHasSelf(role):
                yield body, _edge(role, at, at)
            case ex.ObjectOneOf(members):
                yield (*body, _is(min(members), other)), Atom(SAME_AS, (at, other))
            case ex.ObjectAllValuesFrom(role, filler):
                yield from self._heads((*body, _edge(role, at, other)), filler, other)
            case ex.DataAllValuesFrom(attribute, values):
                yield (*body, _edge(attribute, at, other), Atom(other_values(values), (other,))), None
            case ex.ObjectSomeValuesFrom(role, ex.ObjectOneOf(members)):
                yield (*body, _is(min(members), other)), _edge(role, at, other)
            case ex.DataSomeValuesFrom(attribute, ex.DataOneOf(literals)) if len(literals) == 1:
                yield (*body, _is(min(literals), other)), _edge(attribute, at, other)
            case ex.ObjectMaxCardinality(1, link, counted) | ex.DataMaxCardinality(1, link, counted):
                ends = other, next(self._fresh)
                for first, second in product(*(self._bodies(counted, end) for end in ends)):
                    yield (*body, *(_edge(link, at, end) for end in ends), *first, *second), Atom(SAME_AS, ends)
            case _:
                yield from (((*body, *each), None) for each in self._bodies(negate(head), at))


def _role_inclusions(axiom: ax.Axiom) -> list[tuple[tuple[Construct, ...], Construct]]:
    match axiom:
        case ax.SubDataPropertyOf(sub, whole):
            return [((sub,), whole)]
        case ax.EquivalentDataProperties(operands):
            return [((one,), other) for one, other in permutations(sorted(operands), 2)]
    return [*role_inclusions(axiom)]
