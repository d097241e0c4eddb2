"""Rules for at-least restrictions on the left. They ask for owl:differentFrom, which no OWL 2 RL axiom can."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, count, islice, product

from repairkit.budgets import Budgets
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.nnf import inclusions, nnf
from repairkit.logic.rules import Atom, Rule
from repairkit.rewriting.result import Consequence

_Body = tuple[Atom, ...]


def counting_rules(axioms: Iterable[ax.Axiom], budgets: Budgets) -> Iterator[Consequence]:
    for axiom in axioms:
        if axiom.signature & terms.SPECIAL_PROPERTIES or not any(_counts(part, budgets) for part in axiom.walk()):
            continue
        for sub, sup in inclusions(axiom) or ():
            heads = [each for each in ex.conjuncts(nnf(sup)) if isinstance(each, terms.Class) and each != terms.THING]
            for body, head in product(_bodies(nnf(sub), 0, count(1), budgets), heads):
                if any(atom.predicate == terms.DIFFERENT_FROM for atom in body):
                    yield Consequence(Rule(body, None if head == terms.NOTHING else Atom(head, (0,))), (axiom,))


def _counts(part: object, budgets: Budgets) -> bool:
    return isinstance(part, ex.ObjectMinCardinality) and 1 < part.cardinality <= budgets.counted_neighbours


def _bodies(expression: terms.ClassExpression, root: int, fresh: Iterator[int], budgets: Budgets) -> list[_Body]:
    """Bodies that each put the root in the expression. There are none if data cannot show that."""
    match expression:
        case terms.Class():
            return [()] if expression == terms.THING else [(Atom(expression, (root,)),)] * (expression != terms.NOTHING)
        case ex.ObjectOneOf(individuals):
            return [(Atom(one, (root,)),) for one in sorted(individuals) if isinstance(one, terms.NamedIndividual)]
        case ex.ObjectUnionOf(operands):
            return [body for operand in sorted(operands) for body in _bodies(operand, root, fresh, budgets)]
        case ex.ObjectIntersectionOf(operands):
            return _joined([_bodies(operand, root, fresh, budgets) for operand in sorted(operands)], budgets)
        case ex.ObjectSomeValuesFrom(role, filler):
            return _neighbours(1, role, filler, root, fresh, budgets)
        case ex.ObjectMinCardinality(number, role, filler) if number <= budgets.counted_neighbours:
            return _neighbours(number, role, filler, root, fresh, budgets)
    return []


def _neighbours(
    number: int,
    role: terms.ObjectPropertyExpression,
    filler: terms.ClassExpression,
    root: int,
    fresh: Iterator[int],
    budgets: Budgets,
) -> list[_Body]:
    ends, name = list(islice(fresh, number)), terms.named(role)
    edges = [Atom(name, (root, end) if name == role else (end, root)) for end in ends]
    apart = [Atom(terms.DIFFERENT_FROM, pair) for pair in combinations(ends, 2)]
    return _joined([[tuple(edges)], *(_bodies(filler, end, fresh, budgets) for end in ends), [tuple(apart)]], budgets)


def _joined(options: list[list[_Body]], budgets: Budgets) -> list[_Body]:
    return [
        tuple(atom for body in bodies for atom in body) for bodies in islice(product(*options), budgets.counting_bodies)
    ]
