"""Axioms as nested lists for the worker: the name of one of the OWL API's constructors, then its arguments."""

from __future__ import annotations

from repairkit.logic import axioms as ax
from repairkit.logic import terms


def to_wire(value: object) -> object:
    match value:
        case frozenset():
            return ["Set", *map(to_wire, sorted(value))]
        case terms.Literal() | terms.DataRange() | terms.DataProperty():
            raise ValueError(f"HermiT must be given a stand-in for {value.text}")
        case terms.Entity(iri):
            return [type(value).__name__, ["IRI", iri]]
        case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(links), whole):
            return ["SubPropertyChainOfAxiom", ["List", *map(to_wire, links)], to_wire(whole)]
        case ax.Axiom():
            value = _with_two_operands(value)
            return [f"{type(value).__name__}Axiom", *map(to_wire, value.parts)]
        case terms.Construct():
            return [type(value).__name__, *map(to_wire, value.parts)]
    return value


def _with_two_operands(axiom: ax.Axiom) -> ax.Axiom:
    """The OWL API forgets that the one operand of an axiom was said to differ from itself."""
    match axiom:
        case ax.DisjointClasses(operands) if len(operands) == 1:
            return ax.SubClassOf(min(operands), terms.NOTHING)
        case ax.DisjointObjectProperties(roles) if len(roles) == 1:
            return ax.ObjectPropertyDomain(min(roles), terms.NOTHING)
        case ax.DifferentIndividuals(individuals) if len(individuals) == 1:
            return ax.SubClassOf(terms.THING, terms.NOTHING)
    return axiom
