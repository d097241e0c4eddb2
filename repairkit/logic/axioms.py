"""Axioms, named as in the OWL 2 structural specification.

https://www.w3.org/TR/owl2-syntax/#Axioms
"""

from __future__ import annotations

from dataclasses import dataclass

from repairkit.logic.terms import (
    SAME_AS,
    AnnotationProperty,
    AnonymousIndividual,
    Class,
    ClassExpression,
    Construct,
    DataProperty,
    DataRange,
    Datatype,
    Entity,
    Individual,
    Literal,
    NamedIndividual,
    ObjectPropertyExpression,
)


@dataclass(frozen=True)
class Axiom(Construct):
    """A statement of an ontology. Annotations on an axiom stay in the RDF graph, and are not modelled."""


@dataclass(frozen=True)
class NonLogicalAxiom(Axiom):
    """An axiom that changes no entailment."""


@dataclass(frozen=True)
class Assertion(Axiom):
    """An axiom about individuals."""


@dataclass(frozen=True)
class Declaration(NonLogicalAxiom):
    entity: Entity


@dataclass(frozen=True)
class SubClassOf(Axiom):
    sub: ClassExpression
    sup: ClassExpression


@dataclass(frozen=True)
class EquivalentClasses(Axiom):
    operands: frozenset[ClassExpression]


@dataclass(frozen=True)
class DisjointClasses(Axiom):
    """With one operand, the class was said to be disjoint with itself."""

    operands: frozenset[ClassExpression]


@dataclass(frozen=True)
class DisjointUnion(Axiom):
    whole: Class
    operands: frozenset[ClassExpression]


@dataclass(frozen=True)
class ObjectPropertyChain(Construct):
    links: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True)
class SubObjectPropertyOf(Axiom):
    sub: ObjectPropertyExpression | ObjectPropertyChain
    sup: ObjectPropertyExpression


@dataclass(frozen=True)
class EquivalentObjectProperties(Axiom):
    operands: frozenset[ObjectPropertyExpression]


@dataclass(frozen=True)
class DisjointObjectProperties(Axiom):
    operands: frozenset[ObjectPropertyExpression]


@dataclass(frozen=True)
class InverseObjectProperties(Axiom):
    first: ObjectPropertyExpression
    second: ObjectPropertyExpression


@dataclass(frozen=True)
class ObjectPropertyDomain(Axiom):
    property: ObjectPropertyExpression
    domain: ClassExpression


@dataclass(frozen=True)
class ObjectPropertyRange(Axiom):
    property: ObjectPropertyExpression
    range: ClassExpression


@dataclass(frozen=True)
class Characteristic(Axiom):
    """An axiom that says one thing of one object property."""

    property: ObjectPropertyExpression


@dataclass(frozen=True)
class FunctionalObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class InverseFunctionalObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class ReflexiveObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class IrreflexiveObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class SymmetricObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class AsymmetricObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class TransitiveObjectProperty(Characteristic):
    pass


@dataclass(frozen=True)
class SubDataPropertyOf(Axiom):
    sub: DataProperty
    sup: DataProperty


@dataclass(frozen=True)
class EquivalentDataProperties(Axiom):
    operands: frozenset[DataProperty]


@dataclass(frozen=True)
class DisjointDataProperties(Axiom):
    operands: frozenset[DataProperty]


@dataclass(frozen=True)
class DataPropertyDomain(Axiom):
    property: DataProperty
    domain: ClassExpression


@dataclass(frozen=True)
class DataPropertyRange(Axiom):
    property: DataProperty
    range: DataRange


@dataclass(frozen=True)
class FunctionalDataProperty(Axiom):
    property: DataProperty


@dataclass(frozen=True)
class DatatypeDefinition(Axiom):
    datatype: Datatype
    range: DataRange


@dataclass(frozen=True)
class HasKey(Axiom):
    keyed: ClassExpression
    properties: frozenset[ObjectPropertyExpression | DataProperty]


@dataclass(frozen=True)
class SameIndividual(Assertion):
    operands: frozenset[Individual]


@dataclass(frozen=True)
class DifferentIndividuals(Assertion):
    operands: frozenset[Individual]


@dataclass(frozen=True)
class ClassAssertion(Assertion):
    type: ClassExpression
    individual: Individual


@dataclass(frozen=True)
class ObjectPropertyAssertion(Assertion):
    property: ObjectPropertyExpression
    source: Individual
    target: Individual


@dataclass(frozen=True)
class NegativeObjectPropertyAssertion(Assertion):
    property: ObjectPropertyExpression
    source: Individual
    target: Individual


@dataclass(frozen=True)
class DataPropertyAssertion(Assertion):
    property: DataProperty
    source: Individual
    target: Literal


@dataclass(frozen=True)
class NegativeDataPropertyAssertion(Assertion):
    property: DataProperty
    source: Individual
    target: Literal


@dataclass(frozen=True)
class AnnotationAssertion(NonLogicalAxiom):
    """A `str` is an IRI."""

    property: AnnotationProperty
    subject: str | AnonymousIndividual
    value: str | AnonymousIndividual | Literal


@dataclass(frozen=True)
class SubAnnotationPropertyOf(NonLogicalAxiom):
    sub: AnnotationProperty
    sup: AnnotationProperty


@dataclass(frozen=True)
class AnnotationPropertyDomain(NonLogicalAxiom):
    property: AnnotationProperty
    domain: str


@dataclass(frozen=True)
class AnnotationPropertyRange(NonLogicalAxiom):
    property: AnnotationProperty
    range: str


@dataclass(frozen=True)
class Unmapped(Axiom):
    """A statement that is no axiom of OWL 2. HermiT is not shown it."""


@dataclass(frozen=True)
class Variable(Construct):
    iri: str


RuleArgument = Variable | NamedIndividual | Literal


@dataclass(frozen=True)
class RuleAtom(Construct):
    """owl:sameAs and owl:differentFrom count as properties here."""

    predicate: ClassExpression | ObjectPropertyExpression | DataProperty | DataRange
    arguments: tuple[RuleArgument, ...]


@dataclass(frozen=True)
class DLSafeRule(Unmapped):
    """A SWRL rule with no built-in, which holds of named individuals: https://www.w3.org/submissions/SWRL/"""

    body: tuple[RuleAtom, ...]
    head: tuple[RuleAtom, ...]
    """If it is empty, the body is a contradiction."""


@dataclass(frozen=True)
class NotUnderstood(Unmapped):
    """Triples that may have logical force but map to no OWL 2 axiom. They stand in the ontology as a gap."""

    statement: str
    reason: str
    affects: frozenset[Entity] = frozenset({SAME_AS})
    """The terms whose facts it may add to. owl:Nothing stands for a clash, and owl:sameAs for any equality."""
    mentions: frozenset[Entity] = frozenset()
