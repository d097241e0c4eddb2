"""Which terms an axiom can give facts of, and which it only asks about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.nnf import inclusions, negate, nnf, role_inclusions
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS, SPECIAL_PROPERTIES, Class, ClassExpression, Entity


def concluded(axiom: ax.Axiom) -> frozenset[Entity]:
    """It has owl:sameAs if the axiom can equate two individuals or values. Any axiom may give a clash besides."""
    found = {each for _, whole in role_inclusions(axiom) for each in whole.signature}
    for sub, sup in inclusions(axiom) or ():
        found.update(asserted(negate(nnf(sub))), asserted(nnf(sup)))
    match axiom:
        case ax.SubDataPropertyOf(_, attribute):
            found.add(attribute)
        case ax.EquivalentDataProperties(operands):
            found |= operands
        case ax.HasKey():
            found.add(SAME_AS)
        case ax.DLSafeRule(body, head):
            found.update(*map(_denied, body), *map(_stated, head))
    return frozenset(found - {*SPECIAL_PROPERTIES, DIFFERENT_FROM})


def _stated(atom: ax.RuleAtom) -> Iterable[Entity]:
    return asserted(nnf(atom.predicate)) if isinstance(atom.predicate, ClassExpression) else atom.predicate.signature


def _denied(atom: ax.RuleAtom) -> Iterable[Entity]:
    """A rule is also met by making one of its premises false. Two that do not differ are equal."""
    if isinstance(atom.predicate, ClassExpression):
        return asserted(negate(nnf(atom.predicate)))
    return [SAME_AS] * (atom.predicate == DIFFERENT_FROM)


def asserted(expression: ClassExpression) -> Iterator[Entity]:
    """The terms that can gain facts when an expression in negation normal form gains a member."""
    match expression:
        case Class():
            yield expression
        case ex.ObjectIntersectionOf(operands) | ex.ObjectUnionOf(operands):
            yield from (each for operand in operands for each in asserted(operand))
        case ex.ObjectSomeValuesFrom(role, ex.ObjectOneOf()) | ex.ObjectHasSelf(role):
            yield from role.signature
        case ex.DataSomeValuesFrom(attribute) | ex.DataMinCardinality(_, attribute):
            yield attribute
        case ex.ObjectSomeValuesFrom(role, filler) | ex.ObjectMinCardinality(_, role, filler):
            yield from (*role.signature, *asserted(filler))
        case ex.ObjectAllValuesFrom(_, filler):
            yield from asserted(filler)
        case ex.ObjectMaxCardinality(_, _, filler):
            yield from (SAME_AS, *asserted(negate(filler)))
        case ex.ObjectOneOf() | ex.DataMaxCardinality():
            yield SAME_AS
