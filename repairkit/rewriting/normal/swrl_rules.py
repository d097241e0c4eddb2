"""From the atoms of a SWRL rule to literals over symbols. A constant becomes a variable with a test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.nnf import nnf
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS, ClassExpression
from repairkit.rewriting.normal.normal_form import Atoms, NamedRule
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.symbols import BOTTOM, TOP, Kind, Symbols

_Lit = tuple[int, ...]


class NoDatalogError(Exception):
    """The rule asks for, or concludes, what no datalog rule can."""


def named_rules(
    rule: ax.DLSafeRule,
    head: ax.RuleAtom | None,
    symbols: Symbols,
    ranges: Ranges,
    tested: Callable[[ClassExpression], Atoms | None],
) -> Iterator[NamedRule]:
    """For one atom of the rule's head, or None for an empty head. `tested` gives the atoms that recognise a class."""
    # To conclude that two differ is to forbid that they are the same.
    is_forbidding = head is not None and head.predicate == DIFFERENT_FROM
    same = [
        atom for atom in (*rule.body, head) if atom and (is_forbidding if atom is head else atom.predicate == SAME_AS)
    ]
    numbers = _numbered(rule, same)
    body = [lit for argument, number in numbers.items() for lit in _constant(argument, number, symbols, ranges)]
    for atom in (each for each in rule.body if each.predicate != SAME_AS):
        ends = tuple(numbers[each] for each in atom.arguments)
        if isinstance(atom.predicate, ClassExpression):
            if (tests := tested(nnf(atom.predicate))) is None:
                raise NoDatalogError("it asks for a class that no rule can recognise")
            body += [(test, *ends) for test in tests or [TOP]]
        elif isinstance(atom.predicate, terms.DataRange):
            body += [(test, *ends) for test in ranges.atoms(atom.predicate)]
        else:
            body.append(_edge(symbols.of(atom.predicate), *ends))
    if any(symbols.kind(lit[0]) is Kind.UNKNOWN_RANGE for lit in body):
        raise NoDatalogError("repairkit does not know which values its data range holds")
    conclusion = (BOTTOM,) if head is None or is_forbidding else _conclusion(head, numbers, symbols)
    values = {lit[-1] for lit in body if symbols.is_data_role(lit[0]) or symbols.kind(lit[0]) is Kind.LITERAL}
    asked = [lit for lit in (*body, conclusion) if symbols.is_data_role(lit[0]) or symbols.kind(lit[0]) is Kind.RANGE]
    if any(lit[-1] not in values for lit in asked):
        raise NoDatalogError("one of its variables stands for any data value at all")
    if conclusion[0] != TOP:
        # The data states that two differ in one direction only.
        ways = ({lit, (lit[0], *lit[:0:-1])} if symbols.meaning(lit[0]) == DIFFERENT_FROM else {lit} for lit in body)
        for lits in product(*map(sorted, ways)):
            yield NamedRule(_with_used_constants(list(lits), conclusion, rule, numbers), conclusion, rule)


def _numbered(rule: ax.DLSafeRule, same: list[ax.RuleAtom]) -> dict[ax.RuleArgument, int]:
    arguments = dict.fromkeys(each for atom in (*rule.body, *rule.head) for each in atom.arguments)
    numbers = {each: number for number, each in enumerate(arguments)}
    for atom in same:
        kept, lost = (numbers[each] for each in atom.arguments)
        numbers = {each: kept if number == lost else number for each, number in numbers.items()}
    return numbers


def _constant(argument: ax.RuleArgument, number: int, symbols: Symbols, ranges: Ranges) -> list[_Lit]:
    if isinstance(argument, ax.Variable):
        return []
    tests = ranges.atoms(argument) if isinstance(argument, terms.Literal) else [symbols.of(argument)]
    return [(test, number) for test in tests]


def _conclusion(head: ax.RuleAtom, numbers: dict[ax.RuleArgument, int], symbols: Symbols) -> _Lit:
    ends = tuple(numbers[each] for each in head.arguments)
    if head.predicate == terms.NOTHING:
        return (BOTTOM,)
    if isinstance(head.predicate, terms.Class):
        return symbols.of(head.predicate), *ends
    if isinstance(head.predicate, ClassExpression | terms.DataRange):
        raise NoDatalogError("it concludes an expression, and not a class or a property")
    return (TOP,) if head.predicate == SAME_AS and ends[0] == ends[1] else _edge(symbols.of(head.predicate), *ends)


def _with_used_constants(
    body: list[_Lit], head: _Lit, rule: ax.DLSafeRule, numbers: dict[ax.RuleArgument, int]
) -> tuple[_Lit, ...]:
    """A constant that only another atom of the head has is no premise of this one."""
    used = {*head[1:], *(numbers[each] for atom in rule.body for each in atom.arguments)}
    lone = {lit[1] for lit in body if sum(lit[1] in other[1:] for other in body) == 1} - used
    return tuple(sorted({lit for lit in body if lit[1] not in lone}))


def _edge(role: int, source: int, target: int) -> _Lit:
    return (role, source, target) if role > 0 else (-role, target, source)
