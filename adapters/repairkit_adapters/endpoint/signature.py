"""What to ask a store about. One that infers at query time may answer only for a given class or property."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rdflib import OWL, RDF, RDFS, URIRef
from rdflib.term import Node

from repairkit_adapters.common.ntriples import Triple
from repairkit_adapters.endpoint.aliases import is_built_in

_BETWEEN_INDIVIDUALS = (OWL.sameAs, OWL.differentFrom)


@dataclass(frozen=True)
class Signature:
    classes: list[Node]
    properties: list[Node]
    individuals: list[Node]


def signature(triples: Sequence[Triple]) -> Signature:
    """A term of the schema whose kind nothing shows is taken for every kind."""
    classes: set[Node] = set()
    properties: set[Node] = set()
    individuals: set[Node] = set()
    unknown: set[Node] = set()
    for subject, predicate, target in triples:
        if not is_built_in(predicate) or predicate in _BETWEEN_INDIVIDUALS:
            properties.add(predicate)
            individuals.update((subject, target))
        elif predicate == RDF.type and (not is_built_in(target) or target in (OWL.Thing, OWL.NamedIndividual)):
            individuals.add(subject)
            classes.add(target)
        elif predicate == RDF.type and target in (OWL.Class, RDFS.Class):
            classes.add(subject)
        elif predicate == RDF.type and str(target).endswith("Property"):
            properties.add(subject)
        elif predicate in (RDFS.subClassOf, OWL.equivalentClass):
            classes.update((subject, target))
        elif predicate in (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf):
            properties.update((subject, target))
        elif predicate in (RDFS.domain, RDFS.range, OWL.someValuesFrom, OWL.allValuesFrom):
            classes.add(target)
        elif predicate == OWL.onProperty:
            properties.add(target)
        else:
            unknown.update((subject, target))
    unknown -= classes | properties | individuals
    return Signature(
        [*_named(classes | unknown), OWL.Thing],
        [*_named(properties | unknown), *_BETWEEN_INDIVIDUALS],
        _named(individuals | unknown),
    )


def _named(nodes: set[Node]) -> list[Node]:
    return sorted((node for node in nodes if isinstance(node, URIRef) and not is_built_in(node)), key=str)
