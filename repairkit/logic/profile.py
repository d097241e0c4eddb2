"""The OWL 2 RL grammar: https://www.w3.org/TR/owl2-profiles/#OWL_2_RL"""

from __future__ import annotations

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.datatypes.values import RL_DATATYPES
from repairkit.logic.terms import SPECIAL_PROPERTIES, THING, Class, ClassExpression, DataRange, Datatype


def is_rl(axiom: ax.Axiom) -> bool:
    if axiom.signature & SPECIAL_PROPERTIES:
        return False
    match axiom:
        case ax.SubClassOf(sub, sup):
            return _is_sub(sub) and _is_super(sup)
        case ax.EquivalentClasses(operands):
            return all(map(_is_equivalent, operands))
        case ax.DisjointClasses(operands):
            return all(map(_is_sub, operands))
        case ax.ObjectPropertyDomain(_, sup) | ax.ObjectPropertyRange(_, sup) | ax.DataPropertyDomain(_, sup):
            return _is_super(sup)
        case ax.ClassAssertion(sup):
            return _is_super(sup)
        case ax.DataPropertyRange(_, values) | ax.DatatypeDefinition(_, values):
            return _is_data_range(values)
        case ax.HasKey(sub):
            return _is_sub(sub)
    return not isinstance(axiom, ax.DisjointUnion | ax.ReflexiveObjectProperty | ax.Unmapped)


def _is_sub(expression: ClassExpression) -> bool:
    match expression:
        case Class():
            return expression != THING
        case ex.ObjectIntersectionOf(operands) | ex.ObjectUnionOf(operands):
            return all(map(_is_sub, operands))
        case ex.ObjectSomeValuesFrom(_, filler):
            return filler == THING or _is_sub(filler)
        case ex.DataSomeValuesFrom(_, values):
            return _is_data_range(values)
    return isinstance(expression, ex.ObjectOneOf | ex.ObjectHasValue | ex.DataHasValue)


def _is_super(expression: ClassExpression) -> bool:
    match expression:
        case Class():
            return expression != THING
        case ex.ObjectIntersectionOf(operands):
            return all(map(_is_super, operands))
        case ex.ObjectComplementOf(operand):
            return _is_sub(operand)
        case ex.ObjectAllValuesFrom(_, filler):
            return _is_super(filler)
        case ex.ObjectMaxCardinality(0 | 1, _, filler):
            return filler == THING or _is_sub(filler)
        case ex.DataAllValuesFrom(_, values) | ex.DataMaxCardinality(0 | 1, _, values):
            return _is_data_range(values)
    return isinstance(expression, ex.ObjectHasValue | ex.DataHasValue)


def _is_equivalent(expression: ClassExpression) -> bool:
    if isinstance(expression, ex.ObjectIntersectionOf):
        return all(map(_is_equivalent, expression.operands))
    return expression != THING and isinstance(expression, Class | ex.ObjectHasValue | ex.DataHasValue)


def _is_data_range(values: DataRange) -> bool:
    if isinstance(values, ex.DataIntersectionOf):
        return all(map(_is_data_range, values.operands))
    return isinstance(values, Datatype) and values.iri in RL_DATATYPES
