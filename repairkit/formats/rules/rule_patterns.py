"""A rule as triple patterns and tests on literals, which every rule syntax has. Each case is a production."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, product

from repairkit.formats.rules.unwritable import UNTESTED, UnwritableError
from repairkit.formats.rules.value_tests import ValueTest, value_tests
from repairkit.logic import terms
from repairkit.logic.datatypes.values import contains, is_decidable, value_of
from repairkit.logic.expressions import DataComplementOf, DataOneOf
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import DIFFERENT_FROM, NOTHING, SAME_AS, THING, DataRange, Literal, NamedIndividual

Node = int | str | Literal
"""A variable, an IRI or a literal."""
Pattern = tuple[Node, str, Node]
TYPE = terms.RDF + "type"
CLASH = "urn:repairkit:clash"
"""The member of owl:Nothing when a clash is about no individual."""

MOST_PRODUCTIONS = 1000
_MOST_EQUALITIES = 6
_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\\x7f-\x9f\ud800-\udfff]*')


@dataclass(frozen=True)
class Production:
    body: tuple[Pattern, ...]
    tests: tuple[tuple[int, ValueTest], ...]
    head: Pattern
    copied: int | None = None
    """The variable whose literal the head repeats."""


@dataclass(frozen=True)
class Syntax:
    how_to_run: tuple[str, ...]
    prologue: str
    write: Callable[[Production], str]
    write_all: Callable[[Sequence[Production]], Iterable[str]] | None = None
    """The text of each production in a file, where that depends on the others."""
    nothing: str = ""
    """What stands in for no productions, where some parsers refuse a file that has none."""
    declare: Callable[[Sequence[Production]], str] = lambda _: ""
    """What the productions need before them."""
    check: Callable[[Sequence[Production]], None] = lambda _: None
    """Raises `UnwritableError` if the productions of one rule, taken together, would not be exact."""


def checked(iri: str) -> str:
    if not _IRI.fullmatch(iri):
        raise UnwritableError(f"{iri!r} is not a valid absolute IRI")
    return iri


def symmetry(rules: Sequence[Rule]) -> list[Rule]:
    """Data states an equality or an inequality in one direction, and a body must match it in either."""
    used = {atom.predicate for rule in rules for atom in rule.body}
    return [Rule((Atom(each, (0, 1)),), Atom(each, (1, 0))) for each in (DIFFERENT_FROM, SAME_AS) if each in used]


def productions(rule: Rule) -> list[Production]:
    """Productions that between them derive just what the rule does. Raises `UnwritableError` if none do."""
    if sum(atom.predicate == SAME_AS for atom in rule.body) > _MOST_EQUALITIES:
        raise UnwritableError("it has too many cases")
    found = (each for case in _with_reflexive_equality(rule) for each in _Translation(case).productions())
    return list(dict.fromkeys(each for each in found if each.head not in each.body))


def _with_reflexive_equality(rule: Rule) -> Iterator[Rule]:
    """Few engines store `x owl:sameAs x`, so each equality in a body also has a case in which its sides are one."""
    links = [atom for atom in rule.body if atom.predicate == SAME_AS]
    for merged in chain.from_iterable(combinations(links, size) for size in range(len(links) + 1)):
        names = {variable: variable for variable in rule.variables}
        for atom in merged:
            kept, gone = sorted(names[variable] for variable in atom.variables)
            names = {variable: kept if name == gone else name for variable, name in names.items()}
        body = [Atom(THING, atom.variables[:1]) if atom in merged else atom for atom in rule.body]
        head = rule.head and _renamed(rule.head, names)
        if not (merged and head and head.predicate == SAME_AS and len(set(head.variables)) == 1):
            yield Rule(tuple(_renamed(atom, names) for atom in body), head)


def _renamed(atom: Atom, names: dict[int, int]) -> Atom:
    return Atom(atom.predicate, tuple(names.get(variable, variable) for variable in atom.variables))


class _Translation:
    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._nodes: dict[int, Node] = {}
        self._facts = [atom for atom in rule.body if isinstance(atom.predicate, terms.Term) and atom.predicate != THING]
        self._matched = {variable for atom in self._facts for variable in atom.variables}
        self._ranges = {
            variable: [test for test in rule.tests(variable) if isinstance(test, DataRange | Literal)]
            for variable in sorted(rule.data_variables)
        }

    def productions(self) -> list[Production]:
        extra = [pattern for each in self._rule.variables if each not in self._ranges for pattern in self._name(each)]
        if not all(self._fix(variable) for variable in self._ranges if variable not in self._matched):
            return []
        if not self._can_differ():
            return []
        body = tuple(dict.fromkeys([*map(self._pattern, self._facts), *extra]))
        tested = [variable for variable, ranges in self._ranges.items() if ranges and variable in self._matched]
        choices = [[(variable, test) for test in value_tests(self._ranges[variable])] for variable in tested]
        if math.prod(map(len, choices)) > MOST_PRODUCTIONS:
            raise UnwritableError("it has too many cases")
        head = self._head()
        copied = head[2] if isinstance(head[2], int) and head[2] in self._ranges else None
        return [Production(body, tests, head, copied) for tests in product(*choices)]

    def _name(self, variable: int) -> list[Pattern]:
        """Puts a constant in a variable's place. The reasoner copies each fact to all names of an individual."""
        names = sorted({test.iri for test in self._rule.tests(variable) if isinstance(test, NamedIndividual)})
        self._nodes[variable] = names[0] if names else variable
        if not names and variable not in self._matched:
            raise UnwritableError("it speaks of every individual, and no triple pattern finds them all")
        return [(names[0], SAME_AS.iri, other) for other in names[1:]]

    def _fix(self, variable: int) -> bool:
        """Gives a value that no fact supplies its constant. Returns whether that is in all its ranges."""
        ranges = self._ranges[variable]
        literal = next((each for each in ranges if isinstance(each, Literal)), None)
        if literal is None:
            raise UnwritableError("it speaks of a value that is in no fact")
        self._nodes[variable] = literal
        others = [each for each in ranges if each not in (literal, terms.ANY_LITERAL)]
        if not others:
            return True
        if (value := value_of(literal)) is None or not all(map(is_decidable, others)):
            raise UnwritableError(UNTESTED)
        return all(contains(each, value) for each in others)

    def _can_differ(self) -> bool:
        """Equating two literals is a clash only if their values differ. Adds the test for that, if it may be so."""
        if self._rule.head is None or not self._rule.is_clash:
            return True
        fixed, other = sorted(self._rule.head.variables, key=self._matched.__contains__)
        if fixed == other:
            return False
        literal, second = self._nodes.get(fixed), self._nodes.get(other)
        if not isinstance(literal, Literal):
            raise UnwritableError("it compares two literals of the data, and engines disagree on which are equal")
        if not isinstance(second, Literal):
            self._ranges[other].append(DataComplementOf(DataOneOf(frozenset({literal}))))
            return True
        if not (is_decidable(literal) and is_decidable(second)):
            raise UnwritableError(UNTESTED)
        return value_of(literal) != value_of(second)

    def _head(self) -> Pattern:
        rule = self._rule
        if rule.head is None or rule.is_clash:
            individuals = (self._nodes[variable] for variable in rule.variables if variable not in self._ranges)
            return next(individuals, CLASH), TYPE, NOTHING.iri
        if not set(rule.head.variables) <= set(rule.variables):
            raise UnwritableError("its head has a variable that its body lacks")
        return self._pattern(rule.head)

    def _pattern(self, atom: Atom) -> Pattern:
        assert isinstance(atom.predicate, terms.Entity)
        subject, *target = (self._nodes.get(variable, variable) for variable in atom.variables)
        return (subject, atom.predicate.iri, target[0]) if target else (subject, TYPE, atom.predicate.iri)
