"""Which terms an axiom can give facts of, and which it only asks about."""

from __future__ import annotations

from collections.abc import Iterator

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.nnf import inclusions, negate, nnf, role_inclusions
from repairkit.logic.terms import SAME_AS, SPECIAL_PROPERTIES, Class, ClassExpression, Entity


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
    return frozenset(found - SPECIAL_PROPERTIES)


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
