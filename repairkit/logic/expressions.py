"""Class expressions and data ranges, named as in the OWL 2 structural specification.

https://www.w3.org/TR/owl2-syntax/#Class_Expressions
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from repairkit.logic.terms import (
    ANY_LITERAL,
    NOTHING,
    THING,
    ClassExpression,
    Construct,
    DataProperty,
    DataRange,
    Datatype,
    Individual,
    Literal,
    ObjectPropertyExpression,
)


@dataclass(frozen=True)
class DataIntersectionOf(DataRange):
    operands: frozenset[DataRange]


@dataclass(frozen=True)
class DataUnionOf(DataRange):
    operands: frozenset[DataRange]


@dataclass(frozen=True)
class DataComplementOf(DataRange):
    operand: DataRange


@dataclass(frozen=True)
class DataOneOf(DataRange):
    literals: frozenset[Literal]


@dataclass(frozen=True)
class FacetRestriction(Construct):
    facet: str
    value: Literal


@dataclass(frozen=True)
class DatatypeRestriction(DataRange):
    datatype: Datatype
    restrictions: frozenset[FacetRestriction]


@dataclass(frozen=True)
class ObjectIntersectionOf(ClassExpression):
    operands: frozenset[ClassExpression]


@dataclass(frozen=True)
class ObjectUnionOf(ClassExpression):
    operands: frozenset[ClassExpression]


@dataclass(frozen=True)
class ObjectComplementOf(ClassExpression):
    operand: ClassExpression


@dataclass(frozen=True)
class ObjectOneOf(ClassExpression):
    individuals: frozenset[Individual]


@dataclass(frozen=True)
class ObjectSomeValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True)
class ObjectAllValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True)
class ObjectHasValue(ClassExpression):
    property: ObjectPropertyExpression
    value: Individual


@dataclass(frozen=True)
class ObjectHasSelf(ClassExpression):
    property: ObjectPropertyExpression


@dataclass(frozen=True)
class ObjectMinCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression = THING


@dataclass(frozen=True)
class ObjectMaxCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression = THING


@dataclass(frozen=True)
class ObjectExactCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression = THING


@dataclass(frozen=True)
class DataSomeValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True)
class DataAllValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True)
class DataHasValue(ClassExpression):
    property: DataProperty
    value: Literal


@dataclass(frozen=True)
class DataMinCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


@dataclass(frozen=True)
class DataMaxCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


@dataclass(frozen=True)
class DataExactCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


def intersection(operands: Iterable[ClassExpression]) -> ClassExpression:
    """The intersection in its plainest form: flat, and with no owl:Thing."""
    flat = {part for operand in operands for part in conjuncts(operand)} - {THING}
    if NOTHING in flat:
        return NOTHING
    return ObjectIntersectionOf(frozenset(flat)) if len(flat) > 1 else next(iter(flat), THING)


def union(operands: Iterable[ClassExpression]) -> ClassExpression:
    """The union in its plainest form: flat, and with no owl:Nothing."""
    flat = {part for operand in operands for part in disjuncts(operand)} - {NOTHING}
    if THING in flat:
        return THING
    return ObjectUnionOf(frozenset(flat)) if len(flat) > 1 else next(iter(flat), NOTHING)


def conjuncts(expression: ClassExpression) -> list[ClassExpression]:
    return sorted(expression.operands) if isinstance(expression, ObjectIntersectionOf) else [expression]


def disjuncts(expression: ClassExpression) -> list[ClassExpression]:
    return sorted(expression.operands) if isinstance(expression, ObjectUnionOf) else [expression]
