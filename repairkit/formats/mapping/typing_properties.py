"""A subproperty of rdf:type, such as schema:additionalType, is one more way to assert a class."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.terms import TYPE, Class, Entity, NamedIndividual, ObjectPropertyExpression


def typing_axioms(axioms: Iterable[ax.Axiom]) -> list[ax.SubObjectPropertyOf]:
    return [each for each in axioms if isinstance(each, ax.SubObjectPropertyOf) and each.sup == TYPE]


def class_values(axioms: Collection[ax.Axiom], values: Iterable[str] = ()) -> Iterator[tuple[ax.Axiom, ax.Axiom]]:
    """What each such subproperty means for each class that is a value, in the axioms or among `values`."""
    if not (typing := typing_axioms(axioms)):
        return
    signature = frozenset[Entity]().union(*(each.signature for each in axioms))
    own = (each.iri for axiom in axioms for each in _values(axiom))
    for iri in sorted(iri for iri in {*own, *values} if Class(iri) in signature):
        for axiom in typing:
            assert isinstance(axiom.sub, ObjectPropertyExpression)
            yield ax.SubClassOf(ex.ObjectHasValue(axiom.sub, NamedIndividual(iri)), Class(iri)), axiom


def _values(axiom: ax.Axiom) -> list[NamedIndividual]:
    """A class that only has a type or a literal of its own is the value of nothing."""
    if isinstance(axiom, ax.NonLogicalAxiom | ax.DataPropertyAssertion):
        return []
    parts = axiom.type.signature if isinstance(axiom, ax.ClassAssertion) else axiom.signature
    return [each for each in parts if isinstance(each, NamedIndividual)]
